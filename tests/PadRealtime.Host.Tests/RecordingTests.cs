using System.Runtime.InteropServices;
using PadRealtime.IO.Files;
using PadRealtime.IO.Running;
using PadRealtime.Tests.Shared;

namespace PadRealtime.Host.Tests;

public sealed class RecordingTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void ARecordingTooLongForMemoryIsReadInAnyOrder()
    {
        const int Piece = 1 << 20, Pieces = 10;
        using var input = new AudioInput(AudioFile.Open(_work["in.wav"], Assert.Fail));
        using var recording = new Recording(input.Name, input.Format);
        for (int piece = 0; piece < Pieces; piece++)
        {
            recording.Append(Signals.Make(Piece, i => (piece * Piece) + i));
        }

        float[] samples = new float[3];
        foreach (int first in (int[])[(Pieces * Piece) - 3, 0, (9 * Piece) - 1, 12_345])
        {
            recording.Read(first, samples);
            Assert.Equal([first, first + 1, first + 2], samples);
        }
    }

    [Theory]
    [InlineData("track")]
    [InlineData("demodulate")]
    [InlineData("cascade")]
    public void DamagedSamplesSpoilNeitherThePlotNorTheCarrier(string command)
    {
        // The writer would clamp an infinity, so the damage goes into the file afterwards.
        byte[] wav = File.ReadAllBytes(_work["in.wav"]);
        MemoryMarshal.AsBytes<float>([float.PositiveInfinity, float.NaN, -1e30f]).CopyTo(wav.AsSpan(^4000..));
        File.WriteAllBytes(_work["in.wav"], wav);

        _work.Run($"{command} in.wav --plot p.svg --carrier c.wav").Succeeded();

        Assert.DoesNotMatch(@"\b(NaN|Infinity)\b[ ,""]", _work.ReadText("p.svg"));
        Assert.InRange(_work.ReadWav("c.wav").Samples.Rms(), 0.8, 1.2);
    }

    [Fact]
    public void AClosedPipeNamesTheFilesThatWereNotWritten()
    {
        Outcome outcome =
            _work.RunFromShell("\"$@\" | head -1", "demodulate in.wav --bands 8 --rate 2000 -o - --plot p.svg");

        Assert.Contains("not written: p.svg", outcome.Error);
        Assert.Equal(["in.wav"], _work.FileNames);
    }
}
