using System.CommandLine;
using PadRealtime.Design.Voices;
using PadRealtime.Host.Options;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;

namespace PadRealtime.Host.Commands.Instruments;

/// <summary><c>pad voice play</c>: a learnt instrument at any pitch.</summary>
internal sealed class VoicePlayCommand : PadCommand
{
    private const double UsualSeconds = 2;

    private readonly VoicePlayer _player = new();
    private readonly Argument<string> _model = new("MODEL") { Description = "A file from `pad voice learn`." };
    private readonly PlayOptions _play;

    public VoicePlayCommand()
        : base(
            "play",
            "Plays a learnt instrument at any pitch.",
            "pad voice play violin.json --hz 277 -o note.wav",
            "pad voice play violin.json --hz 277 --method particle --seconds 5",
            "pad voice play violin.json --osc-listen 9000")
    {
        Add(_model);
        DeclareParameters(_player);
        _play = new PlayOptions(this, $"{UsualSeconds} s") { IsSustained = true };
    }

    protected override void Run(ParseResult line, Screen screen)
    {
        int rate = _play.Format.SampleRate;
        UsageException.ThrowIf(
            _player.Pitch.Value > VoicePlayer.HighestShare * rate,
            $"--hz can be at most {VoicePlayer.HighestShare * rate:0} at a sample rate of {rate} Hz");
        string name = line.GetRequiredValue(_model);
        _player.Model = ModelFile.Load<VoiceModel>(name, VoiceModel.Kind);
        _play.Play(line, screen, _player, name, excite: null, UsualSeconds);
    }
}
