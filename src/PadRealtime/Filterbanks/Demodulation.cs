namespace PadRealtime.Filterbanks;

/// <summary>What a <see cref="ModulatedBank"/> infers from a sound. Each view is a new array, by sample.</summary>
public sealed class Demodulation
{
    private readonly ProbabilisticBank _bank;
    private readonly double[][] _modulators;
    private readonly double[] _envelopes;

    internal Demodulation(ProbabilisticBank bank, double[][] modulators, double[] envelopes, BankAnalysis carriers) =>
        (_bank, _modulators, _envelopes, Carriers) = (bank, modulators, envelopes, carriers);

    /// <summary>The carriers' posterior means, given the envelopes. Their signal includes the envelopes.</summary>
    public BankAnalysis Carriers { get; }

    /// <summary>One modulator's most probable course.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such modulator.</exception>
    public double[] Modulator(int index) => [.. _modulators.ElementAt(index)];

    /// <summary>What one band's carrier is multiplied by.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such band.</exception>
    public double[] Envelope(int band) => _bank.Column(_envelopes, band);
}
