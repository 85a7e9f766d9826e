using MathNet.Numerics.LinearAlgebra;

namespace PadRealtime.Design.Modal;

/// <summary>
/// Parts two or three modes that share a spectral peak and beat, by fitting damped exponentials to their free decay
/// with ESPRIT. Whatever these do not explain almost wholly, such as vibrato or a second strike, stays one mode.
/// </summary>
internal static class CloseModes
{
    private const int MostModes = 3, MostLags = 32, FewestSamples = 12;

    /// <summary>The share of the energy that may be left over, and the least gain over one mode fewer.</summary>
    private const double MostResidue = 0.05, LeastGain = 8;

    /// <summary>A mode 35 dB under its neighbour hardly makes it beat.</summary>
    private const double LeastShare = 3e-4;

    /// <summary>The modes in a band, or none if it is best taken as one.</summary>
    public static ModeTrack[] Split(Baseband band)
    {
        double[] levels = [.. band.Frames.Select(frame => frame.Magnitude)];
        (double peak, int edge) = (levels.Max(), (int)(Baseband.Reach * band.Window * Baseband.FrameRate));
        int start = Array.FindIndex(levels, level => level >= peak / 2) + edge + 10;
        int end = Math.Min(levels.Length - edge, Array.FindLastIndex(levels, level => level >= peak / 100));
        int stride = Math.Max(1, (int)(Baseband.FrameRate / (5 * band.Width)));
        Complex[] decay = [.. band.Frames.Take(start..Math.Max(start, end)).Where((_, i) => i % stride == 0)];
        if (decay.Length < FewestSamples)
        {
            return [];
        }

        double step = (double)stride / Baseband.FrameRate;
        Matrix<Complex> subspace = Subspace(decay);
        Fit[] fits = [.. Enumerable.Range(1, MostModes).Select(count => Fit.Of(decay, subspace, count, step))];
        Fit? best = fits.Skip(1).Where((fit, fewer) =>
            fit.Residue < Math.Min(MostResidue, fits[fewer].Residue / LeastGain)
            && fit.IsDistinct(decay.Length * step, band.Width)).LastOrDefault();
        return best is null || !Beats(decay, best, step)
            ? []
            : [.. best.Poles.Select((pole, i) => Track(pole, best.Sizes[i]))];

        // Until the free decay starts, each mode rises as the band does.
        ModeTrack Track(Complex pole, Complex size)
        {
            double passed = Complex.Exp(pole * pole * band.Window * band.Window / 2).Magnitude;
            double[] amplitudes = [.. levels.Select((level, frame) =>
            {
                double time = Math.Max(frame - start, -2 * (edge + 10)) / (double)Baseband.FrameRate;
                double risen = frame < start ? Math.Min(1, level / best.At(time).Magnitude) : 1;
                return risen * size.Magnitude / passed * Math.Exp(Math.Min(0, pole.Real) * time);
            })];
            return new(band.Hertz + (pole.Imaginary / Math.Tau), amplitudes);
        }
    }

    /// <summary>Whether the fit explains the level far better than one decay does. Vibrato's cannot.</summary>
    private static bool Beats(Complex[] decay, Fit fit, double step)
    {
        Complex[] levels = [.. decay.Select(sample => (Complex)sample.Magnitude)];
        double missed = levels.Select((level, i) => Math.Pow(level.Real - fit.At(i * step).Magnitude, 2)).Sum();
        double energy = levels.Sum(level => level.Real * level.Real);
        return LeastGain * missed / energy < Fit.Of(levels, Subspace(levels), 1, step).Residue;
    }

    /// <summary>The principal directions of runs of samples, strongest first.</summary>
    private static Matrix<Complex> Subspace(Complex[] samples)
    {
        int lags = Math.Min(MostLags, samples.Length / 2);
        Matrix<Complex> runs = Matrix<Complex>.Build.Dense(lags, samples.Length - lags + 1, (i, j) => samples[i + j]);
        return runs.ConjugateTransposeAndMultiply(runs).Svd().U;
    }

    /// <summary>The sum of size × e^(pole × seconds), and the share of the energy that it leaves.</summary>
    private sealed record Fit(Complex[] Poles, Complex[] Sizes, double[] Shares, double Residue)
    {
        public static Fit Of(Complex[] samples, Matrix<Complex> subspace, int count, double step)
        {
            int rows = subspace.RowCount - 1;
            Matrix<Complex> shift = subspace.SubMatrix(0, rows, 0, count).Solve(subspace.SubMatrix(1, rows, 0, count));
            Complex[] poles = [.. shift.Evd().EigenValues.Select(root => Complex.Log(root) / step)];
            Matrix<Complex> waves =
                Matrix<Complex>.Build.Dense(samples.Length, count, (i, k) => Complex.Exp(poles[k] * i * step));
            var target = CreateVector.Dense(samples);
            var sizes = waves.Solve(target);
            double Share(double norm) => Math.Pow(norm / target.L2Norm(), 2);
            double[] shares = [.. sizes.Select((size, k) => Share(size.Magnitude * waves.Column(k).L2Norm()))];
            return new(poles, [.. sizes], shares, Share((target - (waves * sizes)).L2Norm()));
        }

        public Complex At(double seconds) =>
            Poles.Zip(Sizes, (pole, size) => size * Complex.Exp(pole * seconds)).Aggregate(Complex.Add);

        /// <summary>Whether these are modes, rather than a way to spell one mode's swell, tremolo or vibrato.</summary>
        public bool IsDistinct(double seconds, double width)
        {
            Complex[] sorted = [.. Poles.OrderBy(pole => pole.Imaginary)];
            double[] gaps = [.. sorted.Skip(1).Select((pole, i) => pole.Imaginary - sorted[i].Imaginary)];
            bool areSidebands = gaps is [double below, double above] && Math.Abs((above / below) - 1) < 0.1;
            return !areSidebands
                && Shares.All(share => share is > LeastShare and < 1.5)
                && Poles.All(pole => pole.Real * seconds < 0.2 && pole.Magnitude < 2 * Math.Tau * width)
                && gaps.Select((gap, i) => gap * seconds > Math.PI && gap > -(sorted[i] + sorted[i + 1]).Real / 2)
                    .All(isApart => isApart);
        }
    }
}
