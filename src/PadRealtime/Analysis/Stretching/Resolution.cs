using PadRealtime.Engine;
using PadRealtime.Filterbanks;
using PadRealtime.Numerics;
using PadRealtime.Spectral;

namespace PadRealtime.Analysis.Stretching;

/// <summary>How finely a bank of phasors divides the spectrum.</summary>
internal static class Resolution
{
    /// <summary>In ms: one window suits speech and drums, and the other chords.</summary>
    private const double Short = 50, Long = 100;

    /// <summary>The bank whose window is nearest to a length in ms.</summary>
    public static UniformPhasors Bank(StreamFormat format, double window) =>
        new(period: 1 << (int)Math.Round(Math.Log2(format.FramesIn(window / 2))));

    /// <summary>The window in which the sound's phasors are sparser, and so overlap each other less.</summary>
    public static double Choose(ReadOnlySpan<float> interleaved, StreamFormat format)
    {
        UniformPhasors fine = Bank(format, Long);
        var history = new InputHistory(format.Channels, leader: 2 * fine.Reach);
        history.Append(interleaved);
        history.Append(new float[2 * fine.Reach * format.Channels]);
        return Spread(fine) < Spread(Bank(format, Short)) ? Long : Short;

        // The sum of the amplitudes over their norm. Both banks give the same number of them.
        double Spread(UniformPhasors bank)
        {
            var phasors = new Spectrum(bank.Fft.PaddedBins);
            double amplitudes = 0, powers = 0;
            for (long start = -2 * bank.Reach; start + (2 * bank.Reach) <= history.End; start += bank.Period / 2)
            {
                var power = new Floats[Lanes.Groups(bank.Fft.Bins)];
                for (int channel = 0; channel < format.Channels; channel++)
                {
                    bank.Infer(history.Read(channel, start, 2 * bank.Reach), phasors.Re, phasors.Im);
                    phasors.AddPowerTo(power, 1);
                }

                amplitudes += power.Sum(group => Vector.Sum(Vector.SquareRoot(group)));
                powers += power.Sum(Vector.Sum);
            }

            return amplitudes / Math.Sqrt(powers);
        }
    }
}
