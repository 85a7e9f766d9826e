using PadRealtime.Numerics;
using static PadRealtime.Denoising.Speech.SpeechGrid;
using static PadRealtime.Denoising.Speech.SpeechWeights;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Denoising.Speech;

/// <summary>
/// A dense layer, two LSTM layers and two more dense ones. They give no gains, but a recipe for them: a bias for each
/// band and a slope for each cue. So the gains follow single harmonics without a weight for each cell. Frames overlap
/// so much that the LSTM layers can take turns, which halves their cost and keeps it the same for every frame.
/// </summary>
internal sealed class SpeechNetwork(SpeechWeights weights)
{
    private readonly Regridding _fromBands = new(BandHertz(), CellHertz()), _fromKnots = new(KnotHertz(), CellHertz());

    // Each LSTM layer's input, and then its last output.
    private readonly float[] _first = new float[2 * Width], _second = new float[2 * Width];
    private readonly float[] _cells = new float[2 * Width], _gates = new float[4 * Width];
    private readonly float[] _joined = new float[JoinWidth], _outputs = new float[Outputs], _slopes = new float[Cells];

    /// <summary>The log odds that the frame holds a voice.</summary>
    public float VoiceOdds => _outputs[VoiceOutput];

    public void Reset() => Clear(_first, _second, _cells);

    /// <summary>Takes one frame's <see cref="SpeechFeatures"/>, and gives the log odds of each cell's gain.</summary>
    public void Step(ReadOnlySpan<float> inputs, ReadOnlySpan<float> cues, bool isOddFrame, Span<float> odds)
    {
        weights.Entry.Apply(inputs, _first);
        Rectify(_first.AsSpan(..Width));
        if (!isOddFrame)
        {
            Remember(weights.First, _first, _cells.AsSpan(..Width));
        }

        Span<Floats> first = Vectors(_first.AsSpan()), both = Vectors(_second.AsSpan(..Width));
        for (int i = 0; i < both.Length; i++)
        {
            both[i] = first[i] + first[both.Length + i];
        }

        if (isOddFrame)
        {
            Remember(weights.Second, _second, _cells.AsSpan(Width..));
        }

        weights.Join.Apply(_second, _joined);
        Rectify(_joined);
        weights.Exit.Apply(_joined, _outputs);

        _fromBands.Apply(_outputs, odds);
        for (int cue = 0; cue < SpeechFeatures.CueCount; cue++)
        {
            _fromKnots.Apply(_outputs.AsSpan(SpeechGrid.Bands + (cue * Knots), Knots), _slopes);
            AddProduct(_slopes, cues.Slice(cue * Cells, Cells), odds);
        }
    }

    private static void Rectify(Span<float> values)
    {
        foreach (ref Floats value in Vectors(values))
        {
            value = Max(value, Floats.Zero);
        }
    }

    /// <summary>The gates are in libtorch's order: input, forget, candidate, output.</summary>
    private void Remember(ByteMatrix matrix, float[] inputAndOutput, Span<float> state)
    {
        matrix.Apply(inputAndOutput, _gates);
        Span<Floats> gates = Vectors(_gates.AsSpan()), cells = Vectors(state);
        Span<Floats> outputs = Vectors(inputAndOutput.AsSpan(Width..));
        int row = cells.Length;

        // tanh x is 2σ(2x) − 1. Short loops let one vector's division overlap the next's.
        foreach (ref Floats candidate in gates.Slice(2 * row, row))
        {
            candidate += candidate;
        }

        foreach (ref Floats gate in gates)
        {
            gate = GainRule.Gain(gate);
        }

        for (int i = 0; i < row; i++)
        {
            Floats candidate = (gates[(2 * row) + i] * 2) - Floats.One;
            cells[i] = Flush(Clamp(MulAdd(gates[row + i], cells[i], gates[i] * candidate), -CellLimit, CellLimit));
            outputs[i] = gates[(3 * row) + i] * ((GainRule.Gain(cells[i] * 2) * 2) - Floats.One);
        }
    }
}
