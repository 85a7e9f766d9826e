using PadRealtime.Design.Modal;

namespace PadRealtime.Design.Tests.Modal;

public sealed class ExcitationCsvTests
{
    [Theory]
    [InlineData("0,0\n0.004,1")]
    [InlineData("\uFEFFTime (s),Force\r\n0,0\r\n4e-3,1\r\n,\r\n")]
    [InlineData("sep=;\rZeit;Kraft\r0;0\r0,004;1,0\r")]
    [InlineData("\"time\",\"force, in all\"\n\"0\",\"0\"\n\"0,004\",\"1\"")]
    [InlineData("# drawn\n\n0\t0\n0,004\t1\n")]
    [InlineData("  0    0\n  0.004  1\n")]
    [InlineData("time (ms),force\n0,0\n4,1")]
    [InlineData("time (milliseconds),force\n0,0\n4,1")]
    [InlineData("# time (ms),force\n0.0e+00,0\n4.0e+00,1")]
    [InlineData("# time (ms) force\n0.0e+00 0\n4.0e+00 1")]
    [InlineData("# made on Monday\n# time_us\tforce\n0\t0\n4000\t1")]
    [InlineData(",t,amp\n0,0,0\n1,0.004,1")]
    [InlineData(",0,1\n0,0,0\n1,0.004,1")]
    [InlineData("frame,seconds,force\n0,0,0\n1,0.004,1")]
    [InlineData("A swell\n\ntime,force\n0,0\n0.004,1")]
    [InlineData("A swell, take 2,\ntime,force,\n0,0,\n0.004,1,")]
    [InlineData("A swell\n0,0\n0.004,1")]
    [InlineData("time force\n0,0 0\n0,004 1")]
    [InlineData("time,force\n０,０\n０.００４,１")]
    [InlineData(",time,level\n0,0,0\n1,0.004,1")]
    [InlineData("time,envelope,lower,upper\n0,0,9,9\n0.004,1,9,9\n")]
    [InlineData("time,envelope_100,lower_100,upper_100,envelope_900\n0,0,9,9,0\n0.004,0.6,9,9,0.8\n")]
    public void ARampIsReadHoweverItWasSaved(string text) => Assert.Equal([0.25f, 0.75f], ExcitationCsv.Read(text));

    [Fact]
    public void TheKeptDrawingOpensWhole() => Assert.Equal(
        [0.25f, 0.75f, 0.75f, 0.25f, .. new float[46], 0.5f], ExcitationCsv.Read(Kept.Text("Modal/drawn1.csv")));

    /// <summary>The sample is a tracker's table of two bands, for a tone from 50 to 250 ms.</summary>
    [Fact]
    public void TheKeptTableOpensAndPlays()
    {
        float[] curve = ExcitationCsv.Read(Kept.Text("Modal/tracked1.csv"));
        var player = new ModalPlayer { Model = new([new(400, 0.2f, 100, 100)], 1, [1]), Curve = curve };
        float[] sound = player.Run(new float[2000], 8000);

        Assert.Equal(double.Hypot(0.0683171, 0.0495474), curve[80], 1e-4);
        Assert.Equal(0, sound[..300].Rms());
        Assert.Equal(0.2 * curve[80], TextureSounds.AmplitudeAt(sound[1200..1600], 400, 8000), 0.002);
    }

    [Fact]
    public void ABurstInsideOneStepKeepsItsArea() =>
        Assert.Equal([0, 0.25f], ExcitationCsv.Read("0.0025,0\n0.0025,1\n0.003,1\n0.003,0"));

    [Theory]
    [InlineData("time,force\n", "two or more times")]
    [InlineData("time,force\n0,0\n\n1,loud", "line 4: the force must be a number from 0 to 1000, not 'loud'")]
    [InlineData("0,-1\n1,0", "line 1: the force must be")]
    [InlineData("0,0\n1,NaN", "line 2: the force must be")]
    [InlineData("0,0\n2,1\n1,0", "line 3: the time goes back from 2 to 1")]
    [InlineData("0,0\n1e9,1", "line 2: the time must be a number from 0 to 3600")]
    [InlineData("time,force\n0,0\n#REF!,1\n2,0", "line 3: the time must be a number")]
    [InlineData("time,force\n0,0\n0,3,1\n2,0", "line 3: it has more than 2 cells")]
    [InlineData("time (samples),force\n0,0\n9,1", "line 1: the time must be in seconds")]
    [InlineData("time,force\nn/a,0\n1,1\n2,0", "line 2: the time must be a number")]
    [InlineData("0.5\n0.7", "line 1: the force is missing")]
    public void AFaultGivesItsLine(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<FormatException>(() => ExcitationCsv.Read(text)).Message);
}
