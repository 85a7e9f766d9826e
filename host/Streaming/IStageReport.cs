using PadRealtime.Host.Terminal;

namespace PadRealtime.Host.Streaming;

/// <summary>What one stage of a <see cref="Session"/> has to show and to say.</summary>
internal interface IStageReport
{
    /// <summary>Its meter, during a live run.</summary>
    IEnumerable<Line> Draw(int width) => [];

    /// <summary>The same in words, for a screen that is no terminal.</summary>
    string? Describe() => null;

    void WarnOfLosses(Screen screen)
    {
    }

    /// <summary>Says what it found, in lines that start with <paramref name="lead"/>.</summary>
    void Summarise(Screen screen, string lead)
    {
    }
}
