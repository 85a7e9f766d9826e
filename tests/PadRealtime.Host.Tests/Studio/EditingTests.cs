using Microsoft.Playwright;
using PadRealtime.Engine;
using PadRealtime.Host.Studio.Scopes;
using PadRealtime.Tests.Shared;
using static Microsoft.Playwright.Assertions;
using static PadRealtime.Host.Tests.Studio.StudioProcess;

namespace PadRealtime.Host.Tests.Studio;

/// <summary>Slips of the hand, in a real browser, lose nothing.</summary>
public sealed class EditingTests(Browser browser) : PageDriver(browser)
{
    [Fact]
    public async Task ADragIsUndoneAndRedoneWholeAndKeptAtTheEnd()
    {
        await Open();
        Pad.Do("POST stages", "gain level=-3");
        Pad.Do("PUT playing", "true");
        LocatorBoundingBoxResult box = (await Page.Locator(".stage [type=range]").BoundingBoxAsync())!;
        await Page.Mouse.MoveAsync(box.X + (0.4f * box.Width), box.Y + (box.Height / 2));
        await Page.Mouse.DownAsync();
        await Page.Mouse.MoveAsync(box.X - 5, box.Y + (box.Height / 2), new() { Steps = 12 });
        await Page.Mouse.UpAsync();
        WaitUntil(() => Pad.Value(0, "level") == new Gain().Level.Minimum);

        await Press("Control+z");
        WaitUntil(() => Pad.Value(0, "level") == -3);
        await Expect(Page.Locator("#redo")).ToBeEnabledAsync();
        await Press("Control+Shift+z");
        WaitUntil(() => Pad.Value(0, "level") == new Gain().Level.Minimum);

        Assert.Contains("kept the unsaved set-up", Pad.Interrupt().Error);
    }

    [Fact]
    public async Task ADoubleClickRemovesOneStage()
    {
        await Open();
        Pad.Do("POST stages", "gain | gain | gain");
        await Expect(Page.Locator(".stage")).ToHaveCountAsync(3);
        await Page.GetByLabel("Remove gain").First.ClickAsync();
        await Expect(Page.Locator(".stage")).ToHaveCountAsync(2);

        await Page.Mouse.DownAsync(new() { ClickCount = 2 });
        await Page.Mouse.UpAsync(new() { ClickCount = 2 });
        await Page.GetByLabel("Add track").ClickAsync();

        await Expect(Page.Locator(".stage h2")).ToHaveTextAsync(["gain", "gain", "track"]);
    }

    [Fact]
    public async Task LettersAreShortcutsAfterAListIsUsedWithTheMouse()
    {
        await Open();
        await Page.Locator("#source").DispatchEventAsync("pointerdown");
        await Page.Locator("#source").FocusAsync();
        await Page.Locator("#source").SelectOptionAsync("preset:fire");
        WaitUntil(() => (string?)Pad.State["input"]!["name"] == "fire");

        await Press("b", "r");

        WaitUntil(() => (bool)Pad.State["isBypassed"]! && (bool)Pad.State["isRecording"]!);
        Assert.Equal("fire", (string?)Pad.State["input"]!["name"]);
    }

    [Fact]
    public async Task NeitherASoundToCleanNorDitherReplacesAProfile()
    {
        await Open();
        Work.WriteWav("dither.wav", Signals.White(Workspace.SampleRate, seed: 1, rms: 1.5e-5));
        Work.WriteWav("voice.wav", Signals.Buzz(Workspace.SampleRate, 120, Workspace.SampleRate));
        Pad.Do("POST files?stage=denoise&name=fan.wav", File.ReadAllBytes(Work["in.wav"]));
        await Expect(Page.Locator(".stage .zone")).ToHaveTextAsync("fan.wav");

        await Drop(".stage h2", "voice.wav");
        WaitUntil(() => (string?)Pad.State["input"]!["name"] == "voice.wav");
        await Drop(".stage .zone", "dither.wav");

        await Expect(Page.GetByText("holds only dither")).ToBeVisibleAsync();
        await Expect(Page.Locator(".stage .zone")).ToHaveTextAsync("fan.wav");
    }

    [Theory]
    [InlineData(52.7)]
    [InlineData(1000)]
    [InlineData(8003)]
    [InlineData(15_011)]
    public void ASineReadsItsLevelInTheSpectrum(double hertz)
    {
        var scope = new SpectrumScope(new StreamFormat(48_000, 1));
        scope.Add(Signals.Tone(96_000, hertz, 48_000).Times(Signals.Make(96_000, _ => Math.Pow(10, -23 / 20.0))));
        Assert.Equal(-23, 10 * Math.Log10(scope.Powers.ToArray().Max()), 0.3);
    }
}
