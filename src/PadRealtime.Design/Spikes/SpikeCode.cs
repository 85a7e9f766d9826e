using PadRealtime.Engine;

namespace PadRealtime.Design.Spikes;

/// <summary>A gammatone atom's onset, its centre frequency and its signed weight.</summary>
public readonly record struct Spike(double Seconds, float Hertz, float Amplitude);

/// <summary>A sound as a sum of gammatone atoms: equation 1 of Adiloglu et al. (2010).</summary>
/// <param name="SampleRate">The recording's.</param>
/// <param name="Frames">The recording's length.</param>
/// <param name="Spikes">In the order found, so the first K are the sound's code of K spikes. Silence has none.</param>
public sealed record SpikeCode(int SampleRate, int Frames, Spike[] Spikes) : IModel
{
    /// <summary>The usual size of a code, and the limits of one that is stored.</summary>
    public const int UsualSpikes = 256, MostSpikes = 1024, MostSeconds = 30;

    /// <summary>The range of the atoms' frequencies.</summary>
    public const double LowestHertz = Gammatone.LowestHertz, HighestHertz = Gammatone.HighestHertz;

    /// <summary>The recording's length.</summary>
    public double Seconds => (double)Frames / SampleRate;

    /// <inheritdoc cref="Textures.TextureModel.Parse"/>
    public static SpikeCode Parse(string json) => SpikeJson.Read(json);

    /// <inheritdoc/>
    public string ToJson() => SpikeJson.Write(this);

    /// <summary>The sum of the atoms that a rate can hold, for as long as the recording lasted.</summary>
    public float[] Render(int sampleRate)
    {
        float[] sound = new float[(int)Math.Round(Seconds * sampleRate)];
        foreach (Spike spike in Spikes.Where(spike => spike.Hertz < sampleRate / 2.0))
        {
            double onset = spike.Seconds * sampleRate;
            int first = Math.Max(0, (int)Math.Ceiling(onset));
            float[] atom = new Gammatone(spike.Hertz).Sample(sampleRate, first - onset);
            for (int i = 0; i < Math.Min(atom.Length, sound.Length - first); i++)
            {
                sound[first + i] += spike.Amplitude * atom[i];
            }
        }

        return sound;
    }

    /// <summary>The energy of the sound that was coded over that of what the code leaves, in dB.</summary>
    public double Snr(float[] sound) => 10 * Math.Log10(
        sound.Sum(x => (double)x * x) / sound.Zip(Render(SampleRate), (x, y) => Math.Pow(x - y, 2)).Sum());
}
