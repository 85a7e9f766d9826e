using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using PadRealtime.Benchmarks.Kernels;
using PadRealtime.Benchmarks.Reports;
using PadRealtime.Benchmarks.Soak;
using PadRealtime.Benchmarks.Thesis;

switch (args)
{
    case ["commands"]:
        CommandSpeed.Print();
        return 0;
    case ["processors", .. var ids]:
        ProcessorSpeed.Print(ids);
        return 0;
    case ["track", .. var recordings]:
        TrackingAccuracy.Print(recordings);
        TrackingSpeed.Print();
        return 0;
    case ["latency"]:
        TrackingLatency.Print();
        return 0;
    case ["gaps", _, ..]:
        GapFilling.Print(args[1..].Select(Recording.Load));
        RepairQuality.PrintSpeed(Recording.Load(args[^1]));
        return 0;
    case ["repair", _, ..]:
        ILookup<string, Recording> groups = Recording.LoadByFolder(args[1..]);
        RepairQuality.PrintFills(groups);
        RepairQuality.PrintDetection(groups);
        return 0;
    case ["denoise", .. var folders] when folders.Length <= 1:
        Array.ForEach(folders, DenoisingQuality.Print);
        DenoisingSpeed.Print();
        return 0;
    case ["textures", .. var recordings]:
        if (recordings.Length > 0)
        {
            TextureQuality.Print(recordings.Select(Recording.Load));
        }

        TextureSpeed.Print();
        return 0;
    case ["stretch", _, ..]:
        Stretching.Print(Recording.LoadByFolder(args[1..]));
        return 0;
    case ["instances", _, ..]:
        EventInstances.Print(args[1..].Select(Recording.Load));
        return 0;
    case ["modal", .. var recordings]:
        ModalSynthesis.Print([.. recordings.Select(Recording.Load)]);
        return 0;
    case ["voices", _, _, ..]:
        VoicePlayback.Print(VoiceExperiment.Print([.. args[1..].Select(Recording.Load)]));
        return 0;
    case ["friction"]:
        FrictionSpeed.Print();
        return 0;
    case ["match", .. var recordings]:
        SoundMatching.Print([.. recordings.Select(Recording.Load)]);
        return 0;
    case ["thesis", .. var speech]:
        ThesisReport.Print([.. speech.Select(Recording.Load)]);
        return 0;
    case ["events", var folder] when Directory.Exists(folder):
        ForceReconstruction.Print(folder);
        return 0;
    case ["plugins"]:
        PluginSpeed.Print();
        return 0;
    case ["soak"]:
        LiveSoak.Print(TimeSpan.FromMinutes(10));
        PipeSoak.Print(TimeSpan.FromHours(8));
        return 0;
    case ["soak", "live", var text] when double.TryParse(text, out double minutes) && minutes is >= 1 and <= 120:
        LiveSoak.Print(TimeSpan.FromMinutes(minutes));
        return 0;
    case ["soak", "pipe", var text] when double.TryParse(text, out double hours) && hours is > 0 and <= 1000:
        PipeSoak.Print(TimeSpan.FromHours(hours));
        return 0;
    case ["studio", ..] when int.TryParse(args.ElementAtOrDefault(1) ?? "30", out int seconds):
        await StudioSteadiness.Print(seconds);
        return 0;
    case ["kernels", .. var options]:
        IConfig config = DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance));
        BenchmarkSwitcher.FromAssembly(typeof(GammatoneKernel).Assembly)
            .Run(options.Length == 0 ? ["--filter", "*"] : options, config);
        return 0;
    default:
        Console.Error.WriteLine("""
            usage: dotnet run -c Release --project benchmarks -- REPORT
              commands               start-up, throughput and block times of the three jobs, beside FFmpeg
              processors [NAME...]   every processor's speed and block times, or those of the ones named
              track [RECORDING...]   the trackers' accuracy and speed beside the baselines
              latency                the time from a click at a virtual microphone to its OSC message
              gaps SPEECH...         the filter banks and M-PAD at filling gaps, beside repair; repair's speed
              repair RECORDING...    repair's fills and detection, with a row for each folder
              denoise [FOLDER]       the denoiser's quality beside the classical method, and its speed
              textures [SOUND...]    generated textures beside their recordings and plain noise, and their speed
              stretch RECORDING...   stretching beside FFmpeg's atempo and rubberband, with a row for each folder
              instances SOUND...     new instances of events beside their recordings, and their speed
              modal [SOUND...]       how well modal models give their recordings back, and the player's speed
              voices NOTE NOTE...    learnt voices beside seen and unseen notes, their jitter and their speed
              friction               the speed of the friction model, and of a landscape of it
              match [SOUND...]       matching friction to sounds beside random search, and the spike encoder's speed
              thesis [SPEECH...]     whole-recording demodulation beside the results of Turner (2010), and its speed
              events FOLDER          the latent force model and tNMF beside NMF on a folder's WAV files, with times
              plugins                the native plugins beside the library, and what making one does to another
              soak                   memory, latency and xruns over ten minutes live, then eight hours between pipes
              soak live MINUTES      the first alone, for 1 to 120 minutes
              soak pipe HOURS        the second alone
              studio [SECONDS]       block times in the studio, with its page closed, open, hung and busy
              kernels [OPTION...]    the inner loops, under BenchmarkDotNet
            """);
        return 2;
}
