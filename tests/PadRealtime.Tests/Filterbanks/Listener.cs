using PadRealtime.Filterbanks;

namespace PadRealtime.Tests.Filterbanks;

/// <summary>Something that a <see cref="Listener"/> can hear: carriers that share a modulator of their own.</summary>
/// <param name="Timescale">The modulator's, in ms.</param>
/// <param name="Offset">The mean before the softplus. The lower it is, the less the source is expected.</param>
/// <param name="Bandwidth">Each carrier's, in Hz.</param>
/// <param name="Centres">The carriers' frequencies, in Hz.</param>
internal sealed record Source(double Timescale, double Offset, double Bandwidth, params double[] Centres);

/// <summary>
/// The M-PAD of Turner 2010, 6.2, in the thesis's Hz and ms. A sample stands for a millisecond, so the library, whose
/// lowest rate is 8 kHz, sees everything eight times as fast.
/// </summary>
internal sealed class Listener
{
    public const int Rate = 1000;

    private const int Speed = 8;

    /// <summary>What goes into the softplus of a source that starts out sounding.</summary>
    private const double Sounding = -1;

    private readonly Source[] _sources, _owners;
    private readonly double _noise;
    private readonly ModulatedBank _model;

    /// <param name="noise">The RMS of the white noise that the ear adds.</param>
    /// <param name="sources">All that it can hear.</param>
    public Listener(double noise, params Source[] sources)
    {
        (_noise, _sources) = (noise, sources);
        _owners = [.. sources.SelectMany(source => source.Centres.Select(_ => source))];
        IEnumerable<BankBand> bands = sources.SelectMany(source =>
            source.Centres.Select(centre => new BankBand(Speed * centre, Speed * source.Bandwidth, Variance: 1)));
        _model = new ModulatedBank(
            ProbabilisticBank.Phasors(Speed * Rate, bands, noise * noise),
            _owners.Select(owner => owner.Offset),
            sources.Select(source =>
                new Modulator(source.Timescale / Speed, _owners.Select(owner => owner == source ? 1.0 : 0))));
    }

    /// <summary>
    /// Each source's most probable envelope. Whatever the sound, the search starts from every set of up to two sources
    /// sounding throughout, and the posterior chooses.
    /// </summary>
    public double[][] Hear(float[] sound, Random random)
    {
        double[][] starts = [.. Enumerable.Range(0, 1 << _sources.Length).Where(set => int.PopCount(set) <= 2)
            .Select(set => _sources.Select((source, s) => ((set >> s) & 1) * (Sounding - source.Offset)).ToArray())];
        Demodulation heard = _model.InferFrom(starts, sound.Plus(White(sound.Length, random.Next(), _noise)));
        return [.. _sources.Select(source => heard.Envelope(Array.IndexOf(_owners, source)))];
    }
}
