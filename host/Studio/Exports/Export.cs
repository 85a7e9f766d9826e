using PadRealtime.Chains;
using PadRealtime.Chains.Setups;
using PadRealtime.Denoising;
using PadRealtime.Engine;
using PadRealtime.Envelopes;
using PadRealtime.Host.Commands.Demo;
using PadRealtime.Host.Commands.Denoising;
using PadRealtime.Host.Commands.Tracking;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Studio.Sound;
using PadRealtime.Host.Terminal;
using PadRealtime.IO;
using PadRealtime.IO.Running;
using PadRealtime.Repair;
using PadRealtime.Textures;

namespace PadRealtime.Host.Studio.Exports;

/// <summary>
/// A set-up as it was at one moment, rendered by the session that <c>pad run --setup</c> uses. It has processors of its
/// own, so the studio plays and is edited meanwhile.
/// </summary>
/// <param name="setup">The input and the stages.</param>
/// <param name="file">The input, if that is a file; it is taken over.</param>
/// <param name="sideChain">The same, for a side chain.</param>
internal sealed class Export(Setup setup, SoundFile? file, SoundFile? sideChain) : IDisposable
{
    /// <summary>What the files are named after when they are saved.</summary>
    public string Subject => Path.GetFileNameWithoutExtension(
        setup.Stages.SelectMany(stage => stage.Models.Values).FirstOrDefault(_ => file is null)?.Name
        ?? file?.Name
        ?? (setup.Input.Kind == InputKind.Preset ? setup.Input.Name : "sound"));

    /// <summary>Writes one file, or nothing if it fails or is cancelled. Returns what there is to remark on.</summary>
    /// <param name="order">It has been checked.</param>
    /// <param name="variation">Which of the order's files, from 0; it is added to each seed.</param>
    /// <param name="path">The file.</param>
    /// <param name="job">Is told how much of the whole order is done.</param>
    public IEnumerable<string> Write(ExportOrder order, int variation, string path, Job job)
    {
        Chain chain = Build(order, variation);
        SeamlessLoop? loop = order.Loop ? new(PresetSound.UsualFormat, order.Seconds!.Value) : null;
        var settings = new StreamSettings
        {
            BlockFrames = RunOptions.DefaultBlockFrames,
            Sound = new OutputOptions { Loudness = order.Loudness, Loop = loop },
            Automation = order.Curves is { } text
                ? (new Automation(text) { Delay = loop?.LeadSeconds ?? 0 }, "the curves")
                : null,
        };

        List<string> remarks = [];
        string Named(string message) =>
            file is null ? message : message.Replace(file.Path, file.Name, StringComparison.Ordinal);
        try
        {
            using var screen = new Screen(lines => remarks.AddRange(Named(lines).Trim().Split(Environment.NewLine)));
            using AudioInput input = Open(chain, loop?.InputSeconds ?? order.Seconds, screen);
            DenoiserPreview.Prime(input, chain.Stages);
            using var session = new Session(input, chain, settings, screen, new Interruption(job.Cancellation));
            Attach(session, order, path, screen);
            double seconds = loop?.InputSeconds ?? order.Seconds ?? file!.Whole.End;
            session.Runner.Taps.Add(
                new Pulse(() => job.Report((variation + (session.Seconds / seconds)) / order.Count)));
            session.Run();
        }
        catch (PadException failure)
        {
            throw new PadException(Named(failure.Message), failure);
        }

        return remarks.Select(line => line.StartsWith("pad: ", StringComparison.Ordinal) ? line[5..] : line);
    }

    public void Dispose()
    {
        file?.Dispose();
        sideChain?.Dispose();
    }

    private static T Last<T>(IEnumerable<Processor> stages, string name) =>
        stages.OfType<T>().LastOrDefault() ?? throw new PadException($"that needs a {name} stage in the chain");

    private Chain Build(ExportOrder order, int variation)
    {
        if (setup.Problem is { } problem)
        {
            throw new PadException($"the {problem}");
        }

        Processor[] stages = [.. setup.Stages.Select(stage => stage.Build())];
        Parameter[] seeds = [.. stages.SelectMany(stage => stage.Parameters).Where(each => each.Id == "seed")];
        Array.ForEach(seeds, seed => seed.Value = (seed.Value + variation) % (seed.Maximum + 1));
        if (order.Count > 1 && seeds is [])
        {
            throw new PadException("no stage has a seed, so the variations would all be the same");
        }

        if (stages.OfType<Denoiser>().Any(denoiser => denoiser.Learn.IsOn))
        {
            throw new PadException("turn Learn off first, or all of the input would be taken for noise");
        }

        if (order.What == ExportOrder.Activity)
        {
            Last<Denoiser>(stages, "denoise").KeepActivity = true;
        }
        else if (order.What != ExportOrder.Sound)
        {
            Last<EnvelopeTracker>(stages, "track").KeepOnsets = order.What == ExportOrder.Onsets;
        }

        return new Chain(order.Repair ? [new Repairer(), .. stages] : stages);
    }

    private AudioInput Open(Chain chain, double? seconds, Screen screen)
    {
        bool isEndless = setup.Input.Kind is InputKind.Preset or InputKind.Silence;
        bool isReplaced = chain.Stages.Any(stage => stage is TextureGenerator);
        InputChoice endless = isEndless ? setup.Input : new(InputKind.Silence);
        return seconds is not null && (isEndless || isReplaced)
                ? new(new PresetSound(endless, PresetSound.UsualFormat, seconds))
            : isEndless ? throw new PadException("this input is endless, so the export needs a length")
            : setup.Input.Kind == InputKind.Microphone
                ? throw new PadException("a microphone cannot be exported; record it, and drop the recording here")
            : file is null ? throw new PadException($"drop {setup.Input.Name} on the page, or choose another input")
            : seconds is not null ? throw new PadException("a file is exported whole, so it takes no length")
            : AudioInput.Open(file.Path, screen.Warn);
    }

    private void Attach(Session session, ExportOrder order, string path, Screen screen)
    {
        if (sideChain is not null)
        {
            session.FeedSideChains(sideChain.Path, screen.Warn);
        }

        TrackerOutputs Tracker() => new(session, Last<EnvelopeTracker>(session.Stages, "track"));
        switch (order.What)
        {
            case ExportOrder.Sound:
                session.SendAudioTo(path);
                break;
            case ExportOrder.Activity:
                ActivityOutputs.Attach(session, Last<Denoiser>(session.Stages, "denoise"), path, target: null);
                break;
            case ExportOrder.Rows:
                Tracker().WriteCsv(path);
                break;
            case ExportOrder.Onsets when order.IsMidi:
                Tracker().SendMidi(path, new MidiMapper());
                break;
            default:
                Tracker().WriteOnsets(path, range: null);
                break;
        }
    }

    /// <summary>Acts after each piece of the sound.</summary>
    private sealed class Pulse(Action act) : ITap
    {
        public void Drain() => act();
    }
}
