using System.CommandLine;
using System.Net;
using PadRealtime.Chains;
using PadRealtime.Chains.Setups;
using PadRealtime.Denoising;
using PadRealtime.Engine;
using PadRealtime.Envelopes;
using PadRealtime.Host.Commands.Demo;
using PadRealtime.Host.Commands.Denoising;
using PadRealtime.Host.Commands.Repairing;
using PadRealtime.Host.Commands.Tracking;
using PadRealtime.Host.Options;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Commands.Running;

/// <summary><c>pad run</c>: sound through a chain of processors.</summary>
internal sealed class RunCommand : PadCommand
{
    private readonly Option<string> _chain;
    private readonly SetupOption _setup;
    private readonly SoundOptions _sound;
    private readonly OutputOption _csv, _activity;
    private readonly ModelOptions _models;
    private readonly SideChainOption _sideChain;
    private readonly ControlOptions _controls;
    private readonly OscOption _osc, _listen;
    private readonly InputOptions _input;
    private readonly StreamOptions _stream;

    public RunCommand()
        : base(
            "run",
            "Runs a sound through a chain of processors.",
            "pad run in.wav -o out.wav --chain \"denoise reduction=12 | resynth | track bands=8\" --csv a.csv",
            "pad run takes -o ready --chain \"repair | denoise keep=speech\" --loudness -16 --format mp3",
            "pad run mic -o speaker --chain \"gain | track\" --osc-listen 9001",
            "pad run music.wav -o bed.wav --chain \"envelope amount=15\" --side-chain voice.wav",
            "pad run in.wav -o out.wav --setup setup.json")
    {
        _chain = Declare(new Option<string>("--chain")
        {
            HelpName = "STAGES",
            Description = "Stages joined by |, each a processor and its NAME=VALUE settings: "
                + $"{string.Join("; ", Catalogue.CreateAll().Select(Describe))}.",
        });
        _setup = Declare(new SetupOption());
        _sound = new SoundOptions(this, OutputOption.Audio());
        _csv = Declare(OutputOption.Data("--csv", "CSV", "Writes a tracker's rows; repeat it for each tracker."));
        _csv.Arity = ArgumentArity.OneOrMore;
        _activity = Declare(OutputOption.Activity());
        _models = new ModelOptions(this);
        _sideChain = Declare(new SideChainOption());
        _osc = Declare(OscOption.Send("each row, and voice activity,"));
        _controls = new ControlOptions(this);
        _listen = Declare(OscOption.Listen());
        _input = InputOptions.Many(this, hasGenerator: true);
        _stream = new StreamOptions(this);
    }

    protected override void Run(ParseResult line, Screen screen)
    {
        Setup? setup = _setup.Read(line, screen, replaces: [_chain, .. _models.All]);
        UsageException.ThrowIf(setup is null && !_input.IsGiven(line), "IN is missing; see `pad run --help`");
        UsageException.ThrowIf(
            setup is null && line.GetValue(_chain) is null, "--chain or --setup is missing; see `pad run --help`");
        Chain Create() => setup?.Build() ?? UsageException.Blame(_chain, () => ChainText.Parse(line.GetValue(_chain)!));
        Chain chain = Create();
        string? output = _sound.Output.Read(line);
        string[] tables = _csv.ReadAll(line);
        IPEndPoint? osc = _osc.Read(line), listen = _listen.Read(line);
        int trackers = chain.Stages.Count(stage => stage is EnvelopeTracker);
        UsageException.ThrowIf(tables.Length > trackers, "each --csv needs a track stage of its own in the chain");
        Option? control = Array.Find(_controls.All, option => line.GetResult(option) is not null);
        UsageException.ThrowIf(trackers == 0 && control is not null, $"{control?.Name} needs a track stage");
        if (chain.Stages.OfType<EnvelopeTracker>().FirstOrDefault() is { } first)
        {
            _controls.Configure(first, line, osc);
        }

        _sideChain.Check(chain, line);
        string? activity = _activity.Read(line);
        Denoiser[] denoisers = [.. chain.Stages.OfType<Denoiser>()];
        UsageException.ThrowIf(
            activity is not null && denoisers.Length == 0, "--activity needs a denoise stage in the chain");
        foreach ((int i, Denoiser denoiser) in denoisers.Index())
        {
            // Programs that listen for a tracker behind a plain denoiser expect no other messages.
            bool isSent = osc is not null && (trackers == 0 || denoiser.Keep.IsOn || denoiser.Gate.IsOn);
            denoiser.KeepActivity = isSent || (i == 0 && activity is not null);
        }

        bool hasRows = trackers > 0 || denoisers.Any(denoiser => denoiser.KeepActivity);
        UsageException.ThrowIf(!hasRows && osc is not null, "--osc needs a track or denoise stage in the chain");
        UsageException.ThrowIf(!hasRows && output is null, "-o is missing, and the chain has no tracker to show");
        UsageException.ThrowIf(
            listen is null && denoisers.Any(denoiser => denoiser.Learn.IsOn),
            $"learn=on {DenoiseCommand.EndlessLearning}");

        UsageException.ThrowIf(
            !chain.IsRealTime && (_input.IsMicrophone(line) || DeviceName.IsSpeaker(output ?? "", out _)),
            RepairCommand.NotLive);

        Action<Chain, AudioInput>? fill = setup is null ? _models.Read(chain, line, screen) : null;
        Chain Ready(Chain own, AudioInput input)
        {
            fill?.Invoke(own, input);
            DenoiserPreview.Prime(input, own.Stages);
            return own;
        }

        bool isPaced = osc is not null || listen is not null || _controls.HasPort(line);
        StreamSettings settings = _sound.AddTo(_stream.Read(line) with { Paced = isPaced }, line, _input);
        if (_input.IsBatch(line, output))
        {
            UsageException.ThrowIf(
                tables.Length > 0 || activity is not null, "--csv and --activity are for a single stream");
            control ??= line.GetResult(_sideChain)?.Option;
            UsageException.ThrowIf(control is not null, $"{control?.Name} is for a single stream");
            new Batch(_input.ReadFiles(line), output, settings, spare: _models.ProfileFile(line))
                .Run(each => Ready(Create(), each), screen, session => ChangeLog.Attach(session, screen));
            return;
        }

        using AudioInput input = _input.IsGiven(line)
            ? _input.Open(line, screen)
            : SetupOption.OwnInput(setup!, _input.FormatWith(PresetSound.UsualFormat.Channels), settings, output);
        using var session = new Session(input, Ready(chain, input), settings, screen);
        session.ListenForOsc(listen);
        session.SendAudioTo(output);
        _sideChain.Attach(session, line, screen);
        foreach ((int i, EnvelopeTracker tracker) in chain.Stages.OfType<EnvelopeTracker>().Index())
        {
            _controls.Attach(new TrackerOutputs(session, tracker), line, tables.ElementAtOrDefault(i), osc, i == 0);
        }

        foreach ((int i, Denoiser denoiser) in denoisers.Index())
        {
            ActivityOutputs.Attach(session, denoiser, i == 0 ? activity : null, osc);
        }

        ChangeLog.Attach(session, screen);
        session.Run();
        session.Summarise();
    }

    private static string Describe(Processor processor) =>
        $"{processor.Id} ({string.Join(", ", processor.Parameters.Select(each => each.Id).DefaultIfEmpty("none"))})";
}
