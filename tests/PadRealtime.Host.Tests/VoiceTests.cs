using PadRealtime.Design.Voices;
using PadRealtime.Tests.Shared;

namespace PadRealtime.Host.Tests;

public sealed class VoiceTests : IDisposable
{
    private const int Rate = Workspace.SampleRate;

    private readonly Workspace _work = new();

    public VoiceTests()
    {
        _work.WriteWav("low.wav", Signals.Make(Rate / 2, i => Shape(200.0 * i / Rate)));
        VoiceNote note = new(200, 0.1f, [Signals.Make(VoiceModel.Phases, i => 10 * Shape(i / 256.0))]);
        File.WriteAllText(_work["voice.json"], VoiceJson.Write(VoiceModel.Of([note])));
    }

    public void Dispose() => _work.Dispose();

    [Fact]
    public void NotesAtDifferentRatesGiveAPitchBetweenThem()
    {
        _work.Run("voice play voice.json --hz 400 --sample-rate 44100 --channels 2 -o high.wav").Succeeded();
        _work.Run("voice learn low.wav high.wav -o both.json").Succeeded();
        VoiceModel model = VoiceJson.Read(File.ReadAllText(_work["both.json"]));
        Assert.Equal([200, 400], model.Notes.Select(note => Math.Round(note.Hertz)));

        foreach (string method in new[] { "greedy", "particle" })
        {
            float[] sound =
                _work.Play($"voice play both.json --hz 280 --method {method} --seconds 0.5 --sample-rate {Rate}");
            Assert.Equal(0.1, TextureSounds.AmplitudeAt(sound[(Rate / 4)..], 280, Rate), 0.003);
            Assert.Equal(0.05, TextureSounds.AmplitudeAt(sound[(Rate / 4)..], 840, Rate), 0.003);
        }
    }

    [Fact]
    public void AChainPlaysAsTheCommandDoesUntilThatFadesOut()
    {
        float[] sound = _work.Play($"voice play voice.json --hz 300 --seconds 1 --sample-rate {Rate}");
        float[] chained = _work.Play("run in.wav --chain \"track | voice hz=300\" --model voice.json");

        float[] faded = [.. chained.Select((sample, i) => sample * Math.Min(1, (Rate - 1 - i) / (0.005f * Rate)))];
        Assert.Equal(faded, sound, (a, b) => Math.Abs(a - b) < 1e-4);
    }

    [Theory]
    [InlineData(1, "voice learn low.wav noise.wav -o out", "noise.wav: it is unpitched")]
    [InlineData(1, "voice learn low.wav long.wav -o out", "at most 30 s")]
    [InlineData(2, "voice learn in.wav low.wav -o low.wav", "would overwrite the input")]
    [InlineData(1, "voice play in.wav -o out", "in.wav: not a usable voice model")]
    [InlineData(2, "voice play voice.json -o out --method best", "greedy or particle")]
    [InlineData(2, "voice play voice.json -o out --hz 4000 --sample-rate 8000", "at most 3200")]
    [InlineData(2, "run in.wav -o out --chain voice", "the voice stage needs --model")]
    public void ARefusalGivesItsCauseAndWritesNothing(int exitCode, string commandLine, string cause)
    {
        _work.WriteWav("noise.wav", Signals.White(Rate, 1, 0.1));
        _work.WriteWav("long.wav", new float[31 * Rate]);
        _work.AssertRefused(commandLine, exitCode, cause);
    }

    private static double Shape(double cycles) =>
        (0.1 * Math.Sin(Math.Tau * cycles)) + (0.05 * Math.Cos(3 * Math.Tau * cycles));
}
