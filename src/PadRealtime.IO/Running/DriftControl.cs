namespace PadRealtime.IO.Running;

/// <summary>
/// Holds the delay of a queue between two clocks. It steers the least that the queue held over the last half second,
/// since that is what stands between the speaker and silence, however much the callbacks bunch. Times are in seconds.
/// </summary>
/// <param name="period">What the speaker takes at a time.</param>
/// <param name="burst">What the microphone's side gives at a time.</param>
internal sealed class DriftControl(double period, double burst)
{
    /// <summary>Slow, so that pitch barely moves. Drift of 200 ppm then offsets the queue by 4 ms.</summary>
    private const double TimeConstant = 20;

    /// <summary>3.5 cents.</summary>
    private const double LargestTrim = 0.002;

    /// <summary>Trimming would take too long over a larger surplus, so it is skipped.</summary>
    private const double LargestSurplus = 0.02;

    private const double LargestAllowance = 0.1;
    private const double AllowanceTimeConstant = 60;

    // Each time the callbacks of the two clocks slide past each other, the queue steps by up to a period.
    private readonly double _leastMargin = period + 0.008;
    private readonly double _window = Math.Max(0.5, 3 * burst);

    // More margin for a machine that has shown that it needs it.
    private double _allowance;
    private double _least = double.MaxValue;
    private double _elapsed;

    /// <summary>How much faster than nominal to read the queue.</summary>
    public double Trim { get; private set; }

    /// <summary>What the queue should hold before playing starts or resumes.</summary>
    public double StartingLevel => Margin + period + burst;

    private double Margin => _leastMargin + _allowance;

    /// <summary>Notes what is left in the queue after a callback, and returns how much of it to skip.</summary>
    public double Observe(double level, double played)
    {
        _least = Math.Min(_least, level);
        _elapsed += played;
        if (_elapsed < _window)
        {
            return 0;
        }

        _allowance *= 1 - (_elapsed / AllowanceTimeConstant);
        double surplus = _least - Margin;
        (_least, _elapsed) = (double.MaxValue, 0);
        if (surplus > LargestSurplus + period)
        {
            return surplus;
        }

        // Half-way there each window, so that the pitch does not step when the queue does.
        Trim += (Math.Clamp(surplus / TimeConstant, -LargestTrim, LargestTrim) - Trim) / 2;
        return 0;
    }

    public void NoteUnderrun()
    {
        _allowance = Math.Min(_allowance + (Margin / 2), LargestAllowance);
        (_least, _elapsed) = (double.MaxValue, 0);
    }
}
