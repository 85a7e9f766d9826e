using System.Net;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json.Nodes;

namespace PadRealtime.Host.Tests.Studio;

/// <summary>A running <c>pad studio</c>, with its speaker off, and a client for its routes.</summary>
internal sealed class StudioProcess : IDisposable
{
    private readonly PadProcess _pad;

    public StudioProcess(
        Workspace work, string options = "", IEnumerable<KeyValuePair<string, string>>? environment = null)
    {
        _pad = work.Start($"studio --no-open {options}", environment);
        Address = new Uri((_pad.Output.ReadLine() ?? _pad.Error.ReadToEnd()).Split(' ')[^1]);
        Client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = Address };
        Do("DELETE speaker");
    }

    public Uri Address { get; }

    public HttpClient Client { get; }

    public JsonNode State => Get("state");

    public Uri LiveAddress => new UriBuilder(new Uri(Address, "api/live")) { Scheme = "ws" }.Uri;

    public static void WaitUntil(Func<bool> condition)
    {
        for (int tries = 0; !condition(); tries++)
        {
            Assert.True(tries < 1500, "The studio never got there.");
            Thread.Sleep(20);
        }
    }

    /// <param name="route">A method and a path under <c>api/</c>, such as <c>PUT playing</c>.</param>
    /// <param name="body">Text or bytes.</param>
    public (HttpStatusCode Status, string Text) Try(string route, object? body = null)
    {
        string[] parts = route.Split(' ', 2);
        using var request = new HttpRequestMessage(new HttpMethod(parts[0]), $"api/{parts[1]}");
        request.Content = new ByteArrayContent(body as byte[] ?? Encoding.UTF8.GetBytes($"{body}"));
        using HttpResponseMessage response = Client.Send(request);
        return (response.StatusCode, new StreamReader(response.Content.ReadAsStream()).ReadToEnd());
    }

    public string Do(string route, object? body = null)
    {
        (HttpStatusCode status, string text) = Try(route, body);
        Assert.True(status == HttpStatusCode.OK, $"{route}: {status}: {text}");
        return text;
    }

    public JsonNode Get(string path) => JsonNode.Parse(Do($"GET {path}"))!;

    public double Value(int place, string parameter) => (double)State["stages"]![place]!["values"]![parameter]!;

    /// <summary>Waits for this much more sound to be processed.</summary>
    public void Hear(double seconds)
    {
        JsonNode start = Get("statistics");
        double goal = (double)start["frames"]! + (seconds * (double)start["sample_rate"]!);
        WaitUntil(() => (double)Get("statistics")["frames"]! >= goal);
    }

    /// <summary>Records from the start of the sound, and returns the name of the take.</summary>
    public string Record(double seconds)
    {
        Do("PUT playing", "false");
        Do("PUT recording", "true");
        Hear(seconds);
        Do("PUT playing", "false");
        return (string)State["takes"]!.AsArray()[^1]!["name"]!;
    }

    public async Task<ClientWebSocket> Connect(string? origin = null)
    {
        var socket = new ClientWebSocket { Options = { Proxy = null } };
        socket.Options.SetRequestHeader("Origin", origin ?? $"http://{Address.Authority}");
        await socket.ConnectAsync(LiveAddress, default);
        return socket;
    }

    /// <summary>Ends it as Ctrl-C does.</summary>
    public Outcome Interrupt()
    {
        _pad.Signal("INT");
        return _pad.Finish().Succeeded();
    }

    public void Dispose()
    {
        Client.Dispose();
        _pad.Dispose();
    }
}
