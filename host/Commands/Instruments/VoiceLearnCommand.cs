using System.CommandLine;
using PadRealtime.Design.Voices;
using PadRealtime.Host.Options;
using PadRealtime.Host.Recordings;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Files;

namespace PadRealtime.Host.Commands.Instruments;

/// <summary><c>pad voice learn</c>: an instrument's kernel model, from a recording of each of some notes.</summary>
internal sealed class VoiceLearnCommand : PadCommand
{
    private readonly OutputOption _output;
    private readonly InputOptions _notes;
    private readonly RecordingOptions _input;

    public VoiceLearnCommand()
        : base(
            "learn",
            $"Learns an instrument from up to {VoiceModel.MostNotes} held notes, one to a file, finding their pitches.",
            "pad voice learn g3.wav c4.wav e4.wav a4.wav -o violin.json")
    {
        _output = Declare(OutputOption.Model());
        _notes = InputOptions.Many(this, "NOTE");
        _input = new RecordingOptions(this, _notes);
    }

    protected override void Run(ParseResult line, Screen screen)
    {
        int count = _notes.ReadAll(line).Length;
        UsageException.ThrowIf(
            count > VoiceModel.MostNotes, $"{count} notes are given, and a voice takes at most {VoiceModel.MostNotes}");
        using var file = OutputFile.Create(_output.Read(line)!);
        var model = VoiceModel.Join(Enumerable.Range(0, count).Select(index => Learn(line, screen, index)));
        file.CommitText(model.ToJson());
    }

    private VoiceModel Learn(ParseResult line, Screen screen, int index)
    {
        using Recording recording = _input.Read(line, screen, _ => VoiceModel.MostSeconds, index: index);
        using var progress = new Progress("learning", recording, screen);
        VoiceModel note = progress.Learn(() => VoiceModel.Learn(recording, progress, progress.Token));
        screen.Say($"{recording.Name}: {Wording.Describe(recording)}, pitch {note.Pitches.Single():0.0} Hz");
        return note;
    }
}
