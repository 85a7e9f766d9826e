using PadRealtime.Spectral;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Analysis.Coloured;

/// <summary>
/// The prior on a coloured carrier's Fourier coefficients, which the channels share: Gaussian for GP-PAD(2), and
/// Student's t for SP-PAD (Turner 2010, eqs. 3.20 and 3.56).
/// </summary>
internal sealed class CarrierPrior
{
    /// <summary>The least that SP-PAD may scale the prior mean by. A pure tone would take it to zero.</summary>
    private const float LeastScale = 0.03f;

    /// <summary>Noise has 4% of its power in bins that are this far above its spectrum.</summary>
    private const double LineSurprise = 5, TonalShare = 0.8;

    /// <summary>Under the carrier's spectrum, against its mean. The last leaves the carrier white.</summary>
    private static readonly float[] Floors = [1e-4f, 1e-3f, 1e-2f, 0.1f, 1, 10, 100, 1e6f];

    /// <summary>From the broadest to one that is all but Gaussian.</summary>
    private static readonly StudentT[] Priors = [StudentT.Broad, new(0.3f), new(0.1f), new(0.03f), new(1e-3f)];

    private readonly Sound _sound;
    private readonly RealFft _fft;
    private readonly CarrierRing[] _carriers;
    private readonly float[] _filtered, _shares, _power, _weights;
    private float[] _precision = [], _shape = [];
    private StudentT? _student;

    public CarrierPrior(Sound sound, CarrierRing[] carriers, RealFft fft)
    {
        (_sound, _carriers, _fft, _filtered) = (sound, carriers, fft, new float[fft.Size]);
        float[] Bins() => new float[_fft.PaddedBins];
        (_shares, _power, _weights) = (Bins(), Bins(), Bins());
        _shares.AsSpan(0, _fft.Bins).Fill(1);
        _shares[0] = _shares[_fft.Bins - 1] = 0.5f;
    }

    /// <summary>The factor by which whitening raises the power of white noise.</summary>
    public double NoiseGain => 2.0 * Dot(_shares, _precision) / _fft.Size;

    /// <summary>Keeps the floor at its highest, for a carrier that is steadier than any noise already.</summary>
    public bool StaysWhite { get; set; }

    public bool IsStudent => _student is not null;

    /// <summary>The sum of squares of every carrier's observed values.</summary>
    public double Energy => _carriers.Sum(carrier => carrier.Energy);

    public double Observed => _carriers.Sum(carrier => (double)carrier.Observed);

    /// <summary>Learns the carrier's spectrum, scaled so that whitening keeps the power of all but the noise.</summary>
    /// <param name="noise">The part of <see cref="Energy"/> that is expected of the noise.</param>
    public void Learn(double noise)
    {
        var spectrum = new CarrierSpectrum(_carriers, _sound);
        _shape = spectrum.Shape(_fft);
        foreach (float floor in StaysWhite ? Floors[^1..] : Floors)
        {
            _precision = Array.ConvertAll(_shape, power => power > 0 ? (1 + floor) / (power + floor) : 0);
            if (floor == Floors[0])
            {
                Fill();
            }

            if (spectrum.IsSteady(Whiten))
            {
                break;
            }
        }

        Fill();
        double whitened = 2 * _carriers.Sum(Weigh);
        noise = Math.Min(noise, 0.9 * Math.Min(Energy, whitened / NoiseGain));
        ScalePrecision((Energy - noise) / (whitened - (noise * NoiseGain)));
    }

    /// <summary>
    /// Makes each bin's variance uncertain, as SP-PAD does. The prior mean is scaled until the carrier would neither
    /// grow nor shrink, which leaves little for the penalty on its variance to do.
    /// </summary>
    public void BecomeStudent()
    {
        var spectrum = new CarrierSpectrum(_carriers, _sound);
        foreach (StudentT prior in Priors)
        {
            _student = prior;
            if (spectrum.IsSteady(Whiten))
            {
                break;
            }
        }

        Fill();
        double scale = 1;
        for (int step = 0; step < 6; step++)
        {
            double pull = _carriers.Sum(Pull) / Observed;
            double next = Math.Max(LeastScale, scale * Math.Pow(pull, 1.3));
            ScalePrecision(scale / next);
            scale = next;
        }
    }

    /// <summary>Whether the carrier is steady tones: most of its power is in bins that noise would not reach.</summary>
    public bool IsTonal()
    {
        double lines = 0, all = 0;
        foreach (CarrierRing carrier in _carriers)
        {
            carrier.Measure(_power);
            double mean = carrier.Energy / _fft.Size;
            lines += _power.Where((power, k) => power > LineSurprise * mean * _shape[k]).Sum();
            all += _power.Sum();
        }

        return lines > TonalShare * all;
    }

    /// <summary>The carrier without its colour, valid until the next call.</summary>
    public float[] Whiten(CarrierRing carrier)
    {
        Weigh(carrier);
        foreach (ref Floats weight in Vectors(_weights.AsSpan()))
        {
            weight = Vector.SquareRoot(weight);
        }

        carrier.Filtered(_weights, _filtered);
        return _filtered;
    }

    /// <summary>A carrier's negative log-density, and its slope in each value, valid until the next call.</summary>
    public double Cost(CarrierRing carrier, out float[] slopes)
    {
        double cost = Weigh(carrier);
        carrier.Filtered(_weights, slopes = _filtered);
        return cost;
    }

    /// <summary>The posterior mean of the spectrum of a carrier of unit power, over all the channels.</summary>
    public PowerSpectrum Posterior()
    {
        float[] density = new float[_fft.Bins];
        double toUnitMean = _fft.Size / _carriers.Average(carrier => (double)Dot(carrier.Values, carrier.Values));
        foreach (CarrierRing carrier in _carriers)
        {
            carrier.Measure(_power);
            for (int k = 0; k < density.Length; k++)
            {
                double mean = StudentT.Broad.PosteriorMean(_shape[k], _power[k] * toUnitMean);
                density[k] += (float)(2 * mean / _sound.Rate / _carriers.Length);
            }
        }

        return new PowerSpectrum((double)_sound.Rate / _fft.Size, density);
    }

    /// <summary>Infers the carrier wherever it was not observed.</summary>
    private void Fill()
    {
        foreach (CarrierRing carrier in _carriers)
        {
            Weigh(carrier);
            carrier.Fill(_weights);
        }
    }

    /// <summary>A carrier's cost under its prior. It leaves each bin's expected precision in the weights.</summary>
    private double Weigh(CarrierRing carrier)
    {
        carrier.Measure(_power);
        Span<Floats> power = Vectors(_power.AsSpan()), precision = Vectors(_precision.AsSpan());
        Span<Floats> shares = Vectors(_shares.AsSpan()), weights = Vectors(_weights.AsSpan());
        double cost = 0;
        for (int i = 0; i < power.Length; i++)
        {
            Floats surprise = power[i] * precision[i], slope = Floats.One;
            cost += Vector.Sum(_student?.Cost(surprise, shares[i], out slope) ?? (surprise * shares[i]));
            weights[i] = precision[i] * slope;
        }

        return cost;
    }

    /// <summary>The slope of a carrier's cost against the logarithm of its size.</summary>
    private double Pull(CarrierRing carrier)
    {
        Weigh(carrier);
        return 2.0 * Dot(_power, _weights);
    }

    private void ScalePrecision(double factor) =>
        _precision = Array.ConvertAll(_precision, precision => (float)(precision * factor));
}
