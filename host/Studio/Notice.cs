using System.Diagnostics;

namespace PadRealtime.Host.Studio;

/// <summary>Something for every page to show that no request is the answer to, such as a lost microphone.</summary>
internal sealed class Notice(string text, bool isWarning)
{
    private readonly long _madeAt = Stopwatch.GetTimestamp();

    public string Text => text;

    public bool IsWarning => isWarning;

    /// <summary>Whether a page that opens now need not be told.</summary>
    public bool IsOld => Stopwatch.GetElapsedTime(_madeAt) > TimeSpan.FromSeconds(20);
}
