using System.Text.RegularExpressions;
using Microsoft.Playwright;
using PadRealtime.Tests.Shared;
using static Microsoft.Playwright.Assertions;
using static PadRealtime.Host.Tests.Studio.StudioProcess;

namespace PadRealtime.Host.Tests.Studio;

/// <summary>A file's way through the page: from a job on the first screen, over the timeline, to an export.</summary>
public sealed class TimelineTests(Browser browser) : PageDriver(browser)
{
    private const int Rate = Workspace.SampleRate;

    [Fact]
    public async Task AVoiceIsCleanedWithOneDropAndExportedByKeyboard()
    {
        await Open();
        await Drop("#start-voice-file", "in.wav");
        await Expect(Page.Locator("#play")).ToHaveTextAsync("Stop");
        await Expect(Page.Locator("#length")).ToHaveTextAsync("of 0:01.0");
        await ExpectPainted("#timeline canvas", "b > 110 && r < 90");
        Assert.True(await Page.EvaluateAsync<bool>("document.documentElement.scrollHeight <= innerHeight"));

        await Press("Control+e");
        await Export("in-pad.wav");

        Assert.Equal(Work.Play("denoise in.wav --keep speech"), Work.ReadWav("in-pad.wav").Samples);
        await Expect(Page.Locator("#takes a")).ToHaveTextAsync("in-pad.wav");
    }

    [Fact]
    public async Task ASoundIsFollowedWithOneDropAndItsRowsAreOfferedFirst()
    {
        await Open();
        await Drop("#start-track-file", "in.wav");
        await Expect(Page.Locator("#play")).ToHaveTextAsync("Stop");

        await Page.ClickAsync("#export");
        await Export("in-rows.csv");

        Work.Run("track in.wav --bands 32 -o rows.csv").Succeeded();
        Assert.Equal(Work.ReadText("rows.csv"), Work.ReadText("in-rows.csv"));
        await Page.ClickAsync("#new");
        await Expect(Page.Locator("#welcome")).ToBeVisibleAsync();
        await Press("Control+z");
        await Expect(Page.Locator(".stage")).ToHaveCountAsync(1);
    }

    [Fact]
    public async Task RecordTakesTheLoopOnceAndSeekingMovesTheSound()
    {
        float[] ramp = Signals.Make(20 * Rate, i => i / (40.0 * Rate));
        Work.WriteWav("ramp.wav", ramp);
        await Open();
        await Drop("body", "ramp.wav");
        await Expect(Page.Locator("#play")).ToHaveTextAsync("Stop");
        await Drag((0.75f, 0.5f), (0.75f, 0.5f), "#timeline canvas");
        await Expect(Page.Locator("#position")).ToHaveTextAsync(new Regex(@"0:1[6-9]\.\d"));
        await Press("Space");
        await Expect(Page.Locator("#position")).ToHaveTextAsync(new Regex(@"0:(14\.9|15\.0)"));

        await Press("Home", "ArrowRight", "ArrowRight");
        WaitUntil(() => (double)Pad.State["timeline"]!["cue"]! == 2);
        await Expect(Page.Locator("#position")).ToHaveTextAsync("0:02.0");
        await Press("i");
        await TabTo("Selection to", "Control+A", "2", ",", "5", "Enter");
        await TabTo("Loop", "Enter");
        await Expect(Page.Locator("#loop")).ToHaveAttributeAsync("aria-pressed", "true");
        await Press("r");

        await Expect(Page.Locator("#takes a")).ToHaveCountAsync(1);
        await Expect(Page.Locator("#record")).ToHaveAttributeAsync("aria-pressed", "false");
        string take = (await Page.Locator("#takes a").TextContentAsync())!;
        Assert.Equal(ramp[(2 * Rate)..(5 * Rate / 2)], Work.ReadWav(take).Samples);
    }

    [Fact]
    public async Task ASelectionIsLearntAsTheCommandLearnsThatStretch()
    {
        Work.WriteWav("steps.wav", Workspace.Steps(4 * Rate, samplesPerStep: 2 * Rate));
        await Open();
        await Drop("body", "steps.wav");
        await Expect(Page.Locator("#learn-noise")).ToBeDisabledAsync();
        await Expect(Page.Locator("#length")).ToHaveTextAsync("of 0:04.0");
        await Drag((0.45f, 0.5f), (-0.02f, 0.5f), "#timeline canvas");
        await Expect(Page.Locator("#to")).ToHaveValueAsync(new Regex(@"0:01\.(79|80)"));
        await TabTo("Selection to", "Control+A", "1", ".", "5", "Enter");
        await Page.ClickAsync("#learn-noise");
        await Expect(Page.Locator(".slot.filled")).ToContainTextAsync("steps.wav, 0 to 1.5 s");
        await Page.ClickAsync("#export");
        await Export("steps-pad.wav");
        Assert.InRange(
            Signals.Snr(Work.Play("denoise steps.wav --profile 0-1.5"), Work.ReadWav("steps-pad.wav").Samples),
            80,
            double.PositiveInfinity);

        await TabTo("Selection from", "Control+A", "2", ".", "2", "Tab", "Control+A", "3", ".", "8", "Tab");
        await Expect(Page.Locator("#from")).ToHaveValueAsync("0:02.20");
        await Page.ClickAsync("#learn-texture");
        await Expect(Page.GetByText("the fit is")).ToBeVisibleAsync();
        await Expect(Page.Locator(".stage h2")).ToHaveTextAsync(["denoise", "texture"]);
        await Page.ClickAsync("#export");
        await Page.FillAsync("#export-seconds", "0:02");
        await Page.CheckAsync("#export-loop");
        await Export("steps-loop.wav");
        float[] loop = Work.ReadWav("steps-loop.wav").Samples;
        Assert.Equal(2 * 2 * 48_000, loop.Length);
        Assert.Equal(Workspace.Loud, loop.Rms(), 0.02);
    }

    [Fact]
    public async Task LearningShowsItsProgressAndCanBeCancelled()
    {
        Work.WriteWav("long.wav", Workspace.Steps(2 * 60 * Rate), channels: 2);
        await Open();
        await Drop("#start-texture", "long.wav");

        await Page.WaitForFunctionAsync("""
            () => {
              const isMoving = document.querySelector('progress')?.value > 0;
              return isMoving && (document.querySelector('.busy button').click(), true);
            }
            """);

        await Expect(Page.Locator(".busy")).ToHaveCountAsync(0);
        await Page.ClickAsync("#start-rain");
        await Expect(Page.Locator("#play")).ToHaveTextAsync("Stop");
        Pad.Hear(3);
        Assert.Empty(Assert.Single(Pad.State["stages"]!.AsArray())!["models"]!.AsObject());
    }

    [Fact]
    public async Task OneJobLeavesNothingToTheNext()
    {
        Work.WriteWav("long.wav", Workspace.Steps(2 * 60 * Rate), channels: 2);
        await Open();
        await Page.ClickAsync("#start-rain");
        await Expect(Page.Locator("#play")).ToHaveTextAsync("Stop");
        await Page.ClickAsync("#bypass");
        await Page.ClickAsync("#export");
        await Page.FillAsync("#export-seconds", "abc");
        await Page.SelectOptionAsync("#export-format", "flac");
        await Page.SetInputFilesAsync("#export-curves", Work["in.wav"]);
        await Page.ClickAsync("#export-cancel");
        await Page.ClickAsync("#new");
        await Expect(Page.Locator("#welcome")).ToBeVisibleAsync();
        await Drop("#start-texture", "long.wav");
        await Drop("#start-voice-file", "in.wav");
        await Expect(Page.Locator("#play")).ToHaveTextAsync("Stop");

        await Page.ClickAsync("#export");
        await Export("in-pad.wav");

        await Expect(Page.Locator(".busy")).ToHaveCountAsync(0);
        await Expect(Page.Locator(".stage h2")).ToHaveTextAsync(["denoise"]);
        await Expect(Page.Locator("#bypass")).ToHaveAttributeAsync("aria-pressed", "false");
    }

    /// <summary>Confirms the open dialog, and keeps the download.</summary>
    private async Task Export(string name)
    {
        IDownload saved = await Page.RunAndWaitForDownloadAsync(() => TabTo("Export", "Enter"));
        Assert.Equal(name, saved.SuggestedFilename);
        await saved.SaveAsAsync(Work[name]);
    }
}
