using PadRealtime.Filterbanks;
using PadRealtime.Numerics;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Analysis.Coloured;

/// <summary>
/// The negative log-likelihood of a sound with a coloured carrier (Turner 2010, eqs. 3.20 and 3.56), summed over its
/// channels. It is a function of levels: the logarithm of the envelope in the middle of each cell, with straight lines
/// between them.
/// </summary>
internal sealed class CarrierLikelihood
{
    /// <summary>γ of eq. F.28, for each sample. It holds the carrier's variance to within 1%.</summary>
    private const double VariancePenalty = 25;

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
    private readonly float[] _gains, _filtered, _shares, _power, _weights;
    private readonly double _observed;
    private float[] _precision = [], _shape = [];
    private StudentT? _student;

    public CarrierLikelihood(Sound sound)
    {
        _sound = sound;
        int size = sound.Frames + (2 * CarrierSpectrum.LongestWindow(sound.Rate));
        _fft = new RealFft((int)BitOperations.RoundUpToPowerOf2((uint)size));
        var bins = new Spectrum(_fft.PaddedBins);
        _carriers = [.. Enumerable.Range(0, sound.Channels).Select(c => new CarrierRing(sound, c, _fft, bins))];
        _observed = _carriers.Sum(carrier => (double)carrier.Observed);
        (_gains, _filtered) = (new float[sound.Frames], new float[_fft.Size]);
        float[] Bins() => new float[_fft.PaddedBins];
        (_shares, _power, _weights) = (Bins(), Bins(), Bins());
        _shares.AsSpan(0, _fft.Bins).Fill(1);
        _shares[0] = _shares[_fft.Bins - 1] = 0.5f;
    }

    /// <summary>The factor by which whitening raises the power of white noise.</summary>
    public double NoiseGain => 2.0 * Dot(_shares, _precision) / _fft.Size;

    /// <summary>Keeps the floor at its highest, for a carrier that is steadier than any noise already.</summary>
    public bool StaysWhite { get; set; }

    private double Energy => _carriers.Sum(carrier => carrier.Energy);

    /// <summary>Divides the sound by an envelope.</summary>
    public void SetLevels(ReadOnlySpan<double> levels, int hop)
    {
        for (int cell = -1; cell < levels.Length; cell++)
        {
            (int start, int end, double share) = Between(cell, hop);
            double left = levels[Math.Max(cell, 0)], rise = levels[Math.Min(cell + 1, levels.Length - 1)] - left;
            (double gain, double ratio) = (Math.Exp(-left - (share * rise)), Math.Exp(-rise / hop));
            for (int frame = start; frame < end; frame++, gain *= ratio)
            {
                _gains[frame] = (float)gain;
            }
        }

        Array.ForEach(_carriers, carrier => carrier.Divide(_gains));
    }

    /// <summary>Learns the carrier's spectrum, scaled so that whitening keeps the power of all but the noise.</summary>
    public void Learn(double noisePower)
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
        double whitened = 2 * _carriers.Sum(Weigh), noise = 0;
        for (int frame = 0; noisePower > 0 && frame < _gains.Length; frame++)
        {
            foreach (CarrierRing carrier in _carriers)
            {
                noise += carrier.IsObserved[frame] ? noisePower * _gains[frame] * _gains[frame] : 0;
            }
        }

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
            double pull = _carriers.Sum(Pull) / _observed;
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

    /// <summary>Infers the carrier wherever it was not observed.</summary>
    public void Fill()
    {
        foreach (CarrierRing carrier in _carriers)
        {
            Weigh(carrier);
            carrier.Fill(_weights);
        }
    }

    /// <summary>The sound with the same envelope on a white carrier, interleaved.</summary>
    public float[] Whitened()
    {
        float[] samples = [.. _sound.Samples];
        foreach ((int channel, CarrierRing carrier) in _carriers.Index())
        {
            float[] white = Whiten(carrier);
            for (int frame = 0; frame < _gains.Length; frame++)
            {
                if (carrier.IsObserved[frame])
                {
                    samples[(frame * _sound.Channels) + channel] = white[frame] / _gains[frame];
                }
            }
        }

        return samples;
    }

    /// <summary>The cost, and its gradient (eqs. F.15 and F.27).</summary>
    public double Cost(ReadOnlySpan<double> levels, int hop, Span<double> gradient)
    {
        SetLevels(levels, hop);
        double excess = _student is null ? 0 : (Energy / _observed) - 1;
        double cost = VariancePenalty * _observed * excess * excess;
        float penalty = (float)(4 * VariancePenalty * excess);
        gradient.Clear();
        foreach (CarrierRing carrier in _carriers)
        {
            cost += Weigh(carrier);
            carrier.Filtered(_weights, _filtered);
            for (int cell = -1; cell < levels.Length; cell++)
            {
                (int start, int end, double share) = Between(cell, hop);
                (int left, int right) = (Math.Max(cell, 0), Math.Min(cell + 1, levels.Length - 1));
                (double count, double shares, double sum, double moment, double step) = (0, 0, 0, 0, 1.0 / hop);
                for (int frame = start; frame < end; frame++, share += step)
                {
                    if (carrier.IsObserved[frame])
                    {
                        float value = carrier.Values[frame];
                        float slope = 1 - (value * (_filtered[frame] + (penalty * value)));
                        (count, shares) = (count + 1, shares + share);
                        (sum, moment) = (sum + slope, moment + (share * slope));
                    }
                }

                cost += ((count - shares) * levels[left]) + (shares * levels[right]);
                gradient[left] += sum - moment;
                gradient[right] += moment;
            }
        }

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

    /// <summary>The frames from a cell's middle to the next one's, and how far along the first of them is.</summary>
    private (int Start, int End, double Share) Between(int cell, int hop)
    {
        int start = Math.Max(0, (cell * hop) + (hop / 2));
        return (start, Math.Min(_sound.Frames, ((cell + 1) * hop) + (hop / 2)), ((start + 0.5) / hop) - 0.5 - cell);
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

    private float[] Whiten(CarrierRing carrier)
    {
        Weigh(carrier);
        foreach (ref Floats weight in Vectors(_weights.AsSpan()))
        {
            weight = Vector.SquareRoot(weight);
        }

        carrier.Filtered(_weights, _filtered);
        return _filtered;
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
