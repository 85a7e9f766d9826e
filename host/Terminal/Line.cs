namespace PadRealtime.Host.Terminal;

/// <summary>The part that a piece of text plays. <see cref="Painter"/> chooses its colour.</summary>
internal enum TextStyle
{
    Plain,
    Strong,
    Faint,
    Signal,
    Interval,
    Alarm,
}

/// <summary>One line of a view. Its text is only ever text, never markup.</summary>
internal sealed class Line
{
    private readonly List<(string Text, TextStyle TextStyle)> _pieces = [];

    public IReadOnlyList<(string Text, TextStyle TextStyle)> Pieces => _pieces;

    public Line Add(string text, TextStyle ink = TextStyle.Plain)
    {
        _pieces.Add((Wording.Printable(text), ink));
        return this;
    }

    /// <summary>A progress bar, if there is room for one.</summary>
    public Line AddBar(double share, int cells)
    {
        const int ShortestBar = 8;
        int done = (int)(cells * Math.Min(1, share));
        return cells < ShortestBar
            ? this
            : Add(new string('━', done), TextStyle.Signal).Add(new string('─', cells - done), TextStyle.Faint);
    }
}
