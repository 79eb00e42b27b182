using Wynn.Iteration;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.Nonresponse;

/// <summary>The search for the best mixture of a given size, from several starts.</summary>
/// <param name="data">As in <see cref="MixtureMap"/>.</param>
/// <param name="few">The rows that the starts are tried on.</param>
/// <param name="rank">Of the covariates.</param>
internal sealed class MixtureSearch(
    Block<double> data,
    Block<double> few,
    int rank,
    NonresponseOptions options,
    Job job
)
{
    public const double RoughTolerance = 1e-6;
    public const int MostSteps = 2000;

    private const double Tolerance = 1e-9;

    // Groups that lie apart show within a few steps.
    private const int GatedSteps = 12;

    /// <summary>The best fit with constant shares, or null if every start collapsed.</summary>
    public MixtureFit? Plain(int components) => Best(components == 1 ? 1 : options.Starts, (start, nested) =>
        {
            var random = new SplitMix(options.Seed, start);
            int[] labels =
                start == 0 ? ByQuantiles(components, few.Columns - 2)
                : start % 2 == 1 ? AroundRows(components, random)
                : FromFewRows(components, random);
            return Start(components, labels, gate: null).Climb(few, RoughTolerance, MostSteps, nested);
        });

    /// <summary>The best fit whose groups lie apart in the numeric covariates, or null if none do.</summary>
    public MixtureFit? Apart(int components, NumericCovariate[] numeric)
    {
        if (components == 1 || numeric.Length == 0)
        {
            return null;
        }

        // First by quantiles of the variable and of some covariates, then around random rows.
        int[] columns = [few.Columns - 2, .. numeric.Take(options.Starts / 3).Select(covariate => covariate.Column)];
        return Best(Math.Max((options.Starts + 1) / 2, columns.Length), (start, nested) =>
        {
            int[] labels =
                start < columns.Length
                    ? ByQuantiles(components, columns[start])
                    : AroundRows(components, new SplitMix(options.Seed, start));
            return Start(components, labels, new Gate(numeric, components)).Climb(few, 1e-3, GatedSteps, nested);
        });
    }

    private MixtureFit Start(int components, int[] labels, Gate? gate)
    {
        using var arena = new Arena();
        var map = new MixtureMap(few, components, arena, gate);
        double[] point = new double[map.Length];
        map.Start(labels, point);
        return new(components, point, double.PositiveInfinity, Converged: false, gate);
    }

    private MixtureFit? Best(int starts, Func<int, Job, MixtureFit> search)
    {
        (MixtureFit leader, double[] losses) = BestOfStarts.Run(starts, job, (start, nested) =>
        {
            MixtureFit fit = search(start, nested);
            return (fit, IsSound(fit, few) ? fit.Loss : double.PositiveInfinity);
        });
        MixtureFit? polished = double.IsFinite(losses.Min()) ? leader.Climb(data, Tolerance, MostSteps, job) : null;
        return polished is not null && IsSound(polished, data) ? polished : null;
    }

    // A component on a handful of points, or far narrower than the rest, is a spike of the likelihood and not a group.
    private bool IsSound(MixtureFit fit, Block<double> rows)
    {
        if (fit.Components == 1)
        {
            return true;
        }

        double[] deviations = fit.Deviations();
        double leastDeviation = Math.Max(0.02 * deviations.Max(), 2 * Math.Exp(MixtureMap.LeastLogDeviation));
        return fit.Shares().Min() >= Math.Max(0.02, 2.0 * (rank + 1) / rows.Rows)
            && deviations.Min() >= leastDeviation
            && fit.Gate?.LiesApart(rows) != false;
    }

    private int[] ByQuantiles(int components, int column)
    {
        int[] labels = new int[few.Rows];
        foreach ((int place, int row) in Enumerable.Range(0, few.Rows).OrderBy(i => few[i, column]).Index())
        {
            labels[row] = (int)((long)place * components / few.Rows);
        }

        return labels;
    }

    private int[] DrawRows(int count, SplitMix random) =>
        [.. Enumerable.Range(0, count).Select(_ => random.Next(few.Rows))];

    // Each row goes to the nearest of some random rows, which finds clusters.
    private int[] AroundRows(int components, SplitMix random)
    {
        int[] centres = DrawRows(components, random);
        int[] labels = new int[few.Rows];
        for (int i = 0; i < few.Rows; i++)
        {
            double least = double.PositiveInfinity;
            for (int k = 0; k < components; k++)
            {
                double distance = 0;
                for (int j = 1; j < few.Columns - 1; j++)
                {
                    distance += (few[i, j] - few[centres[k], j]) * (few[i, j] - few[centres[k], j]);
                }

                if (distance < least)
                {
                    labels[i] = k;
                    least = distance;
                }
            }
        }

        return labels;
    }

    // Each component gets just enough random rows for its line, which finds lines that cross. The first rows of the
    // stream are not used, and a seed's fits depend on that.
    private int[] FromFewRows(int components, SplitMix random)
    {
        int[] labels = new int[few.Rows];
        Array.Fill(labels, -1);
        foreach ((int place, int row) in DrawRows(components * (few.Columns + 1), random).Skip(components).Index())
        {
            labels[row] = place % components;
        }

        return labels;
    }
}
