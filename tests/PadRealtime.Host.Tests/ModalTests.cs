using PadRealtime.Design.Modal;
using PadRealtime.Tests.Shared;

namespace PadRealtime.Host.Tests;

public sealed class ModalTests : IDisposable
{
    private const int Rate = Workspace.SampleRate;

    private readonly Workspace _work = new();

    public ModalTests()
    {
        File.WriteAllText(_work["low.json"], ModalJson.Write(new([new(400, 0.2f, 20, 20)], 1, [1, 1, 1])));
        File.WriteAllText(_work["high.json"], ModalJson.Write(new([new(900, 0.2f, 20, 20)], 1, [1, 1, 1])));
    }

    public void Dispose() => _work.Dispose();

    [Fact]
    public void AStrikeCutShortIsLearntAndPlayedToTheEndOfItsTail()
    {
        float[] strike =
            Signals.Make(Rate / 2, i => 0.3 * Math.Exp(-6.0 * i / Rate) * Math.Sin(Math.Tau * 500 * i / Rate));
        _work.WriteWav("strike.wav", strike);
        _work.Run("modal learn strike.wav -o strike.json").Succeeded();

        float[] sound = _work.Play($"modal play strike.json --sample-rate {Rate}");
        Assert.Equal(Math.Log(1e4) / 6, (double)sound.Length / Rate, 0.25);
        Assert.Equal(Level(strike, 500), Level(sound[..strike.Length], 500), 0.005);
    }

    [Fact]
    public void ASoundAndItsTrackedCurveBothExcite()
    {
        _work.Run("track in.wav -o curve.csv").Succeeded();
        foreach (string excite in new[] { "in.wav", $"curve.csv --sample-rate {Rate}" })
        {
            float[] sound = _work.Play($"modal play low.json --excite {excite}");

            Assert.Equal(10, Level(sound[13_000..15_000], 400) / Level(sound[5000..7000], 400), 2.0);
            Assert.InRange(sound.Length, 1.3 * Rate, 1.6 * Rate);
        }
    }

    [Fact]
    public void AChainMorphsAsTheCommandDoes()
    {
        float[] sound =
            _work.Play($"modal play low.json --morph high.json --amount 0.5 --seconds 1 --sample-rate {Rate}");
        float[] chained =
            _work.Play("run in.wav --chain \"track | modal amount=0.5\" --model low.json --model high.json");

        Assert.InRange(Level(sound, 600) / Level(sound, 400), 20, double.PositiveInfinity);
        Assert.InRange(Signals.Snr(sound, chained), 80, double.PositiveInfinity);
    }

    [Theory]
    [InlineData(1, "modal learn silent.wav -o out", "silent.wav: it is silent")]
    [InlineData(1, "modal learn long.wav -o out", "at most 10 s")]
    [InlineData(1, "modal play in.wav -o out", "in.wav: not a usable modal model")]
    [InlineData(1, "modal play low.json -o out --excite bad.csv", "bad.csv: not a usable curve: line 3")]
    [InlineData(2, "modal play low.json -o out --amount 1", "--amount needs --morph")]
    [InlineData(2, "modal play low.json -o low.json", "would overwrite the input")]
    [InlineData(2, "modal play low.json -o in.wav --excite in.wav", "would overwrite")]
    [InlineData(2, "run in.wav -o out --chain modal", "the modal stage needs --model")]
    [InlineData(2, "run in.wav -o out --chain gain --model low.json", "no modal stage")]
    [InlineData(2, "run in.wav -o out --chain \"modal amount=1\" --model low.json", "needs a second --model")]
    [InlineData(2, "run in.wav -o low.json --chain modal --model low.json", "would overwrite the model")]
    public void ARefusalGivesItsCauseAndWritesNothing(int exitCode, string commandLine, string cause)
    {
        _work.WriteWav("silent.wav", new float[Rate]);
        _work.WriteWav("long.wav", new float[11 * Rate]);
        File.WriteAllText(_work["bad.csv"], "time,force\n0,1\n1,much\n");
        _work.AssertRefused(commandLine, exitCode, cause);
    }

    private static double Level(float[] sound, double hertz) => TextureSounds.AmplitudeAt(sound, hertz, Rate);
}
