namespace PadRealtime.Host.Arrays;

/// <summary>An array for NumPy or MATLAB.</summary>
/// <param name="Name">Its variable's.</param>
/// <param name="Shape">Empty for a single number.</param>
/// <param name="Rows">Its values, last index fastest, in pieces of one type: float, double or string.</param>
internal sealed record NamedArray(string Name, int[] Shape, IReadOnlyList<Array> Rows)
{
    public static NamedArray Vector(string name, Array values) => new(name, [values.Length], [values]);

    public static NamedArray Number(string name, double value) => new(name, [], [new[] { value }]);

    /// <summary>The characters in its longest text.</summary>
    public int TextWidth => Rows.SelectMany(row => (string[])row).Select(text => text.Length).Append(1).Max();
}
