using PadRealtime.Numerics;
using PadRealtime.Spectral;

namespace PadRealtime.Repair;

/// <summary>
/// A clock that speeds up or slows down steadily, and agrees with the real one at both ends of a gap. A voice's pitch
/// is seldom still; on a clock that follows it, the harmonics stay in their bands.
/// </summary>
/// <param name="Start">The gap's first sample.</param>
/// <param name="End">The sample after its last.</param>
/// <param name="Slope">The relative change of speed in one sample.</param>
internal readonly record struct Glide(int Start, int End, double Slope)
{
    /// <summary>The glide on whose clock a part of the sound has the sparsest spectrum.</summary>
    public static Glide Find(
        ReadOnlySpan<double> sound, int start, int end, Range part, int rate, RingFft fft, Span<double> scratch)
    {
        const int FastestPerSecond = 4;
        (int first, int length) = part.GetOffsetAndLength(sound.Length);
        Span<double> ring = scratch[..RingFft.SizeFor(length)];
        (Glide Glide, double Spread) best = (new(start, end, 0), double.PositiveInfinity);

        // Whole steps across the range, then a half and a quarter either side of the best.
        for (double step = 1, reach = FastestPerSecond; step >= 0.25; reach = step /= 2)
        {
            Glide centre = best.Glide;
            for (double offset = -reach; offset <= reach; offset += step < 1 ? 2 * step : step)
            {
                Glide glide = centre with { Slope = centre.Slope + (offset / rate) };
                glide.Straighten(sound, first, ring[..length]);
                Tapers.FadeEnds(ring[..length], length / 2);
                ring[length..].Clear();
                double spread = Spread(fft.Power(ring));
                best = spread < best.Spread ? (glide, spread) : best;
            }
        }

        return best.Glide;
    }

    /// <summary>The real time of a time on this clock.</summary>
    public double ToReal(double time) => time + (Slope / 2 * (time - Start) * (time - End));

    /// <summary>The inverse of <see cref="ToReal"/>.</summary>
    public double FromReal(double time)
    {
        double elapsed = time - Start, speed = 1 - (Slope / 2 * (End - Start));
        return Start + (2 * elapsed / (speed + Math.Sqrt((speed * speed) + (2 * Slope * elapsed))));
    }

    /// <summary>Reads the sound at this clock's ticks, from <paramref name="first"/> on.</summary>
    public void Straighten(ReadOnlySpan<double> sound, int first, Span<double> straight)
    {
        for (int i = 0; i < straight.Length; i++)
        {
            straight[i] = Sinc.At(sound, ToReal(first + i));
        }
    }

    /// <summary>The L1 norm of the magnitudes over their L2 norm.</summary>
    private static double Spread(ReadOnlySpan<double> power)
    {
        Doubles magnitudes = default, powers = default;
        foreach (Doubles bins in Spans.Vectors(power))
        {
            magnitudes += Vector.SquareRoot(bins);
            powers += bins;
        }

        return Vector.Sum(magnitudes) / Math.Sqrt(Vector.Sum(powers));
    }
}
