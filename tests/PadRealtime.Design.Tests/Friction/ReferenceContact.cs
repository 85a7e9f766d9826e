using PadRealtime.Design.Friction;

namespace PadRealtime.Design.Tests.Friction;

/// <summary>The model's differential equations as they are printed, taken in very small Euler steps.</summary>
internal static class ReferenceContact
{
    private const int StepsInFrame = 200;

    private static readonly int[] Masses = [1, 3, 4, 8];

    public static float[] Integrate(double[] knobs, double strike, int frames, int rate)
    {
        double Of(Knob knob) => knobs[(int)knob];
        double[] ratios = [1, Of(Knob.Second), Of(Knob.Third), Of(Knob.Slider)], x = new double[4], u = new double[4];
        double[] omega = [.. ratios.Select(ratio => Math.Tau * ratio * Of(Knob.Frequency))];
        double[] decay = [.. ratios[..3].Select(ratio => ratio * Math.Log(1000) / Of(Knob.Decay)), 0.1 * omega[3]];
        double[] mass = [.. Masses.Select(share => share * Of(Knob.Mass) / 1000)];
        (double h, double normal, double stiffness) = (1.0 / rate / StepsInFrame, Of(Knob.Force), Of(Knob.Stiffness));
        (double z, double hammer, double speed, double time) = (0, 0, strike, 0);
        double breakaway = Of(Knob.Breakaway) * Of(Knob.Dynamic) * normal / stiffness;

        double Friction(double v)
        {
            double fall = Math.Exp(-Math.Pow(v / Of(Knob.Stribeck), 2));
            double steady = normal * (Of(Knob.Dynamic) + ((Of(Knob.Static) - Of(Knob.Dynamic)) * fall)) / stiffness;
            double alpha = v * z <= 0 || Math.Abs(z) < breakaway ? 0
                : Math.Abs(z) > steady ? 1
                : 0.5 * (1 + Math.Sin(Math.PI * (Math.Abs(z) - ((steady + breakaway) / 2)) / (steady - breakaway)));
            double change = v * (1 - (alpha * z / Math.CopySign(steady, v)));
            z += h * change;
            return (stiffness * z) + (Of(Knob.Dissipation) * change) + (Of(Knob.Viscosity) * v);
        }

        return Make(frames, _ =>
        {
            for (int step = 0; step < StepsInFrame; step++, time += h)
            {
                double surface = u[0] + u[1] + u[2], sliding = Of(Knob.Velocity) * Math.Min(1, 1000 * time);
                double friction = normal > 0 ? Friction(sliding + u[3] - surface) : 0;
                double depth = strike > 0 ? Math.Max(0, hammer - x[0] - x[1] - x[2]) : 0;
                double blow = Of(Knob.Hardness) * depth * Math.Sqrt(depth) * (1 + (0.2 * (speed - surface)));
                speed -= h * blow * 1000 / Of(Knob.Hammer);
                hammer += h * speed;
                for (int i = 0; i < 4; i++)
                {
                    double force = i < 3 ? friction + blow : -friction;
                    u[i] += h * ((force / mass[i]) - (2 * decay[i] * u[i]) - (omega[i] * omega[i] * x[i]));
                    x[i] += h * u[i];
                }
            }

            return u[0] + u[1] + u[2];
        });
    }
}
