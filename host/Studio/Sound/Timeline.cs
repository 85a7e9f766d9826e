using PadRealtime.Chains;

namespace PadRealtime.Host.Studio.Sound;

/// <summary>A dropped sound, with where it plays from and what repeats. For one thread at a time.</summary>
/// <param name="file">Is taken over.</param>
internal sealed class Timeline(SoundFile file) : IDisposable
{
    public SoundFile File => file;

    /// <summary>Where Play starts, in seconds: the last place that was sought.</summary>
    public double Cue { get; private set; }

    /// <summary>Null for the whole sound.</summary>
    public Gap? Loop { get; private set; }

    public Gap Repeated => Loop ?? file.Whole;

    /// <summary>A place outside the loop ends the loop, since it could not be heard otherwise.</summary>
    public void Seek(double seconds)
    {
        Cue = seconds >= file.Whole.End ? 0 : Math.Max(0, seconds);
        Loop = IsRepeated(Cue) ? Loop : null;
    }

    public void Repeat(Gap? loop)
    {
        Loop = loop is { } stretch ? file.Within(stretch) : null;
        Cue = Loop?.Start ?? Cue;
    }

    public void Dispose() => file.Dispose();

    private bool IsRepeated(double seconds) => seconds >= Repeated.Start && seconds < Repeated.End;
}
