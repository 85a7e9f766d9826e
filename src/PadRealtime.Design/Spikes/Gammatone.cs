using PadRealtime.Spectral;

namespace PadRealtime.Design.Spikes;

/// <summary>The fourth-order atom g(t) = c t³ exp(−βt) cos(2πft), with c such that ∫g² dt ≈ 1.</summary>
internal readonly record struct Gammatone(float Hertz)
{
    public const float LowestHertz = 40, HighestHertz = 16_000;

    /// <summary>In units of 1 / β. By then the envelope is 83 dB under its peak.</summary>
    private const double Length = 18;

    /// <summary>An atom fills whole vectors of any width.</summary>
    private const int Widest = 16;

    private double Seconds => Length / Decay;

    /// <summary>β, for a filter that is one ERB wide.</summary>
    private double Decay => Math.Tau * 1.019 * Erb.Width(Hertz);

    /// <summary>c. The mean of cos² is a half, and ∫t⁶ exp(−2βt) dt = 6! / (2β)⁷.</summary>
    private double Scale => Math.Sqrt(2 * Math.Pow(2 * Decay, 7) / 720);

    /// <summary>Sample m of the atom is the real part of Gain m³ Pole^m.</summary>
    public (double Gain, Complex Pole) At(int rate) => (Scale / Math.Pow(rate, 3), Turn(1.0 / rate));

    /// <summary>The atom's samples, from so many frames after its onset.</summary>
    public float[] Sample(int rate, double start = 0)
    {
        (double gain, Complex pole) = At(rate);
        Complex phasor = gain * Turn(start / rate);
        float[] samples = new float[Math.Max(0, (int)Math.Ceiling(((Seconds * rate) - start) / Widest)) * Widest];
        for (int i = 0; i < samples.Length; i++, phasor *= pole)
        {
            double m = start + i;
            samples[i] = (float)(m * m * m * phasor.Real);
        }

        return samples;
    }

    private Complex Turn(double seconds) => Complex.Exp(new Complex(-Decay, Math.Tau * Hertz) * seconds);
}
