using PadRealtime.Design.Spikes;
using PadRealtime.Engine;

namespace PadRealtime.Design.Matching;

/// <summary>The sound to be matched, and the way to measure candidates as it was measured.</summary>
internal sealed class Reference(float[] sound, SpikeEncoder encoder, int spikes)
{
    private readonly double _energy = Energy(sound);

    public SpikeCode Code { get; } = encoder.Encode(sound, spikes);

    public SpikeCode Encode(float[] candidate) => encoder.Encode(candidate, Code.Spikes.Length);

    public double DecibelsOver(float[] candidate) => 10 * Math.Log10(_energy / Energy(candidate));

    private static double Energy(float[] samples) => samples.Sum(x => Processor.IsSound(x) ? (double)x * x : 0);
}
