using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using PadRealtime.Chains;
using PadRealtime.Tests.Shared;
using static Microsoft.Playwright.Assertions;
using static PadRealtime.Host.Tests.Studio.StudioProcess;

namespace PadRealtime.Host.Tests.Studio;

/// <summary>The page in a real browser.</summary>
public sealed class PageTests(Browser browser) : PageDriver(browser)
{
    private const int Rate = Workspace.SampleRate;

    [Fact]
    public async Task AChainIsBuiltHeardRecordedSavedAndReopenedByKeyboard()
    {
        await Open();
        await Expect(Page.GetByText("What would you like to do?")).ToBeVisibleAsync();
        await TabTo("Denoise the demo", "Enter");
        await Expect(Page.Locator("#latency")).ToHaveTextAsync("40.0 ms");
        await TabTo("Add track", "Enter");
        await Expect(Page.Locator("#latency")).ToHaveTextAsync("60.0 ms");
        await Expect(Page.Locator("#load")).ToHaveTextAsync(new Regex(@"^\d+\.\d%$"));
        await Expect(Page.Locator("#xruns")).ToHaveTextAsync("0");
        await ExpectPainted("#envelope canvas", "r > 240 && b < 110");
        await ExpectPainted("#bands canvas", "g > 150 && r < 130");
        await ExpectPainted("#spectrum canvas", "g > 190 && r < 110");

        await TabTo("Reduction", "Control+A", "3", "0", "Enter", "Tab", "ArrowRight");
        WaitUntil(() => Pad.Value(0, "reduction") == 30.5);
        await TabTo("Lag", "Control+A", "2", "4", "Enter");
        await Expect(Page.Locator("#latency")).ToHaveTextAsync("44.0 ms");
        await TabTo("Input source", "ArrowDown", "ArrowDown");
        WaitUntil(() => (string?)Pad.State["input"]!["name"] == "fire");
        await TabTo("Add gain", "Enter");
        await TabTo("Move gain earlier", "Enter");
        await Expect(Page.Locator(".stage h2")).ToHaveTextAsync(["denoise", "gain", "track"]);
        await Expect(Page.GetByLabel("Move gain earlier")).ToBeFocusedAsync();

        await Page.Keyboard.PressAsync("b");
        await Expect(Page.Locator("#bypass")).ToHaveAttributeAsync("aria-pressed", "true");
        await Page.Keyboard.PressAsync("r");
        await Expect(Page.Locator("#record")).ToHaveTextAsync(new Regex("0:0[1-9]"));
        await Page.Keyboard.PressAsync("r");
        await Expect(Page.Locator("#takes a")).ToHaveCountAsync(1);
        await Page.WaitForFunctionAsync("() => document.querySelector('audio').duration >= 1");

        await TabTo("Adaptation", "Control+A", "1", ",", "5", " ", "s");
        IDownload saved = await Page.RunAndWaitForDownloadAsync(() => Page.Keyboard.PressAsync("Control+s"));
        await saved.SaveAsAsync(Work["saved.json"]);
        await TabTo("Remove denoise", "Enter");
        await Expect(Page.Locator(".stage")).ToHaveCountAsync(2);
        await Drop("body", "saved.json");
        await Expect(Page.GetByRole(AriaRole.Textbox, new() { Name = "Reduction" })).ToHaveValueAsync("30.5");
        Assert.Equal(1.5, Pad.Value(0, "adaptation"));
    }

    [Fact]
    public async Task EveryParameterHasAControlThatReachesBothEndsOfItsRange()
    {
        await Open();
        var processors = Catalogue.CreateAll().Where(processor => processor.IsRealTime).ToList();
        Pad.Do("POST stages", string.Join('|', processors.Select(processor => processor.Id)));
        foreach ((int place, var processor) in processors.Index())
        {
            ILocator controls = Page.Locator(".stage").Nth(place).Locator(".control");
            await Expect(controls).ToHaveCountAsync(processor.Parameters.Count);
        }

        foreach (string end in new[] { "max", "min" })
        {
            await Page.EvaluateAsync(
                """
                end => document.querySelectorAll('[type=range]').forEach(slider => {
                  slider.value = slider[end] || 0;
                  ['input', 'change'].forEach(type => slider.dispatchEvent(new Event(type)));
                })
                """,
                end);
            foreach ((int place, var processor) in processors.Index())
            {
                foreach (var each in processor.Parameters.Where(
                    each => !each.IsChoice && each.Id is not ("seed" or "trigger" or "x" or "y")))
                {
                    WaitUntil(() => Pad.Value(place, each.Id) == (end == "max" ? each.Maximum : each.Minimum));
                }
            }
        }
    }

    [Fact]
    public async Task ADroppedRecordingIsLearntAsATextureAndPlays()
    {
        Work.WriteWav("hiss.wav", [.. Signals.BandNoise(Rate, 2000, 400, Rate, seed: 1).Select(x => 0.05f * x)]);
        await Open();

        await Drop("#start-texture", "hiss.wav");

        await Expect(Page.Locator(".slot.filled")).ToContainTextAsync("hiss.wav");
        await Expect(Page.Locator("#play")).ToHaveTextAsync("Stop");
        await Expect(Page.GetByLabel("Preset", new() { Exact = true })).ToBeDisabledAsync();
        float[] sound = Work.ReadWav(Pad.Record(0.5)).Samples;
        Assert.Equal(0.05, sound.Rms(), 0.015);

        // Twelve frames are half a period at 2 kHz.
        Assert.InRange(TextureSounds.Correlation(sound[..^24], sound[24..]), -1, -0.7);
    }

    [Fact]
    public async Task AnExcitationIsDrawnAndTheMorphSlid()
    {
        Work.WriteWav("low.wav", Signals.Make(Rate / 2, i => 0.2 * Math.Exp(-40.0 * i / Rate) * Math.Sin(0.2 * i)));
        Work.WriteWav("high.wav", Signals.Make(Rate / 2, i => 0.2 * Math.Exp(-40.0 * i / Rate) * Math.Sin(0.4 * i)));
        await Open();
        await Drop("#start-modal", "low.wav");
        ILocator morph = Page.GetByRole(AriaRole.Slider, new() { Name = "Morph" });
        await Expect(morph).ToBeDisabledAsync();
        await Drop(".slot:nth-child(2) .zone", "high.wav");
        await Expect(morph).ToBeEnabledAsync();
        await morph.PressAsync("End");
        WaitUntil(() => Pad.Value(0, "amount") == 1);

        await Drag((0.25f, 0.99f), (0.75f, 0.01f));
        await Expect(Page.Locator(".slot.filled").Last).ToContainTextAsync("drawn");
        JsonNode Forces() => Pad.Get("stages/1/drawing")["forces"]!;
        Assert.Equal(0.5, (double)Forces()[100]!, 0.05);
        Assert.Equal(0, (double)Forces()[170]!);

        await Press("ArrowRight", "ArrowRight", "ArrowRight", "ArrowRight", "ArrowUp", "ArrowUp", "Enter");
        WaitUntil(() => Math.Abs((double)Forces()[172]! - 0.2) < 0.01);
    }

    [Fact]
    public async Task ALandscapeShowsSpikesAndKeepsPoints()
    {
        await Open();
        await Page.ClickAsync("#start-landscape");
        await Expect(Page.Locator(".landmark")).ToHaveTextAsync(["door", "sandpaper", "glass", "brake", "bow"]);
        await ExpectPainted(".landmark canvas", "g > 150");

        await Drag((0.5f, 0.5f), (0.15f, 0.15f));
        await Press("Shift+ArrowRight", "Enter");
        await Expect(Page.Locator(".points li")).ToHaveCountAsync(1);
        Assert.Equal(0.1 / 0.7, Pad.Value(0, "x"), 0.01);
        Assert.Equal(1, Pad.Value(0, "y"), 0.01);

        await Drag((0.5f, 0.5f), (0.85f, 0.85f));
        WaitUntil(() => Pad.Value(0, "y") < 0.01);
        await Page.GetByRole(AriaRole.Button, new() { Name = "point 1", Exact = true }).ClickAsync();
        WaitUntil(() => Pad.Value(0, "y") > 0.99);
    }

    [Fact]
    public async Task NamesAreTextAndFailuresAreExplained()
    {
        const string Markup = "<img src=x onerror=alert(1)>";
        File.Copy(Work["in.wav"], Work[Markup]);
        File.WriteAllText(Work["notes.txt"], "not sound");
        await Open();
        Pad.Do("PUT input/microphone", Markup);
        Pad.Do("POST stages", "gain | landscape");
        Pad.Do("POST stages/2/points", Markup);
        await Expect(Page.Locator("#source option:checked")).ToHaveTextAsync(Markup);
        await Expect(Page.Locator(".points li button").First).ToHaveTextAsync(Markup);
        await Drop("body", Markup);
        await Expect(Page.Locator("optgroup[label=File] option:checked")).ToHaveTextAsync(Markup);
        await Drop(".pad", Markup);
        await Expect(Page.GetByRole(AriaRole.Alert)).ToContainTextAsync($"{Markup}: it cannot be");
        await Expect(Page.Locator("img")).ToHaveCountAsync(1);

        await Press("Escape");
        await Drop("body", "notes.txt");
        await Expect(Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("notes.txt: it is text, not sound");
        await Press("Escape");
        await TabTo("Level", "Control+A", "9", "9", "Enter");
        await Expect(Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("level takes -96 to 48 dB, not '99'");
        await Expect(Page.Locator(":focus")).ToHaveValueAsync("0");

        Pad.Interrupt();
        await Expect(Page.GetByRole(AriaRole.Dialog)).ToContainTextAsync("The studio has ended");
    }

    [Fact]
    public async Task AMicrophoneIsRecordedWithThePageClosedAndItsLossIsShown()
    {
        using var microphone = new VirtualMicrophone();
        await Open(microphone.Environment);
        await Page.ClickAsync("#start-track");
        await Expect(Page.Locator("#format")).ToContainTextAsync("The microphone is on");
        await Expect(Page.Locator("#speaker")).ToHaveValueAsync("none:");
        await Page.ClickAsync("#record");
        await Expect(Page.Locator("#record")).ToHaveAttributeAsync("aria-pressed", "true");

        await Page.GotoAsync("about:blank");
        await microphone.Play([.. Signals.Tone(48_000, 1000, 48_000).Select(sample => 0.1f * sample)]);
        await Page.GotoAsync(Pad.Address.ToString());
        await Expect(Page.Locator("#record")).ToHaveAttributeAsync("aria-pressed", "true");
        microphone.Stop();
        await Expect(Page.GetByRole(AriaRole.Status)).ToContainTextAsync("was lost");
        await Page.ClickAsync("#play");

        string take = (await Page.Locator("#takes a").TextContentAsync())!;
        Assert.Equal(0.1 * Math.Sqrt(2), Work.ReadWav(take).Samples.Max(), 0.005);
    }
}
