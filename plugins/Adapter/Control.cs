using System.Globalization;
using PadRealtime.Engine;
using PadRealtime.Storage;

namespace PadRealtime.Plugins.Adapter;

/// <summary>A parameter's declaration in the terms that hosts use: a number for an id, a knob's travel, text.</summary>
public sealed class Control(Parameter declaration)
{
    /// <summary>Hosts draw a step for each whole number, and ports hold only single precision.</summary>
    private const int MostSteps = 9999;

    public Parameter Declaration => declaration;

    public string Id => declaration.Id;

    /// <summary>The id in CLAP and VST3, which keeps the top bit for the host.</summary>
    public uint Number { get; } = Checksum.Of(declaration.Id) >> 1;

    public double Minimum => declaration.Minimum;

    public double Maximum { get; } = Math.Min(declaration.Maximum, declaration.IsInteger ? MostSteps : double.MaxValue);

    public bool IsMeter { get; init; }

    /// <summary>Whether it does nothing in a format that has no events.</summary>
    public bool IsMidi { get; init; }

    /// <summary>For a list of textures: the id of the slot that it fills.</summary>
    public string? Slot { get; init; }

    public bool IsBypass => Id == Plugin.BypassId;

    public bool IsLogarithmic => Minimum > 0 && Maximum >= 20 * Minimum && !declaration.IsInteger;

    /// <summary>
    /// The nearest value that the parameter takes. It is rounded to seven figures, so that a value which has been
    /// through a host's single precision is again the one that the user typed.
    /// </summary>
    public double Fit(double value)
    {
        value = double.IsNaN(value) ? declaration.Default : Math.Clamp(value, Minimum, Maximum);
        return declaration.IsInteger ? Math.Round(value) : Math.Clamp((double)(decimal)(float)value, Minimum, Maximum);
    }

    /// <summary>A value as a knob's position, from 0 to 1.</summary>
    public double ToPosition(double value) => IsLogarithmic
        ? Math.Log(Fit(value) / Minimum) / Math.Log(Maximum / Minimum)
        : (Fit(value) - Minimum) / (Maximum - Minimum);

    /// <summary>Steps share the travel equally, as VST3 requires.</summary>
    public double FromPosition(double position) => Fit(
        IsLogarithmic ? Minimum * Math.Pow(Maximum / Minimum, position)
        : declaration.IsInteger ? Minimum + Math.Floor(position * (Maximum - Minimum + 1))
        : double.Lerp(Minimum, Maximum, position));

    /// <summary>The value without its unit.</summary>
    public string Format(double value) => declaration.IsChoice
        ? declaration.Format(Fit(value))
        : (Math.Round(Fit(value), Maximum - Minimum > 20 ? 1 : 3) + 0).ToString(CultureInfo.InvariantCulture);

    /// <summary>
    /// Reads what people type: a word, or a number with or without its unit and with either decimal mark.
    /// </summary>
    public double? Parse(string text) =>
        declaration.TryParse(text, out double value) || Quantity.TryParse(text, declaration.Unit, out value)
            ? Fit(value)
            : null;
}
