using PadRealtime.Spectral;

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

    private readonly Sound _sound;
    private readonly CarrierRing[] _carriers;
    private readonly float[] _gains;

    public CarrierLikelihood(Sound sound)
    {
        int size = sound.Frames + (2 * CarrierSpectrum.LongestWindow(sound.Rate));
        var fft = new RealFft((int)BitOperations.RoundUpToPowerOf2((uint)size));
        var bins = new Spectrum(fft.PaddedBins);
        _carriers = [.. Enumerable.Range(0, sound.Channels).Select(c => new CarrierRing(sound, c, fft, bins))];
        (_sound, _gains, Prior) = (sound, new float[sound.Frames], new CarrierPrior(sound, _carriers, fft));
    }

    public CarrierPrior Prior { get; }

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

    /// <summary>Learns the prior from the carrier under the present envelope, in noise of some power.</summary>
    public void Learn(double noisePower)
    {
        double noise = 0;
        for (int frame = 0; noisePower > 0 && frame < _gains.Length; frame++)
        {
            foreach (CarrierRing carrier in _carriers)
            {
                noise += carrier.IsObserved[frame] ? noisePower * _gains[frame] * _gains[frame] : 0;
            }
        }

        Prior.Learn(noise);
    }

    /// <summary>The sound with the same envelope on a white carrier, interleaved.</summary>
    public float[] Whitened()
    {
        float[] samples = [.. _sound.Samples];
        foreach ((int channel, CarrierRing carrier) in _carriers.Index())
        {
            float[] white = Prior.Whiten(carrier);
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
        double excess = Prior.IsStudent ? (Prior.Energy / Prior.Observed) - 1 : 0;
        double cost = VariancePenalty * Prior.Observed * excess * excess;
        float penalty = (float)(4 * VariancePenalty * excess);
        gradient.Clear();
        foreach (CarrierRing carrier in _carriers)
        {
            cost += Prior.Cost(carrier, out float[] pulls);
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
                        float slope = 1 - (value * (pulls[frame] + (penalty * value)));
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

    /// <summary>The frames from a cell's middle to the next one's, and how far along the first of them is.</summary>
    private (int Start, int End, double Share) Between(int cell, int hop)
    {
        int start = Math.Max(0, (cell * hop) + (hop / 2));
        return (start, Math.Min(_sound.Frames, ((cell + 1) * hop) + (hop / 2)), ((start + 0.5) / hop) - 0.5 - cell);
    }
}
