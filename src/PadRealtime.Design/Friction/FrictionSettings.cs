using PadRealtime.Engine;
using PadRealtime.Storage;
using static System.FormattableString;

namespace PadRealtime.Design.Friction;

/// <summary>One friction sound: a value for each of <see cref="FrictionPlayer.Physical"/>.</summary>
public sealed class FrictionSettings
{
    private readonly double[] _values;

    private FrictionSettings(IEnumerable<double> values)
    {
        _values = [.. values];
        Positions = [.. _values.Select((value, knob) => Knobs.ToPosition((Knob)knob, value))];
    }

    internal double[] Positions { get; }

    internal double this[Knob knob] => _values[(int)knob];

    internal static FrictionSettings At(double[] positions) =>
        new(positions.Select((position, knob) => Knobs.ToValue((Knob)knob, position)));

    /// <summary>Reads an object of names and values. A knob that it leaves out has its default.</summary>
    /// <exception cref="FormatException">The message names the field, and what it could be.</exception>
    internal static FrictionSettings Read(JsonField parameters)
    {
        Parameter[] knobs = Knobs.Declare();
        foreach ((string name, JsonField value) in parameters.Members())
        {
            Parameter knob = Array.Find(knobs, knob => knob.Id == name) ?? throw new FormatException(
                $"there is no parameter '{name}'; the parameters are {string.Join(", ", Knobs.Ids)}");
            knob.Value = value.Double(knob.Minimum, knob.Maximum);
        }

        return new(knobs.Select(knob => knob.Value));
    }

    /// <summary>A JSON object's members.</summary>
    internal IEnumerable<string> Write() => Knobs.Ids.Zip(_values, (id, value) => Invariant($"\"{id}\": {value:G8}"));

    /// <summary>Sets a player's parameters, and returns it.</summary>
    public FrictionPlayer ApplyTo(FrictionPlayer player)
    {
        foreach (Knob knob in Enum.GetValues<Knob>())
        {
            player[knob].Value = this[knob];
        }

        return player;
    }
}
