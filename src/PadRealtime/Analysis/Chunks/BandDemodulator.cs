using PadRealtime.Analysis.White;
using PadRealtime.Threading;

namespace PadRealtime.Analysis.Chunks;

/// <summary>Demodulates stretches of one band, all with the same parameters, and gathers what they show.</summary>
/// <param name="sound">The recording.</param>
/// <param name="band">Which band.</param>
/// <param name="settings">Its noise is that of the whole spectrum.</param>
/// <param name="mostFrames">The longest stretch that fits in memory.</param>
internal sealed class BandDemodulator(Subbands sound, int band, Demodulator settings, int mostFrames)
{
    /// <summary>A long recording's parameters are learnt from this many excerpts.</summary>
    private const int Excerpts = 8;

    /// <summary>Sound this many time-scales away says nothing more about an envelope.</summary>
    private const double ContextTimescales = 8;

    private Demodulator _settings = settings with { NoiseRms = settings.NoiseRms * sound.NoiseGain(band) };
    private double _energy;
    private long _samples;

    /// <summary>Null before they are learnt, and for a method that has none.</summary>
    public DemodulationParameters? Parameters { get; private set; }

    public MeanSpectrum CarrierSpectrum { get; } = new();

    public MeanSpectrum ModulatorSpectrum { get; } = new();

    /// <summary>The RMS of all that has been demodulated.</summary>
    public double Level => Math.Sqrt(_energy / Math.Max(1, _samples));

    private WhitePad WhiteModel => _settings.Method == DemodulationMethod.SPad ? WhitePad.Simple : WhitePad.Smooth;

    /// <summary>Learns from the whole band if it fits, and else from excerpts, one of which is the loudest.</summary>
    public void Learn(ProgressScope scope)
    {
        if (_settings.Method != DemodulationMethod.Hilbert && _settings.Parameters is not { CarrierVariance: > 0 })
        {
            float[] samples = sound.Frames <= mostFrames ? sound.Read(band, 0, (int)sound.Frames) : ReadExcerpts();
            Parameters = !IsEnough(samples) ? null
                : _settings.HasColouredCarrier ? _settings.Demodulate(samples, sound.Format, scope).Parameters
                : WhiteModel.Learn(new Sound(samples, sound.Format), _settings, scope);
            _settings = _settings with { Parameters = Parameters };
        }
    }

    /// <summary>Demodulates some frames, with enough on each side that the result is that of the whole.</summary>
    public Stretch Demodulate(long start, long end, ProgressScope scope)
    {
        double timescale = (_settings.TimescaleMs ?? _settings.Parameters?.TimescaleMs ?? 0) / 1000;
        long context = (long)Math.Min(
            Math.Max(0.25, ContextTimescales * timescale) * sound.Format.SampleRate, (mostFrames - (end - start)) / 2);
        long first = Math.Max(0, start - context);
        float[] samples = sound.Read(band, first, (int)(Math.Min(sound.Frames, end + context) - first));
        EnvelopeEstimate estimate = IsEnough(samples) ? _settings.Demodulate(samples, sound.Format, scope) : Prior();

        Parameters = Parameters is { CarrierVariance: > 0 } ? Parameters : estimate.Parameters ?? Parameters;
        CarrierSpectrum.Add(estimate.CarrierSpectrum, end - start);
        ModulatorSpectrum.Add(estimate.ModulatorSpectrum, end - start);
        int channels = sound.Format.Channels;
        foreach (float sample in samples.AsSpan((int)(start - first) * channels, (int)(end - start) * channels))
        {
            _energy += float.IsNaN(sample) ? 0 : sample * sample;
            _samples += float.IsNaN(sample) ? 0 : 1;
        }

        return new Stretch(first, samples, estimate);
    }

    private bool IsEnough(float[] samples) =>
        samples.Length - samples.AsSpan().Count(float.NaN) >= Demodulator.FewestFrames * sound.Format.Channels;

    /// <summary>All that is known deep inside a gap.</summary>
    private EnvelopeEstimate Prior()
    {
        return new EnvelopeEstimate(sound.Format.SampleRate, 1, 1, Quantile(0), Quantile(-1.96), Quantile(1.96));

        float[] Quantile(double z) => _settings is { HasInterval: true, Parameters: { } p }
            ? [(float)(Math.Sqrt(p.CarrierVariance) * WhiteModel.Link.Apply(p.Mean + (z * Math.Sqrt(p.Variance))))]
            : [0];
    }

    /// <summary>The end of each is marked as missing, so that a join does not look like a sudden change.</summary>
    private float[] ReadExcerpts()
    {
        int frames = mostFrames / Excerpts, length = frames * sound.Format.Channels;
        float[] samples = new float[Excerpts * length];
        for (int i = 0; i < Excerpts; i++)
        {
            long section = sound.Frames / Excerpts, start = i * section;
            long middle = sound.LoudestFrame / section == i ? sound.LoudestFrame : start + (section / 2);
            long first = Math.Clamp(middle - (frames / 2), start, start + section - frames);
            sound.Read(band, first, frames).CopyTo(samples, i * length);
            samples.AsSpan(i * length, length)[^(length / 16)..].Fill(float.NaN);
        }

        return samples;
    }

    /// <summary>A band's samples from some frame on, and their envelope.</summary>
    internal readonly record struct Stretch(long FirstFrame, float[] Samples, EnvelopeEstimate Estimate);
}
