using PadRealtime.Plugins.Adapter;

namespace PadRealtime.Plugins.Ladspa;

/// <summary>LADSPA_PortRangeHint.</summary>
internal readonly record struct LadspaRange(int Hints, float Lower, float Upper)
{
    public const int Bounded = 0x3, Toggled = 0x4, Logarithmic = 0x10, Integer = 0x20;

    /// <summary>Defaults at none, one, two, three and four quarters of the range are this times 1 to 5.</summary>
    public const int AtQuarter = 0x40;

    public const int AtZero = 0x200, AtOne = 0x240;

    /// <summary>
    /// LADSPA can only put a default at 0, 1, 100, 440 or a quarter of the way along. Where that misses, the range is
    /// widened as little as will make it hit. Values past the true range act as its ends.
    /// </summary>
    public static LadspaRange Of(Control control)
    {
        double initial = control.Declaration.Default;
        if (control.Declaration.IsSwitch)
        {
            return new(Toggled | (initial == 0 ? AtZero : AtOne), 0, 1);
        }

        int hints = Bounded | (control.Declaration.IsInteger ? Integer : 0) | (control.IsLogarithmic ? Logarithmic : 0);
        if (initial is 0 or 1)
        {
            return new(hints | (initial == 0 ? AtZero : AtOne), (float)control.Minimum, (float)control.Maximum);
        }

        double Along(double value) => control.IsLogarithmic ? Math.Log(value) : value;
        float Back(double place) => (float)(control.IsLogarithmic ? Math.Exp(place) : place);
        double at = Along(initial), below = at - Along(control.Minimum), above = Along(control.Maximum) - at;

        // The length of a quarter, if the default is to have this many of them below it.
        double QuarterFor(int count) => Math.Max(below > 0 ? below / count : 0, above > 0 ? above / (4 - count) : 0);
        int best = Enumerable.Range(0, 5).MinBy(QuarterFor);
        double quarter = QuarterFor(best);
        return new(hints | (AtQuarter * (best + 1)), Back(at - (best * quarter)), Back(at + ((4 - best) * quarter)));
    }
}
