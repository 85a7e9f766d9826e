namespace PadRealtime.Envelopes;

/// <summary>Turns a side chain's envelope into a gain, once a hop.</summary>
internal sealed class KeyGain
{
    /// <summary>In milliseconds. The key is followed this far ahead of the sound, so that a duck is in time.</summary>
    private const double Lead = 8, Attack = 3;

    private readonly TrackerLayout _layout;
    private readonly EnvelopeInference _inference;

    /// <summary>The dB by which the key is over the threshold, and by which the gain is down.</summary>
    private double _excess, _cut;

    public KeyGain(TrackerLayout sound, double lag, double timescale, double glide)
    {
        _layout = new TrackerLayout(sound.Format, bands: 1, Math.Max(0, lag - Lead));
        _inference = new EnvelopeInference(_layout, gpPad: false, timescale, glide);
        Hop = new float[_layout.Hop * _layout.Format.Channels];
    }

    /// <summary>Where a hop of the key is collected.</summary>
    public float[] Hop { get; }

    /// <summary>The gain, as a factor.</summary>
    public double Factor => Math.Exp(_cut * (-Math.Log(10) / 20));

    /// <summary>Starts again, with the gain down by some decibels.</summary>
    public void Reset(double timescale, double cut)
    {
        _inference.Reset(timescale);
        (_excess, _cut) = (0, cut);
    }

    /// <param name="timescale">In milliseconds.</param>
    /// <param name="ducks">Whether the key turns the sound down, or else lets it through.</param>
    /// <param name="threshold">The key's level at which that starts, in dB.</param>
    /// <param name="amount">The deepest cut, in dB.</param>
    /// <param name="release">The time constant of the return, in milliseconds.</param>
    public void Step(double timescale, bool ducks, double threshold, double amount, double release)
    {
        _inference.Step(Hop, timescale, noiseRms: 0);
        double excess = Math.Clamp((20 * Math.Log10(_inference.History.Newest(0)[0])) - threshold, 0, amount);
        _excess = excess > _excess ? excess : Glide(_excess, excess, release);
        _cut = Glide(_cut, ducks ? _excess : Math.Max(0, amount - _excess), Attack);
    }

    private double Glide(double from, double to, double milliseconds) =>
        Math.Abs(from - to) < 1e-4 ? to : to + ((from - to) * Math.Exp(-1 / _layout.HopsIn(milliseconds)));
}
