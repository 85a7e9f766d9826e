namespace PadRealtime.Design.Spikes;

/// <summary>
/// For each cell of time, a bound on one group's correlations with the residual. A change to the residual only raises
/// bounds, and a cell is scanned again when its bound is the highest of all, which spares most of them.
/// </summary>
internal sealed class PeakMap
{
    private const int FewestFrames = 128;

    private readonly float[] _residual, _bounds;
    private readonly AtomGroup.Peak?[] _peaks;
    private readonly int _cellFrames;
    private int _top;

    public PeakMap(AtomGroup group, float[] residual)
    {
        (Group, _residual) = (group, residual);

        // A scan runs in over one reach, and the highest bound is found by looking at every cell.
        _cellFrames = Math.Max(Math.Max(FewestFrames, group.Reach), (int)Math.Sqrt(residual.Length / 4.0));
        _bounds = new float[((residual.Length - 1) / _cellFrames) + 1];
        _peaks = new AtomGroup.Peak?[_bounds.Length];
        for (int cell = 0; cell < _bounds.Length; cell++)
        {
            Scan(cell);
        }

        FindTop();
    }

    public AtomGroup Group { get; }

    /// <summary>No correlation is larger.</summary>
    public float Bound => _bounds[_top];

    /// <summary>The correlation that reaches <see cref="Bound"/>, or null when the bound is only a bound.</summary>
    public AtomGroup.Peak? Peak => _peaks[_top];

    /// <summary>Replaces the highest bound with the truth.</summary>
    public void Tighten()
    {
        Scan(_top);
        FindTop();
    }

    /// <summary>Allows for a change to some frames, which moves no correlation by more than an amount.</summary>
    public void Loosen(int from, int to, float amount)
    {
        for (int cell = Math.Max(0, from - Group.Reach) / _cellFrames; cell <= (to - 1) / _cellFrames; cell++)
        {
            (_bounds[cell], _peaks[cell]) = (_bounds[cell] + amount, null);
            _top = _bounds[cell] > Bound ? cell : _top;
        }
    }

    private void Scan(int cell)
    {
        AtomGroup.Peak peak = Group.Scan(_residual, cell * _cellFrames, (cell + 1) * _cellFrames);
        (_bounds[cell], _peaks[cell]) = (peak.Size, peak);
    }

    private void FindTop()
    {
        float highest = -1;
        for (int cell = 0; cell < _bounds.Length; cell++)
        {
            if (_bounds[cell] > highest)
            {
                (highest, _top) = (_bounds[cell], cell);
            }
        }
    }
}
