using PadRealtime.Design.Forces;

namespace PadRealtime.Design.Modal;

/// <summary>
/// Modal synthesis as a latent force model (Wilkinson, Reiss and Stowell, 2017): sinusoids of fixed frequency, whose
/// amplitudes x follow ẋ + D x^γ = S g under one excitation g.
/// </summary>
/// <param name="Modes">The modes, lowest first.</param>
/// <param name="Linearity">γ.</param>
/// <param name="Excitation">g at <see cref="StepRate"/>, with a peak of 1.</param>
internal sealed record ModalModel(Mode[] Modes, float Linearity, float[] Excitation)
{
    public const int StepRate = 500, MostModes = ForceModel.MostBands;
}

/// <param name="Hertz">The frequency.</param>
/// <param name="Level">The amplitude when x is 1, which is its peak in the recording.</param>
/// <param name="Damping">D, per second: when γ is 1, a free mode decays as e^(−Dt).</param>
/// <param name="Sensitivity">S, per second.</param>
internal sealed record Mode(float Hertz, float Level, float Damping, float Sensitivity)
{
    /// <summary>The least damping takes 69 s to fall by 60 dB, and the most does so in one step.</summary>
    public const float LeastDamping = 0.1f, MostDamping = 3500;

    private const double Rate = ModalModel.StepRate;

    /// <summary>A band's damping is an Euler step's, which is 10% short of the decay rate at 100 a second.</summary>
    public static Mode Of(double hertz, ForceBand band, float peakForce) => new(
        (float)hertz,
        band.Level,
        (float)Math.Clamp(-Rate * Math.Log(Math.Max(0, 1 - (band.Damping / Rate))), LeastDamping, MostDamping),
        Math.Min(band.Sensitivity[0][0] * peakForce, ForceJson.LargestCoefficient));

    /// <summary>The mode as a band that hears one of two forces.</summary>
    public ForceBand ToBand(float linearity, int force) => new(
        Level,
        (float)(Rate * (1 - Math.Exp(-Damping / Rate))),
        linearity,
        [],
        force == 0 ? [[Sensitivity], [0]] : [[0], [Sensitivity]]);
}
