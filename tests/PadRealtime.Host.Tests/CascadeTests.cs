using PadRealtime.Tests.Shared;

namespace PadRealtime.Host.Tests;

public sealed class CascadeTests : IDisposable
{
    private const int Rate = Workspace.SampleRate, Length = 10 * Rate;

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void TwoLevelsAreWrittenWithTheirProductAndCarrier()
    {
        float[] envelope = Signals.Envelope(Length, 0.01 * Rate, 1).Times(Signals.Envelope(Length, 0.3 * Rate, 2));
        _work.WriteWav("two.wav", envelope.Times(Signals.White(Length, 3, 100)));
        _work.Run("cascade two.wav -o two.csv --carrier c.wav --plot two.svg --rate 50 --gaps 2-2.1").Succeeded();

        string csv = _work.ReadText("two.csv");
        Assert.StartsWith("time,modulator_1,modulator_2,envelope\n", csv);
        double[][] rows = Workspace.Rows(csv);
        Assert.Equal(500, rows.Length);
        static double Scale(double[] row) => row[3] / (row[1] * row[2]);
        Assert.All(rows, row => Assert.Equal(1, Scale(row) / Scale(rows[0]), 0.02));
        Assert.Equal(1, _work.ReadWav("c.wav").Samples.Rms(), 0.03);
        Assert.Contains("Modulator 2", _work.ReadText("two.svg"));
    }

    [Fact]
    public void SilenceHasNoLevelsAndAFewSamplesAreRefused()
    {
        _work.WriteWav("silence.wav", new float[Rate]);
        _work.Run("cascade silence.wav -o silence.csv --plot silence.svg").Succeeded();
        Assert.StartsWith("time,envelope\n", _work.ReadText("silence.csv"));

        _work.WriteWav("few.wav", Signals.White(100, 1, 0.1));
        Assert.Contains("at least 80 ms", _work.Run("cascade few.wav -o few.csv").Error);
        Assert.DoesNotContain("few.csv", _work.FileNames);
    }
}
