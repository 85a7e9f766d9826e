using PadRealtime.Design.Forces;
using PadRealtime.Engine;

namespace PadRealtime.Design.Modal;

/// <summary>
/// Modal synthesis as a latent force model (Wilkinson, Reiss and Stowell, 2017): sinusoids of fixed frequency, whose
/// amplitudes x follow ẋ + D x^γ = S g under one excitation g.
/// </summary>
public sealed class ModalModel : IModel
{
    /// <summary>Values of an excitation in a second.</summary>
    public const int StepRate = 500;

    /// <summary>The limits of learning.</summary>
    public const int MostSeconds = 10, MostModes = ForceModel.MostBands;

    /// <summary>The straightest decay.</summary>
    public const float LeastLinearity = ForceModel.LeastLinearity;

    internal ModalModel(Mode[] modes, float linearity, float[] excitation) =>
        (Modes, Linearity, Forces) = (modes, linearity, excitation);

    /// <summary>What a <see cref="ModelSlot"/> for one declares.</summary>
    public static ModelKind Kind { get; } = new("modal model", ModalJson.Format, Parse)
    {
        Learn = (sound, progress, cancellation) => Learn(sound, progress: progress, cancellation: cancellation),
        MostSeconds = MostSeconds,
    };

    /// <summary>The modes, lowest first.</summary>
    public IReadOnlyList<Mode> Modes { get; }

    /// <summary>γ: 1 is an exponential decay, and less is straighter.</summary>
    public float Linearity { get; }

    /// <summary>g at <see cref="StepRate"/>, with a peak of 1.</summary>
    public IReadOnlyList<float> Excitation => Forces;

    internal float[] Forces { get; }

    /// <summary>Learns up to so many modes from one note or impact, mixed to mono.</summary>
    /// <exception cref="InvalidDataException">The message says why this sound cannot be learnt.</exception>
    public static ModalModel Learn(
        IRecording recording,
        int modes = 32,
        float linearity = 1,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(modes, Math.Clamp(modes, 1, MostModes));
        ArgumentOutOfRangeException.ThrowIfNotEqual(linearity, Math.Clamp(linearity, LeastLinearity, 1));
        return ModalLearner.Learn(
            recording.Mono(MostSeconds), recording.Format.SampleRate, modes, linearity, new(progress, cancellation));
    }

    /// <inheritdoc cref="Textures.TextureModel.Parse"/>
    public static ModalModel Parse(string json) => ModalJson.Read(json);

    /// <inheritdoc/>
    public string ToJson() => ModalJson.Write(this);
}

/// <summary>One sinusoid of a <see cref="ModalModel"/>.</summary>
/// <param name="Hertz">The frequency.</param>
/// <param name="Level">The amplitude when x is 1, which is its peak in the recording.</param>
/// <param name="Damping">D, per second: when γ is 1, a free mode decays as e^(−Dt).</param>
/// <param name="Sensitivity">S, per second.</param>
public sealed record Mode(float Hertz, float Level, float Damping, float Sensitivity)
{
    /// <summary>The least damping takes 69 s to fall by 60 dB, and the most does so in one step.</summary>
    internal const float LeastDamping = 0.1f, MostDamping = 3500;

    private const double Rate = ModalModel.StepRate;

    /// <summary>A band's damping is an Euler step's, which is 10% short of the decay rate at 100 a second.</summary>
    internal static Mode Of(double hertz, ForceBand band, float peakForce) => new(
        (float)hertz,
        band.Level,
        (float)Math.Clamp(-Rate * Math.Log(Math.Max(0, 1 - (band.Damping / Rate))), LeastDamping, MostDamping),
        Math.Min(band.Sensitivity[0][0] * peakForce, ForceJson.LargestCoefficient));

    /// <summary>The mode as a band that hears one of two forces.</summary>
    internal ForceBand ToBand(float linearity, int force) => new(
        Level,
        (float)(Rate * (1 - Math.Exp(-Damping / Rate))),
        linearity,
        [],
        force == 0 ? [[Sensitivity], [0]] : [[0], [Sensitivity]]);
}
