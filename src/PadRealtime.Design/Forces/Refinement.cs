using MathNet.Numerics.LinearAlgebra;
using PadRealtime.Numerics;
using PadRealtime.Threading;

namespace PadRealtime.Design.Forces;

/// <summary>
/// Raises the marginal likelihood of some bands. Each round climbs it with the cubature points held still, where its
/// gradient is exact, then moves the points to the new posterior. The best round is kept.
/// </summary>
internal sealed class Refinement(Observations data, ForceUnknowns model, int[] bands, Beliefs guide)
{
    private const int StepsInRound = 8, Settlings = 3, MostRounds = 24, MostIdleRounds = 3;

    /// <summary>A round that gains less than this, in nats for each observation, is idle.</summary>
    private const double SmallestGain = 2e-3;

    /// <summary>The work allowed, in units of <see cref="CubatureSmoother.Cost"/>: a few seconds.</summary>
    private const double Budget = 1.8e10;

    private readonly CubatureSmoother _smoother = new(data, model, bands);
    private Beliefs _guide = guide;

    public Beliefs Posterior { get; private set; } = guide.Copy();

    public double LogLikelihood { get; private set; } = double.NegativeInfinity;

    /// <summary>Takes over the beliefs of a refinement of other bands.</summary>
    public void Follow(Refinement other, ProgressScope scope)
    {
        (_guide, Posterior) = (other._guide, other.Posterior.Copy());
        Settle(Settlings, scope);
    }

    /// <summary>Iterates the smoother, with the model as it is.</summary>
    public void Settle(int passes, ProgressScope scope)
    {
        for (int pass = 0; pass < passes; pass++)
        {
            scope.Report((double)pass / passes);
            _guide = _guide.Towards(Posterior);
            LogLikelihood = _smoother.Run(_guide, Posterior, scope);
        }
    }

    /// <summary>Learns these bands and their noise, and the priors if asked. The rest stays fixed.</summary>
    public void Learn(int[] free, bool priors, ProgressScope scope)
    {
        int rounds = (int)Math.Clamp(Budget / _smoother.Cost / (StepsInRound + Settlings), 1, MostRounds);
        Action restore = Remember();
        double best = LogLikelihood;
        for (int round = 0, idle = 0; round < rounds && idle < MostIdleRounds; round++)
        {
            ProgressScope part = scope.Step(round, rounds);
            Climb([.. Directions(free, priors)], part.Part(0, 0.75));
            Settle(Settlings, part.Part(0.75, 1));
            idle = LogLikelihood > best + (SmallestGain * bands.Length * data.Steps) ? 0 : idle + 1;
            if (LogLikelihood > best)
            {
                (best, restore) = (LogLikelihood, Remember());
            }
        }

        restore();
    }

    /// <summary>Returns what brings the model and the beliefs back to how they are now.</summary>
    public Action Remember()
    {
        (Unknowns, double[])[] all =
            [.. model.Bands.Concat(model.Noises).Concat(model.Priors).Select(u => (u, u.Free))];
        (Beliefs, Beliefs, double) state = (_guide, Posterior.Copy(), LogLikelihood);
        return () =>
        {
            Array.ForEach(all, each => each.Item1.MoveTo(each.Item2));
            (_guide, Posterior, LogLikelihood) = state;
        };
    }

    /// <summary>For each group of unknowns, axes along which the curvature is about one.</summary>
    private IEnumerable<(Unknowns Unknowns, Matrix<double> Axes)> Directions(int[] free, bool priors)
    {
        MatrixBuilder<double> build = Matrix<double>.Build;
        foreach (IGrouping<Unknowns, int> noise in free.GroupBy(band => model.Noises[band]))
        {
            yield return (noise.Key, build.Dense(1, 1, Math.Sqrt(2.0 / noise.Count() / data.Steps)));
        }

        foreach (int band in free)
        {
            Matrix<double> curvature = new BandRegression(data, model, band, Posterior.Forces).Measure().Curvature
                / model.Noises[band].Values[0];

            // Gauss and Newton see no curvature where a squared coordinate is near zero.
            curvature += build.DenseDiagonal(curvature.RowCount, 10 + Math.Sqrt(curvature.Trace()));
            yield return (model.Bands[band], curvature.Cholesky().Factor.Inverse().Transpose());
        }

        foreach (Unknowns prior in priors ? model.Priors : [])
        {
            yield return (prior, build.DenseOfDiagonalArray([10, 1, 1]) / Math.Sqrt(data.Steps));
        }
    }

    private void Climb((Unknowns Unknowns, Matrix<double> Axes)[] groups, ProgressScope scope)
    {
        double[][] starts = [.. groups.Select(group => group.Unknowns.Free)];
        double[] point = new double[starts.Sum(start => start.Length)];
        int passes = 0;
        Lbfgs.Minimise(Cost, point, StepsInRound, 1e-2);
        MoveTo(point);

        void MoveTo(ReadOnlySpan<double> trial)
        {
            for (int i = 0, at = 0; i < groups.Length; at += starts[i++].Length)
            {
                var along = CreateVector.Dense(trial.Slice(at, starts[i].Length).ToArray());
                groups[i].Unknowns.MoveTo([.. CreateVector.Dense(starts[i]) + (groups[i].Axes * along)]);
            }
        }

        double Cost(ReadOnlySpan<double> trial, Span<double> gradient)
        {
            scope.Report(Math.Min(1, (double)passes++ / (StepsInRound + 2)));
            MoveTo(trial);
            double cost = -_smoother.Run(_guide, Posterior, scope);
            for (int i = 0, at = 0; i < groups.Length; at += starts[i++].Length)
            {
                (Unknowns unknowns, Matrix<double> axes) = groups[i];
                (-CreateVector.Dense(unknowns.Slopes) * unknowns.Jacobian() * axes).AsArray().CopyTo(gradient[at..]);
            }

            return cost;
        }
    }
}
