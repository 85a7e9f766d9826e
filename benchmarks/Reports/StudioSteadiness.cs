using System.Diagnostics;
using System.Text.Json.Nodes;
using Microsoft.Playwright;
using PadRealtime.Engine;
using PadRealtime.IO;
using PadRealtime.IO.Files;

namespace PadRealtime.Benchmarks.Reports;

/// <summary>What a page does to the sound: the studio runs between a virtual microphone and speaker.</summary>
internal sealed class StudioSteadiness : IDisposable
{
    private const string Chain = "denoise | resynth | track bands=32";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("pad-studio-report-");
    private readonly VirtualMicrophone _microphone = new();
    private readonly Process _pad;
    private readonly HttpClient _client;
    private readonly int _seconds;

    private StudioSteadiness(int seconds)
    {
        var start = new ProcessStartInfo(Timing.Pad, ["studio", "--no-open", "--folder", _folder.FullName])
        {
            RedirectStandardOutput = true,
        };
        _microphone.Environment.ToList().ForEach(variable => start.Environment[variable.Key] = variable.Value);
        (_pad, _seconds) = (Process.Start(start)!, seconds);
        _client = new HttpClient { BaseAddress = new Uri(_pad.StandardOutput.ReadLine()!.Split(' ')[^1]) };
    }

    public static async Task Print(int seconds)
    {
        using var studio = new StudioSteadiness(seconds);
        using IPlaywright playwright = await Playwright.CreateAsync();
        await using IBrowser browser =
            await playwright.Chromium.LaunchAsync(new() { ExecutablePath = Chromium.Find() });
        await studio.Compare(browser);
    }

    public void Dispose()
    {
        _client.Dispose();
        _pad.Kill();
        _pad.Dispose();
        _microphone.Dispose();
        _folder.Delete(recursive: true);
    }

    private async Task Compare(IBrowser browser)
    {
        await Send(HttpMethod.Put, "input/microphone", "");
        await Send(HttpMethod.Put, "speaker", "");
        await Send(HttpMethod.Post, "stages", Chain);
        Table.Start(
            $"`{Chain}` for {_seconds} s, in blocks of 256 frames, which last 5,333 µs",
            "Meanwhile", "Frames drawn a second", "Median", "99.9th percentile", "Longest", "Xruns", "Bytes allocated");
        await Measure("no page is open", null, _ => Task.Delay(1000));
        await Measure("the page is open", browser, _ => Task.Delay(1000));
        await Measure("a slider moves without a stop", browser, page =>
            page!.GetByRole(AriaRole.Slider, new() { Name = "Reduction" })
                .PressAsync(Random.Shared.Next(2) == 0 ? "ArrowLeft" : "ArrowRight", new() { Delay = 20 }));
        await Measure("the page hangs for 5 s at a time", browser, page =>
            page!.EvaluateAsync("() => { for (const end = Date.now() + 5000; Date.now() < end;); }"));
        await Measure("the page is opened and closed every 2 s", null, _ => Visit(browser, $"{_client.BaseAddress}"));
        await Measure("so is a blank page, in its place", null, _ => Visit(browser, "data:text/html,blank"));
        await Measure("the chain is rebuilt twice a second", browser, async _ =>
        {
            await Send(HttpMethod.Put, "stages/2/parameters", $"seed={Random.Shared.Next()}");
            await Task.Delay(500);
        });

        string sound = Path.Join(_folder.FullName, "sound.wav");
        using (var wav = WavWriter.Create(sound, new StreamFormat(Timing.Rate, 1), SampleEncoding.Pcm16))
        {
            wav.Write(Timing.Voice(10 * Timing.Rate));
            wav.Complete();
        }

        await Measure("textures are learnt, one after another", browser, _ =>
            Send(HttpMethod.Put, "stages/2/models/model", new StreamContent(File.OpenRead(sound))));
    }

    private async Task Measure(string name, IBrowser? browser, Func<IPage?, Task> disturb)
    {
        int frames = 0;
        IPage? page = browser is null ? null : await Open(browser, $"{_client.BaseAddress}", () => frames++);
        await Task.Delay(2000);
        Task speaking = _microphone.Play(Timing.Voice((_seconds + 1) * Timing.Rate));
        await Send(HttpMethod.Put, "playing", "true");
        (frames, var watch) = (0, Stopwatch.StartNew());
        while (watch.Elapsed.TotalSeconds < _seconds)
        {
            await disturb(page);
        }

        JsonNode figures = JsonNode.Parse(await _client.GetStringAsync("api/statistics"))!;
        string Time(string key) => $"{(double)figures[key]!:N0} µs";
        Table.Row(
            name,
            page is null ? "" : $"{frames / watch.Elapsed.TotalSeconds:F0}",
            Time("block_median_us"),
            Time("block_p999_us"),
            Time("block_max_us"),
            $"{figures["xruns"]}",
            $"{figures["allocated_bytes"]}");
        await Send(HttpMethod.Put, "playing", "false");
        await Task.WhenAll(speaking, page?.CloseAsync() ?? Task.CompletedTask);
    }

    private static async Task Visit(IBrowser browser, string address)
    {
        IPage page = await Open(browser, address, () => { });
        await Task.Delay(2000);
        await page.CloseAsync();
    }

    private static async Task<IPage> Open(IBrowser browser, string address, Action onFrame)
    {
        IPage page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = 1440, Height = 900 } });
        page.WebSocket += (_, socket) => socket.FrameSent += (_, _) => onFrame();
        await page.GotoAsync(address);
        return page;
    }

    private Task Send(HttpMethod method, string path, string text) => Send(method, path, new StringContent(text));

    private async Task Send(HttpMethod method, string path, HttpContent content)
    {
        using var request = new HttpRequestMessage(method, $"api/{path}") { Content = content };
        using HttpResponseMessage response = await _client.SendAsync(request);
        response.EnsureSuccessStatusCode();
    }
}
