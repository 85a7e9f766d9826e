using System.CommandLine;
using PadRealtime.Denoising;
using PadRealtime.Engine;
using PadRealtime.Envelopes;
using PadRealtime.Host.Commands.Denoising;
using PadRealtime.Host.Commands.Tracking;
using PadRealtime.Host.Options;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Commands.Demo;

/// <summary><c>pad demo</c>: notes in generated rain, tracked and denoised.</summary>
internal sealed class DemoCommand : PadCommand
{
    private const int Bands = 24;

    private readonly OutputOption _output;
    private readonly ParameterOption _seed;
    private readonly InputOptions _input;
    private readonly StreamOptions _stream;

    public DemoCommand()
        : base(
            "demo",
            "Tracks and denoises a generated sound in real time. Needs no device and no file.",
            "pad demo",
            "pad demo -o speaker --seed 7")
    {
        _output = Declare(OutputOption.Audio());
        _seed = Declare(ParameterOption.Seed());
        _input = new InputOptions(this, hasGenerator: true);
        _stream = new StreamOptions(this);
    }

    public override bool IsAlwaysPaced => true;

    protected override void Run(ParseResult line, Screen screen)
    {
        DemoSound? sound = _input.IsGiven(line) ? null : new DemoSound(_input.Format, (int)_seed.Parameter.Value);

        // The second tracker shows the denoised sound. That is late already, so it adds no lag.
        var spectrum = new EnvelopeTracker { Bands = { Value = Bands }, Lag = { Value = 0 } };
        var broadband = new EnvelopeTracker();
        var chain = new Chain(broadband, new Denoiser(), spectrum);

        using AudioInput input = sound is null ? _input.Open(line, screen) : new AudioInput(sound);
        DenoiserPreview.Prime(input, chain.Stages);
        using var session = new Session(input, chain, _stream.Read(line) with { Paced = IsAlwaysPaced }, screen);
        session.SendAudioTo(_output.Read(line));
        TrackerOutputs[] trackers = [new(session, broadband), new(session, spectrum)];
        Accuracy? accuracy = sound is null ? null : trackers[0].Observe(new Accuracy(sound.EnvelopeAt));
        Cleanliness? cleanliness = sound is null ? null : new Cleanliness(sound, session.Runner.Sink);
        session.Runner.Sink = cleanliness ?? session.Runner.Sink;
        screen.Say($"{input.Name}: the envelope as it comes in, then the bands once it is denoised.");
        session.Run();

        session.Summarise();
        foreach (string verdict in new[] { accuracy?.Verdict, cleanliness?.Verdict }.OfType<string>())
        {
            screen.Say(verdict);
        }

        screen.Say("");
        screen.Say("Try next:");
        screen.Say("  pad demo -o speaker                         hear it too");
        screen.Say("  pad track mic --bands 16                    your microphone, live");
        screen.Say("  pad track FILE -o out.csv --plot out.svg    a recording, as a table and a picture");
        screen.Say("  pad denoise FILE -o clean.wav               a recording, without its noise");
        screen.Say("  pad texture play fire                       a fire that never repeats");
    }
}
