using PadRealtime.Numerics;
using PadRealtime.StateSpace;

namespace PadRealtime.Filterbanks;

/// <summary>A sound as the bands of a <see cref="ProbabilisticBank"/>. Each view is a new array, by sample.</summary>
public sealed class BankAnalysis
{
    private readonly ProbabilisticBank _bank;
    private readonly double[] _real, _imaginary, _signal;

    internal BankAnalysis(ProbabilisticBank bank, ForwardPass pass, (double[] U, double[] V) states)
    {
        (_bank, LogLikelihood, (_real, _imaginary)) = (bank, pass.LogLikelihood, states);
        _signal = new double[pass.Length];
        for (int t = 0; t < _signal.Length; t++)
        {
            _signal[t] = Spans.Dot(pass.WeightsAt(t), _real.AsSpan(t * bank.Bands.Count));
        }
    }

    /// <summary>The log-probability of the samples that were present, in nats, with the bands integrated out.</summary>
    public double LogLikelihood { get; }

    /// <summary>The sum of the bands: the sound without its noise, and with its missing samples filled.</summary>
    public double[] Signal() => [.. _signal];

    /// <summary>The filter-bank view: one band's waveform.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such band.</exception>
    public double[] Band(int band) => _bank.Column(_real, band);

    /// <summary>The STFT view: a phasor in the frame that turns at its centre frequency (eq. 5.25).</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such band.</exception>
    /// <exception cref="InvalidOperationException">The bank is not one of phasors.</exception>
    public Complex[] Stft(int band)
    {
        if (!_bank.IsPhasor)
        {
            throw new InvalidOperationException("Only a bank of phasors has an STFT and a spectrogram.");
        }

        double[] real = Band(band), imaginary = _bank.Column(_imaginary, band);
        double angle = Math.Tau * _bank.Bands[band].Centre / _bank.SampleRate;
        return [.. real.Select((x, t) => new Complex(x, imaginary[t]) * Complex.FromPolarCoordinates(1, -angle * t))];
    }

    /// <summary>The spectrogram view: a phasor's amplitude (eq. 5.27).</summary>
    /// <inheritdoc cref="Stft" path="/exception"/>
    public double[] Spectrogram(int band) => [.. Stft(band).Select(coefficient => coefficient.Magnitude)];
}
