using PadRealtime.Numerics;
using static PadRealtime.Envelopes.GpPad.Bumps;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Envelopes.GpPad;

/// <summary>
/// The GP-PAD posterior (Turner 2010, section 3.2) over a sliding window: the envelope is softplus(x), and x has a
/// squared-exponential prior. Cells inside the window are linearised afresh at each Newton step. A cell that leaves it
/// is folded into the prior at its last linearisation, so the window has no left edge. Time is in time-scales.
/// </summary>
/// <param name="mean">The prior mean of x.</param>
internal sealed class SlidingMap(float mean)
{
    private const int MostCells = 64;
    private const int MostBumps = 72;

    /// <summary>
    /// More samples than this in a cell would take the Hessian past what single precision can factorise.
    /// </summary>
    private const float MostSamples = 4000;

    private readonly BandedSystem _prior = new(MostBumps), _posterior = new(MostBumps);
    private readonly AlignedArray<Floats> _weights = new(MostBumps), _scratch = new(MostBumps + Reach);
    private readonly Cell[] _cells = new Cell[MostCells];
    private long _oldestCell, _cellsAdded, _firstBump = First(0), _foldedEnd;

    public void Reset()
    {
        _prior.Clear();
        (_oldestCell, _cellsAdded, _firstBump, _foldedEnd) = (0, 0, First(0), 0);
    }

    /// <summary>Starts a new cell, the newest, for <see cref="SetNewest"/> to fill.</summary>
    public void Open()
    {
        if (_cellsAdded - _oldestCell == MostCells)
        {
            FoldOldest();
        }

        _cellsAdded++;
    }

    /// <summary>Says what the newest cell holds so far, and where its centre is.</summary>
    public void SetNewest(double time, in Observation data)
    {
        ref Cell cell = ref CellAt(_cellsAdded - 1);
        (cell.Time, cell.FirstBump) = (time, First(time));
        cell.Data = new Observation(data.Power, Min(data.Count, All(MostSamples)), data.Noise);
        Evaluate(time, cell.Heights);
    }

    /// <summary>Adds the bumps that reach up to <paramref name="time"/>, with this prior variance for x.</summary>
    public void ExtendTo(double time, Floats variance)
    {
        while (_firstBump + _prior.Size < First(time) + Reach)
        {
            while (_prior.Size == MostBumps)
            {
                FoldOldest();
            }

            _weights[_prior.Size] = Floats.Zero;
            _prior.Append(Floats.One / variance);
        }
    }

    /// <summary>Slides the window, keeping the last cell before <paramref name="time"/> and all after it.</summary>
    public void SlideTo(double time)
    {
        while (_cellsAdded - _oldestCell > 1 && CellAt(_oldestCell + 1).Time < time)
        {
            FoldOldest();
        }
    }

    /// <summary>Takes one Newton step towards the MAP, from wherever the last one ended.</summary>
    public void Improve()
    {
        // Separate passes, so that the processor can overlap one cell's long chain of divisions with the next's.
        for (long i = _oldestCell; i < _cellsAdded; i++)
        {
            Locate(ref CellAt(i));
        }

        for (long i = _oldestCell; i < _cellsAdded; i++)
        {
            ref Cell cell = ref CellAt(i);
            SoftplusLikelihood.Expand(cell.Data, cell.X, out cell.Gradient, out cell.Precision);
        }

        _posterior.CopyFrom(_prior);
        for (long i = _oldestCell; i < _cellsAdded; i++)
        {
            AddTo(_posterior, CellAt(i));
        }

        _posterior.Solve(_scratch.Span);
        _prior.Recentre(_scratch.Span, coupled: (int)(_foldedEnd - _firstBump));
        for (int i = 0; i < _prior.Size; i++)
        {
            _weights[i] += _scratch[i];
        }
    }

    /// <summary>
    /// After <see cref="Improve"/>: x, its slope and its Laplace variance, in each lane at its own offset (zero or
    /// more) from <paramref name="time"/>.
    /// </summary>
    public (Floats Value, Floats Slope, Floats Variance) At(double time, Floats offsets)
    {
        int first = (int)Math.Max(0, First(time) - _firstBump);
        Floats distance = offsets + All((float)(time - ((_firstBump + first) * (double)Spacing)));
        Floats value = All(mean), slope = Floats.Zero;
        for (int i = first; i < _prior.Size; i++, distance -= All(Spacing))
        {
            Mask reaches = Vector.LessThan(Vector.Abs(distance), All(Spacing * Reach / 2));
            Floats height = _scratch[i] = Where(reaches, Exp(-distance * distance) * Height);
            value = MulAdd(height, _weights[i], value);
            slope = MulAdd(height * distance, _weights[i], slope);
        }

        return (value, slope * -2, _posterior.Variance(first, _scratch.Span));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Cell CellAt(long index) => ref _cells[index & (MostCells - 1)];

    private void FoldOldest()
    {
        ref Cell folded = ref CellAt(_oldestCell++);
        Locate(ref folded);
        SoftplusLikelihood.Expand(folded.Data, folded.X, out folded.Gradient, out folded.Precision);
        AddTo(_prior, folded);
        _foldedEnd = folded.FirstBump + Reach;
        for (; _firstBump < CellAt(_oldestCell).FirstBump; _firstBump++)
        {
            _prior.MarginaliseFirst();
            _weights.AsSpan(1, _prior.Size).CopyTo(_weights.Span);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Locate(ref Cell cell)
    {
        ReadOnlySpan<Floats> weights = _weights.AsSpan((int)(cell.FirstBump - _firstBump), Reach);
        Floats even = All(mean), odd = Floats.Zero;
        for (int i = 0; i < Reach; i += 2)
        {
            even = MulAdd(cell.Heights[i], weights[i], even);
            odd = MulAdd(cell.Heights[i + 1], weights[i + 1], odd);
        }

        cell.X = even + odd;
    }

    private void AddTo(BandedSystem system, in Cell cell) =>
        system.Observe((int)(cell.FirstBump - _firstBump), cell.Heights, cell.Gradient, cell.Precision);

    /// <summary>Consecutive hops, pooled.</summary>
    private struct Cell
    {
        public Observation Data;
        public double Time;
        public long FirstBump;
        public Row Heights;

        /// <summary>Where the likelihood was last expanded, and its expansion there.</summary>
        public Floats X, Gradient, Precision;
    }
}
