using MathNet.Numerics.LinearAlgebra;
using PadRealtime.Envelopes;
using PadRealtime.Numerics;
using PadRealtime.Tests.StateSpace;

namespace PadRealtime.Tests.Envelopes;

[Trait("Kind", "Vector")]
public class KalmanSmootherTests
{
    /// <summary>
    /// The scalar path is the textbook's: the state is the value and its derivatives, the matrices come from the
    /// kernel, and a backward pass does the smoothing. It borrows only the prior that the vector path learns.
    /// </summary>
    [Fact]
    public void TheVectorPathMatchesAScalarRauchTungStriebelSmoother()
    {
        const int Hops = 400, Lag = 18, Count = 12;
        const double Timescale = 20, Noise = 1e-6;
        float[][] power = [.. Enumerable.Range(0, Floats.Count).Select(lane =>
        {
            float[] envelope = Envelope(Hops, Timescale, lane), carrier = White(Hops * Count, 100 + lane);
            return Make(Hops, t => Math.Pow(envelope[t] * carrier.Skip(t * Count).Take(Count).Rms(), 2) + Noise);
        })];

        var timescale = new Timescale(Timescale);
        var filter = new EnvelopeFilter(new Floats(Count));
        var smoother = new KalmanSmoother(Lag, Floats.Zero);
        List<(Floats Level, Floats Variance)> priors = [];
        LogEnvelope estimate = default;
        for (int t = 0; t < Hops; t++)
        {
            priors.Add((filter.Level, filter.Variance));
            Floats measured = Lanes.Gather(0, Floats.Count, lane => power[lane][t]);
            var hop = new Observation(measured, new Floats(Count), new Floats((float)Noise));
            filter.Step(hop, timescale, weight: Floats.One);
            estimate = smoother.Step(hop, filter, timescale);
        }

        double rate = Math.Sqrt(5) / (1.5 * Timescale), r2 = rate * rate;
        Matrix<double> identity = Matrix<double>.Build.DenseIdentity(3);
        Matrix<double> drift =
            Matrix<double>.Build.DenseOfRowArrays([0, 1, 0], [0, 0, 1], [-r2 * rate, -3 * r2, -3 * rate]);
        Matrix<double> transition = (identity + (drift / (1 << 24))).Power(1 << 24);
        Matrix<double> stationary =
            Matrix<double>.Build.DenseOfRowArrays([1, 0, -r2 / 3], [0, r2 / 3, 0], [-r2 / 3, 0, r2 * r2]);
        Assert.Equal(DenseGp.Matern52(2, 1.5 * Timescale)[0, 1], (transition * stationary)[0, 0], 1e-7);
        Matrix<double> drive = stationary - (transition * stationary * transition.Transpose());

        for (int lane = 0; lane < Floats.Count; lane++)
        {
            // Start well after the vector path's first step; both forget their start long before the end.
            Vector<double> m = identity.Column(0) * 0.5 * Math.Log(power[lane][100]);
            Matrix<double> p = stationary;
            List<(Vector<double> M, Matrix<double> P)> predicted = [], filtered = [];
            for (int t = 100; t < Hops; t++)
            {
                Vector<double> level = identity.Column(0) * priors[t].Level[lane];
                m = level + (transition * (m - level));
                p = (transition * p * transition.Transpose()) + (drive * priors[t].Variance[lane]);
                predicted.Add((m, p));
                double signal = Math.Exp(2 * m[0]), share = signal / (signal + Noise);
                double ratio = power[lane][t] / (signal + Noise), information = 2 * Count * share * share;
                m += p.Column(0) * (Count * share * (ratio - 1) / (1 + (p[0, 0] * information * (1 + ratio) / 2)));
                p -= p.Column(0).OuterProduct(p.Column(0)) * (information / (1 + (p[0, 0] * information)));
                filtered.Add((m, p));
            }

            for (int age = 1; age <= Lag; age++)
            {
                Matrix<double> gain = filtered[^(age + 1)].P * transition.Transpose() * predicted[^age].P.Inverse();
                m = filtered[^(age + 1)].M + (gain * (m - predicted[^age].M));
                p = filtered[^(age + 1)].P + (gain * (p - predicted[^age].P) * gain.Transpose());
            }

            Assert.Equal(m[0], estimate.Centre[lane], 1e-4);
            Assert.Equal(m[0] + (1.96 * Math.Sqrt(p[0, 0])), estimate.Upper[lane], 1e-4);
        }
    }
}
