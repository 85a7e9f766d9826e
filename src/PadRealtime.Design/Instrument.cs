using PadRealtime.Engine;
using PadRealtime.Numerics;

namespace PadRealtime.Design;

/// <summary>
/// Replaces its input with a sound that is made a hop at a time, the same in every channel and below full scale. The
/// input's envelope and a trigger can both play it.
/// </summary>
/// <param name="id">Its name in chain text.</param>
/// <param name="description">What it does.</param>
/// <param name="hopRate">Hops a second. They are not all as long when the sample rate is no multiple of it.</param>
public abstract class Instrument(string id, string description, int hopRate) : Processor(id, description)
{
    private InputEnvelope _input = null!;
    private float[] _hop = [];
    private int _taken, _hopFrames;

    /// <summary>Strikes each time that it is set above 0.</summary>
    public abstract Parameter Trigger { get; }

    /// <inheritdoc/>
    public override int Tail => Endless;

    /// <summary>How many hops came before the one that is being made.</summary>
    private protected long Hops { get; private set; }

    private protected int LongestHop => _hop.Length;

    /// <summary>The input's envelope, up to the end of the last hop.</summary>
    private protected float InputLevel => _input.Level;

    private protected static Parameter DeclareGate(string effect) => Parameter.Live(
        "gate", "Gate", "dB", (-120, 0), -50, $"Only the part of the input's envelope above this level {effect}.");

    private protected static Parameter DeclareSensitivity(string description) =>
        Parameter.Live("sensitivity", "Sensitivity", "dB", (-40, 60), 0, description);

    /// <summary>The part of the input's envelope above a gate, times a sensitivity.</summary>
    private protected double Drive(Parameter gate, Parameter sensitivity) =>
        Math.Max(0, InputLevel - Gain.FromDecibels(gate.Value)) * Gain.FromDecibels(sensitivity.Value);

    /// <summary>Allocates for the format.</summary>
    private protected abstract void Allocate();

    /// <summary>Sets the state that a stream starts from.</summary>
    private protected abstract void Start();

    /// <summary>Makes the next hop.</summary>
    /// <param name="hop">Receives it.</param>
    /// <param name="press">The strength of a trigger since the last hop, or 0.</param>
    private protected abstract void RenderHop(Span<float> hop, double press);

    /// <inheritdoc/>
    protected sealed override int OnPrepare()
    {
        (_input, _hop) = (new InputEnvelope(Format), new float[(Format.SampleRate / hopRate) + 1]);
        Allocate();
        return 0;
    }

    /// <inheritdoc/>
    protected sealed override void OnReset()
    {
        _input.Reset();
        (_taken, _hopFrames, Hops) = (0, 0, 0);
        Start();

        // A trigger that is set beforehand strikes at the start of every stream, and not only of a warm-up.
        Trigger.Value = Trigger.Value;
    }

    /// <inheritdoc/>
    protected sealed override void OnProcess(Span<float> samples)
    {
        int channels = Format.Channels;
        samples = AfterUpstreamDelay(samples);
        while (!samples.IsEmpty)
        {
            if (_taken == _hopFrames)
            {
                (_taken, _hopFrames) = (0, (int)(StartOf(Hops + 1) - StartOf(Hops)));
                RenderHop(_hop.AsSpan(0, _hopFrames), Trigger.TakePress());
                Hops++;
            }

            Span<float> piece = samples[..Math.Min(samples.Length, (_hopFrames - _taken) * channels)];
            _input.Add(piece);
            for (int i = 0; i < piece.Length;)
            {
                float sample = SoftLimit.Apply(_hop[_taken++]);
                for (int channel = 0; channel < channels; channel++)
                {
                    piece[i++] = sample;
                }
            }

            samples = samples[piece.Length..];
        }
    }

    private long StartOf(long hop) => hop * Format.SampleRate / hopRate;
}
