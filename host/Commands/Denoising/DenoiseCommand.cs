using System.CommandLine;
using System.Net;
using PadRealtime.Denoising;
using PadRealtime.Engine;
using PadRealtime.Host.Options;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Commands.Denoising;

/// <summary><c>pad denoise</c>: one stream, or many files to a folder.</summary>
internal sealed class DenoiseCommand : PadCommand
{
    /// <summary>Why the learn switch cannot start on when nothing could turn it off.</summary>
    public const string EndlessLearning =
        "would take all of the input for noise; add --osc-listen to turn it off, or use --profile";

    private readonly Denoiser _denoiser = new();
    private readonly SoundOptions _sound;
    private readonly OutputOption _activity;
    private readonly ProfileOption _profile;
    private readonly OscOption _osc, _listen;
    private readonly InputOptions _input;
    private readonly StreamOptions _stream;

    public DenoiseCommand()
        : base(
            "denoise",
            "Removes background noise from any recording, or everything but the voice.",
            "pad denoise in.wav -o out.wav",
            "pad denoise call.wav -o out.wav --keep speech --gate",
            "pad denoise mic -o speaker --lag 12",
            "pad denoise takes -o clean --profile 0-2.5 --loudness -16 --format same")
    {
        _sound = new SoundOptions(this, OutputOption.Audio());
        _profile = Declare(new ProfileOption());
        DeclareParameters(_denoiser);
        _activity = Declare(OutputOption.Activity());
        _osc = Declare(OscOption.Send("the voice activity"));
        _listen = Declare(OscOption.Listen());
        _input = InputOptions.Many(this);
        _stream = new StreamOptions(this);
    }

    protected override void Run(ParseResult line, Screen screen)
    {
        (string? output, string? activity) = (_sound.Output.Read(line), _activity.Read(line));
        IPEndPoint? osc = _osc.Read(line), listen = _listen.Read(line);
        _denoiser.KeepActivity = activity is not null || osc is not null;
        UsageException.ThrowIf(output is null && !_denoiser.KeepActivity, "-o is missing; see `pad denoise --help`");
        UsageException.ThrowIf(_denoiser.Learn.IsOn && listen is null, $"--learn {EndlessLearning}");
        StreamSettings settings =
            _sound.AddTo(_stream.Read(line) with { Paced = osc is not null || listen is not null }, line, _input);
        UsageException.ThrowIf(
            _input.IsBatch(line, output) && _denoiser.KeepActivity, "--activity and --osc are for a single stream");
        Batch? batch = _input.IsBatch(line, output)
            ? new Batch(_input.ReadFiles(line), output, settings, spare: line.GetValue(_profile))
            : null;
        Func<AudioInput, NoiseProfile?> profileFor = _profile.Read(line, screen, _denoiser.Unlinked.IsOn);
        if (batch is not null)
        {
            batch.Run(each => ChainFor(Twin(profileFor(each)), each), screen);
            return;
        }

        using AudioInput input = _input.Open(line, screen);
        _denoiser.Profile = profileFor(input);
        using var session = new Session(input, ChainFor(_denoiser, input), settings, screen);
        session.ListenForOsc(listen);
        session.SendAudioTo(output);
        ActivityOutputs.Attach(session, _denoiser, activity, osc);
        session.Run();
        session.Summarise();
    }

    private static Chain ChainFor(Denoiser denoiser, AudioInput input)
    {
        DenoiserPreview.Prime(input, [denoiser]);
        return input.Format.Channels > 1 && !denoiser.Unlinked.IsOn
            ? new Chain(new ChannelComparison(), denoiser)
            : new Chain(denoiser);
    }

    private Denoiser Twin(NoiseProfile? profile)
    {
        var twin = new Denoiser { Profile = profile };
        for (int i = 0; i < twin.Parameters.Count; i++)
        {
            twin.Parameters[i].Value = _denoiser.Parameters[i].Value;
        }

        return twin;
    }
}
