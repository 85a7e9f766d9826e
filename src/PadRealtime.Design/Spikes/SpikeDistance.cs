namespace PadRealtime.Design.Spikes;

/// <summary>The dissimilarity of two codes: equations 2 to 4 of Adiloglu et al. (2010).</summary>
/// <param name="Time">τ, the weight of a second between two onsets.</param>
/// <param name="Frequency">φ, the weight of an octave. Amplitude has what these two leave of 1.</param>
public sealed record SpikeDistance(double Time, double Frequency)
{
    /// <summary>The weights unless others are asked for.</summary>
    public static SpikeDistance Usual { get; } = new(0.3, 0.5);

    private double Amplitude => Math.Max(0, 1 - Time - Frequency);

    /// <summary>
    /// The longer code is cut to the count of the shorter, which gives the code that its pursuit had at that count.
    /// Silence has nothing to pair, and is as far from a sound as two spikes can be.
    /// </summary>
    public double Between(SpikeCode first, SpikeCode second)
    {
        int count = Math.Min(first.Spikes.Length, second.Spikes.Length);
        if (count == 0)
        {
            return first.Spikes.Length == second.Spikes.Length
                ? 0
                : (Time * Math.Max(first.Seconds, second.Seconds))
                    + (Frequency * Math.Log2(Gammatone.HighestHertz / Gammatone.LowestHertz)) + Amplitude;
        }

        (Spike[] ours, Spike[] theirs) = (first.Spikes[..count], second.Spikes[..count]);
        double loudest = Math.Max(float.Epsilon, ours.Concat(theirs).Max(spike => Math.Abs(spike.Amplitude)));
        Place[] places = Array.ConvertAll(theirs, Locate);
        double[][] costs = [.. ours.Select(Locate).Select(place => Array.ConvertAll(places, place.DistanceTo))];
        return Hungarian.Match(costs).Select((row, column) => costs[row][column]).Average();

        Place Locate(Spike spike) => new(
            Time * spike.Seconds, Frequency * Math.Log2(spike.Hertz), Amplitude * Math.Abs(spike.Amplitude) / loudest);
    }

    /// <summary>A spike on axes that are already weighted.</summary>
    private sealed record Place(double Time, double Pitch, double Size)
    {
        public double DistanceTo(Place other) =>
            Math.Abs(Time - other.Time) + Math.Abs(Pitch - other.Pitch) + Math.Abs(Size - other.Size);
    }
}
