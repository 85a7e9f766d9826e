using PadRealtime.Numerics;
using PadRealtime.Spectral;
using static PadRealtime.Numerics.Spans;

namespace PadRealtime.Repair;

/// <summary>
/// The posterior mean of a window's damaged samples under a <see cref="DenseBank"/>: the values x that minimise xᵀQx,
/// where Q is its precision. One run's block of Q is Toeplitz, and is solved directly. Conjugate gradients, with those
/// solves as the preconditioner, settle what several runs owe to each other.
/// </summary>
internal sealed class GapSolver(DenseBank bank, int largestSize)
{
    private const int MostSteps = 40;

    /// <summary>The log-probability, in nats for each unknown sample, that is not worth another step.</summary>
    private const double Tolerance = 1e-7;

    private readonly Levinson _levinson = new(largestSize / 2);
    private readonly AlignedArray<double> _ring = new(largestSize);

    // These hold the unknown samples only, side by side.
    private readonly int[] _places = new int[largestSize];
    private readonly double[] _gradient = new double[largestSize], _direction = new double[largestSize];
    private readonly double[] _scratch = new double[largestSize];

    /// <summary>Replaces the damaged samples, starting from the values that they have.</summary>
    public void Solve(Span<double> window, ReadOnlySpan<Damage> marks)
    {
        int count = 0;
        for (int i = 0; i < marks.Length; i++)
        {
            _places[count] = i;
            count += marks[i] == Damage.None ? 0 : 1;
        }

        ReadOnlySpan<int> places = _places.AsSpan(0, count);
        Span<double> ring = _ring.AsSpan(0, bank.Size), gradient = _gradient.AsSpan(0, count);
        Span<double> direction = _direction.AsSpan(0, count), scratch = _scratch.AsSpan(0, count);
        window.CopyTo(ring);
        ring[window.Length..].Clear();

        // The bank would take a cut edge for a very loud event.
        Tapers.FadeEnds(ring[..window.Length], window.Length / 16);
        ApplyPrecision(ring, places, gradient);
        direction.Clear();
        bool isOneRun = count > 0 && places[^1] - places[0] < count;
        double previous = double.PositiveInfinity;
        for (int step = 0; step < MostSteps; step++)
        {
            SolveEachRun(places, gradient, scratch);
            double remaining = Dot(gradient, scratch);
            if (!(remaining > Tolerance * count))
            {
                break;
            }

            AddScaled(scratch, remaining / previous, direction);
            scratch.CopyTo(direction);
            previous = remaining;
            if (isOneRun)
            {
                Move(window, places, -1);
                break;
            }

            ring.Clear();
            Move(ring, places, 1);
            ApplyPrecision(ring, places, scratch);
            double length = -remaining / Dot(direction, scratch);
            Move(window, places, length);
            AddScaled(gradient, length, scratch);
        }
    }

    /// <summary>The posterior variance in the middle of a lone gap, as a share of the prior's.</summary>
    public double Doubt(int gapLength)
    {
        Span<double> middle = _gradient.AsSpan(0, gapLength), covariance = _scratch.AsSpan(0, gapLength);
        middle.Clear();
        middle[gapLength / 2] = 1;
        _levinson.Solve(bank.Precision[..gapLength], middle, covariance);
        return covariance[gapLength / 2] / bank.Variance;
    }

    private void Move(Span<double> samples, ReadOnlySpan<int> places, double length)
    {
        for (int i = 0; i < places.Length; i++)
        {
            samples[places[i]] += length * _direction[i];
        }
    }

    private void ApplyPrecision(Span<double> ring, ReadOnlySpan<int> places, Span<double> result)
    {
        bank.ApplyPrecision(ring);
        for (int i = 0; i < places.Length; i++)
        {
            result[i] = ring[places[i]];
        }
    }

    private void SolveEachRun(ReadOnlySpan<int> places, ReadOnlySpan<double> gradient, Span<double> solution)
    {
        for (int start = 0, end = 1; start < places.Length; end++)
        {
            if (end == places.Length || places[end] != places[end - 1] + 1 || end - start == bank.Precision.Length)
            {
                _levinson.Solve(bank.Precision[..(end - start)], gradient[start..end], solution[start..end]);
                start = end;
            }
        }
    }
}
