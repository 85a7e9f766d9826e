using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Envelopes;

/// <summary>The last few hops' estimates as amplitudes, to be read at any moment between the hops' centres.</summary>
internal sealed class EnvelopeHistory(TrackerLayout layout)
{
    private const int Hops = 4;

    private readonly Amplitudes[] _estimates = new Amplitudes[Hops * layout.Groups];
    private readonly int _groups = layout.Groups;
    private long _newest;

    public void Reset()
    {
        Array.Clear(_estimates);
        _newest = -1;
    }

    /// <summary>Makes room for the next hop, whose groups are then each given to <see cref="Set"/>.</summary>
    public void Advance() => _newest++;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int group, in LogEnvelope estimate, bool silent) =>
        _estimates[Index(_newest, group)] = silent
            ? default
            : new Amplitudes(Amplitude(estimate.Centre), Amplitude(estimate.Lower), Amplitude(estimate.Upper));

    /// <summary>The envelope of the newest hop that has one; 0 until then.</summary>
    public Floats Newest(int group) => _estimates[Index(_newest, group)].Envelope;

    /// <summary>The estimates at a frame. Past the newest hop, as with the shortest lags, that hop is held.</summary>
    public Amplitudes At(double frame, int group)
    {
        double position = Math.Max(0, Math.Min(((frame + 0.5) / layout.Hop) - 0.5, _newest));
        long before = (long)position;
        ref readonly Amplitudes from = ref _estimates[Index(before, group)];
        ref readonly Amplitudes to = ref _estimates[Index(before + 1, group)];
        float t = (float)(position - before), s = 1 - t;
        return new Amplitudes(
            (from.Envelope * s) + (to.Envelope * t),
            (from.Lower * s) + (to.Lower * t),
            (from.Upper * s) + (to.Upper * t));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Amplitude(Floats log) => Exp(Clamp(log, -30, 30));

    private int Index(long hop, int group) => ((int)(hop & (Hops - 1)) * _groups) + group;

    internal readonly struct Amplitudes(Floats envelope, Floats lower, Floats upper)
    {
        public readonly Floats Envelope = envelope, Lower = lower, Upper = upper;
    }
}
