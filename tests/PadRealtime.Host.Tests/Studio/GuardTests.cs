using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Text;

namespace PadRealtime.Host.Tests.Studio;

public sealed class GuardTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void ItListensOnLoopbackAloneWhateverTheEnvironmentSays()
    {
        File.WriteAllText(_work["appsettings.json"], """{"urls": "http://127.0.0.2:0"}""");
        using var first = new StudioProcess(_work, environment: [new("ASPNETCORE_URLS", "http://127.0.0.2:0")]);
        using var second = new StudioProcess(_work);

        IPEndPoint[] listeners = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();
        Assert.Equal(IPAddress.Loopback, Assert.Single(listeners, each => each.Port == first.Address.Port).Address);
        Assert.Matches("^/[0-9a-f]{32}/$", first.Address.AbsolutePath);
        Assert.NotEqual(first.Address.AbsolutePath, second.Address.AbsolutePath);

        Outcome busy = _work.Run($"studio --no-open --port {first.Address.Port}");
        Assert.Equal(1, busy.ExitCode);
        Assert.Contains($"cannot listen on port {first.Address.Port}", busy.Error);
    }

    [Fact]
    public async Task OnlyItsOwnPageIsAdmitted()
    {
        using var studio = new StudioProcess(_work);
        (string root, int port) = (studio.Address.AbsolutePath, studio.Address.Port);
        string host = $"Host: 127.0.0.1:{port}";

        Assert.Equal(200, Status(studio, $"GET {root}", host));
        Assert.Equal(200, Status(studio, $"GET {root}", $"Host: localhost:{port}", $"Origin: http://localhost:{port}"));
        Assert.Equal(302, Status(studio, $"GET {root[..^1]}", host));
        foreach (string path in new[] { "/", "/api/state", "/main.js", $"{root[..^2]}x/", $"{root[..^2]}/api/state" })
        {
            Assert.Equal(403, Status(studio, $"GET {path}", host));
        }

        foreach (string other in new[] { $"other.example:{port}", $"127.0.0.1.example:{port}", "127.0.0.1" })
        {
            Assert.Equal(403, Status(studio, $"GET {root}", $"Host: {other}"));
        }

        foreach (string origin in new[] { "http://other.example", "null", $"http://127.0.0.1:{port + 1}" })
        {
            Assert.Equal(403, Status(studio, $"POST {root}api/undo", host, $"Origin: {origin}", "Content-Length: 0"));
            var refusal = await Assert.ThrowsAsync<WebSocketException>(() => studio.Connect(origin));
            Assert.Contains("403", refusal.Message);
        }

        using ClientWebSocket own = await studio.Connect($"http://127.0.0.1:{port}");
        Assert.Equal(WebSocketState.Open, own.State);
        using HttpResponseMessage page = await studio.Client.GetAsync("");
        Assert.StartsWith("default-src 'self'", page.Headers.GetValues("Content-Security-Policy").Single());
    }

    [Fact]
    public void LargeRequestsAreRefusedBeforeTheyAreSent()
    {
        using var studio = new StudioProcess(_work);
        (string api, string host) = ($"{studio.Address.AbsolutePath}api", $"Host: {studio.Address.Authority}");

        Assert.Equal(413, Status(studio, $"POST {api}/files", host, $"Content-Length: {(512 << 20) + 1}"));
        Assert.Equal(413, Status(studio, $"POST {api}/stages", host, "Content-Length: 100000"));
    }

    [Fact]
    public void NoPathThatARequestNamesIsTouched()
    {
        // Without a folder of its own, PulseAudio's library may make one among the temporary files.
        Directory.CreateDirectory(_work["temporary"]);
        using var studio = new StudioProcess(
            _work, environment: [new("TMPDIR", _work["temporary"]), new("PULSE_RUNTIME_PATH", _work["pulse"])]);
        byte[] sound = File.ReadAllBytes(_work["in.wav"]);

        // A file that is named is not opened, and an upload's name is not written to.
        studio.Do("PUT input/file", _work["in.wav"]);
        Assert.Contains("drop", studio.Try("PUT playing", "true").Text);
        studio.Do($"POST files?name={Uri.EscapeDataString(_work["copy.wav"])}", sound);
        studio.Do("POST files?name=..%2F..%2Fcopy.wav", sound);
        Assert.Equal("../../copy.wav", (string?)studio.State["file"]);
        Assert.Equal(["in.wav"], _work.FileNames);
        string kept = Assert.Single(Directory.GetDirectories(_work["temporary"]));
        Assert.Equal([Path.Join(kept, "upload")], Directory.GetFiles(kept));

        string playlist = $"#EXTM3U\n#EXTINF:1,\n{_work["in.wav"]}\n#EXT-X-ENDLIST\n";
        Assert.Equal("list.m3u8: it is text, not sound", studio.Try("POST files?name=list.m3u8", playlist).Text);
        foreach (string path in new[] { "in.wav", "..%2Fin.wav", "api/takes/in.wav", "api/takes/0", "pad.dll" })
        {
            string request = $"GET {studio.Address.AbsolutePath}{path}";
            Assert.Equal(404, Status(studio, request, $"Host: {studio.Address.Authority}"));
        }
    }

    /// <summary>Sends a request exactly as it is written, which an HTTP client would tidy.</summary>
    private static int Status(StudioProcess studio, string request, params string[] headers)
    {
        using var client = new TcpClient(studio.Address.Host, studio.Address.Port);
        string[] lines = [$"{request} HTTP/1.1", .. headers, "", ""];
        client.GetStream().Write(Encoding.ASCII.GetBytes(string.Join("\r\n", lines)));
        return int.Parse(new StreamReader(client.GetStream()).ReadLine()!.Split(' ')[1], provider: null);
    }
}
