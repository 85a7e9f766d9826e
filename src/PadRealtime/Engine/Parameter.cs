using System.Globalization;
using PadRealtime.Storage;

namespace PadRealtime.Engine;

/// <summary>
/// One control of a processor: its declaration and its value. Command options, chain text, OSC addresses and the
/// reference page all derive from the declaration.
/// </summary>
public sealed class Parameter
{
    // NaN until it is set.
    private double _value = double.NaN, _press;

    /// <summary>Declares a number. <paramref name="initial"/> is its <see cref="Default"/>.</summary>
    public Parameter(string id, string name, string unit, double minimum, double maximum, double initial)
    {
        (Id, Name, Unit) = (id, name, unit);
        (Minimum, Maximum, Default) = (minimum, maximum, initial);
    }

    /// <summary>The name that programs use, the same in every release.</summary>
    public string Id { get; }

    /// <summary>The name that people read.</summary>
    public string Name { get; }

    /// <summary>The unit of the value; empty when it has none.</summary>
    public string Unit { get; }

    /// <summary>The low end of the range.</summary>
    public double Minimum { get; }

    /// <summary>The high end of the range.</summary>
    public double Maximum { get; }

    /// <summary>The value until another is set.</summary>
    public double Default { get; }

    /// <summary>What the parameter does, in a sentence.</summary>
    public string Description { get; init; } = "";

    /// <summary>Whether a change acts on a running processor. Otherwise it waits for the next Prepare.</summary>
    public bool IsLive { get; init; }

    /// <summary>The current value. Any thread may read or set it.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The parameter does not take that value.</exception>
    public double Value
    {
        get => Volatile.Read(ref _value) is not double.NaN and double value ? value : WhenUnset?.Invoke() ?? Default;
        set
        {
            if (!Accepts(value))
            {
                throw new ArgumentOutOfRangeException(nameof(value), value, $"{Id} takes {Range}.");
            }

            Volatile.Write(ref _value, value);
            if (value > 0)
            {
                Volatile.Write(ref _press, value);
            }
        }
    }

    /// <summary>The value as people write it: a number, or a word such as <c>auto</c>.</summary>
    /// <exception cref="ArgumentException">The parameter does not take that text.</exception>
    public string Text
    {
        get => Format(Value);
        set => Value = TryParse(value, out double parsed)
            ? parsed
            : throw new ArgumentException($"{Id} takes {Range}, not '{value}'.", nameof(value));
    }

    /// <summary>How long a live change takes to arrive.</summary>
    public double SmoothingMilliseconds { get; init; }

    /// <summary>For a parameter that follows others until it is set: its value until then.</summary>
    public Func<double>? WhenUnset { get; init; }

    /// <summary>Whether it takes whole numbers only.</summary>
    public bool IsInteger { get; init; }

    /// <summary>Whether it is a time on the input's clock. A plugin has no such clock, and uses automation.</summary>
    public bool IsMoment { get; init; }

    /// <summary>Whether it acts only while it is pressed, and so is not kept with the settings.</summary>
    public bool IsButton { get; init; }

    /// <summary>Whether the keywords are the only values.</summary>
    public bool IsChoice { get; init; }

    /// <summary>Words that stand for values, which may lie outside the range.</summary>
    public IReadOnlyList<(string Word, double Value)> Keywords { get; init; } = [];

    /// <summary>Whether it is either <c>off</c> or <c>on</c>.</summary>
    public bool IsSwitch => Keywords is [("off", _), ("on", _)];

    /// <summary>Whether the value is other than 0.</summary>
    public bool IsOn => Value != 0;

    /// <summary>The accepted values, worded to follow "takes": "2 to 2000 ms or auto".</summary>
    public string Range
    {
        get
        {
            string numbers = string.Create(
                CultureInfo.InvariantCulture,
                $"{(IsInteger ? "a whole number from " : "")}{Minimum} to {Maximum} {Unit}").TrimEnd();
            IEnumerable<string> words = Keywords.Select(keyword => keyword.Word);
            string[] all = [.. IsChoice ? words : words.Prepend(numbers)];
            return all.Length == 1 ? all[0] : $"{string.Join(", ", all[..^1])} or {all[^1]}";
        }
    }

    /// <summary>A number that may change while the sound runs, and takes so many milliseconds to arrive.</summary>
    public static Parameter Live(
        string id,
        string name,
        string unit,
        (double Minimum, double Maximum) range,
        double initial,
        string description,
        double smoothing = 0) =>
        new(id, name, unit, range.Minimum, range.Maximum, initial)
        {
            Description = description,
            IsLive = true,
            SmoothingMilliseconds = smoothing,
        };

    /// <summary>One of some words, whose values count from 0. The first is the default.</summary>
    public static Parameter Choice(string id, string name, string description, string[] words, bool isLive = false) =>
        new(id, name, "", 0, words.Length - 1, 0)
        {
            Description = description,
            IsChoice = true,
            IsInteger = true,
            IsLive = isLive,
            Keywords = [.. words.Select((word, index) => (word, (double)index))],
        };

    /// <summary>The seed of a random sound.</summary>
    public static Parameter Seed() => new("seed", "Seed", "", 0, int.MaxValue, 1)
    {
        Description = "The same seed gives the same sound.",
        IsInteger = true,
    };

    /// <summary>A button with a strength from 0 to 1, read by <see cref="TakePress"/>.</summary>
    public static Parameter Trigger(string description) =>
        new("trigger", "Trigger", "", 0, 1, 0) { Description = description, IsLive = true, IsButton = true };

    /// <summary>A parameter that is <c>off</c> (0) until it is set <c>on</c> (1).</summary>
    public static Parameter Switch(
        string id, string name, string description, double smoothing = 0, bool isLive = true, bool isButton = false) =>
        new(id, name, "", 0, 1, 0)
        {
            Description = description,
            IsChoice = true,
            IsInteger = true,
            IsLive = isLive,
            IsButton = isButton,
            SmoothingMilliseconds = smoothing,
            Keywords = [("off", 0), ("on", 1)],
        };

    /// <summary>Makes it as if it had never been set.</summary>
    public void Unset() => Volatile.Write(ref _value, double.NaN);

    /// <summary>Sets a meter from the audio thread: a reading outside the range shows as its end.</summary>
    public void Show(double reading) =>
        Volatile.Write(ref _value, reading > Minimum ? Math.Min(reading, Maximum) : Minimum);

    /// <summary>
    /// For a button: the last value above 0 that was set since the previous call, or 0. The same value counts each time
    /// it is set, and a quick release does not hide it.
    /// </summary>
    public double TakePress() => Interlocked.Exchange(ref _press, 0);

    internal bool Accepts(double value) =>
        (value >= Minimum && value <= Maximum && (!IsInteger || double.IsInteger(value))) || WordFor(value) is not null;

    /// <summary>Reads a value as <see cref="Text"/> does, without setting it.</summary>
    public bool TryParse(string text, out double value)
    {
        foreach ((string word, double meaning) in Keywords)
        {
            if (text.AsSpan().Trim().Equals(word, StringComparison.OrdinalIgnoreCase))
            {
                value = meaning;
                return true;
            }
        }

        // A keyword's number is not accepted as text: "0" must not quietly mean "auto".
        return Quantity.TryParse(text, Unit, out value) && Accepts(value) && WordFor(value) is null;
    }

    /// <summary>Writes a value as <see cref="Text"/> does.</summary>
    public string Format(double value) => WordFor(value) ?? value.ToString(CultureInfo.InvariantCulture);

    private string? WordFor(double value)
    {
        for (int i = 0; i < Keywords.Count; i++)
        {
            if (Keywords[i].Value == value)
            {
                return Keywords[i].Word;
            }
        }

        return null;
    }
}
