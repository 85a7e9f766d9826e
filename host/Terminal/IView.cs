namespace PadRealtime.Host.Terminal;

/// <summary>Something that changes while the user watches. Both methods run on the screen's thread.</summary>
internal interface IView
{
    /// <summary>The picture now, for a terminal of this width.</summary>
    IEnumerable<Line> Draw(int width);

    /// <summary>The state now as one plain line, for a log.</summary>
    string Describe();
}
