using MathNet.Numerics.Statistics;
using Wynn.Iteration;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.Nonresponse;

/// <summary>Finds the respondents' latent groups as a mixture of regressions of the variable on the auxiliaries.</summary>
internal sealed class Mixture
{
    private const double Tolerance = 1e-9,
        RoughTolerance = 1e-6;
    private const int MostEvaluations = 2000,
        RowsForStarts = 4000;

    private readonly Units units;
    private readonly double centre,
        spread;
    private readonly Fit best;
    private readonly int[] ranks;

    public Mixture(Units units, NonresponseOptions options, Job job)
    {
        double[] values = [.. units.Respondents.Select(unit => units.Values[unit])];
        (this.units, centre, spread) = (
            units,
            values.Mean(),
            values.PopulationStandardDeviation() is > 0 and var deviation ? deviation : 1
        );
        using var arena = new Arena();
        Block<double> data = Tabulate(units.Respondents, _ => 1, arena);
        var random = new SplitMix(options.Seed, stream: -1);
        Block<double> few =
            data.Rows <= 2 * RowsForStarts
                ? data
                : Tabulate(
                    [.. Enumerable.Range(0, RowsForStarts).Select(_ => units.Respondents[random.Next(data.Rows)])],
                    _ => 1,
                    arena
                );
        int rank = BinomialGlm.GlmDesign.Of(data.Rows, units.Columns, (i, j) => data[i, j], arena).Rank;
        Fit?[] fits =
        [
            .. Enumerable
                .Range(1, options.GroupCount > 0 ? options.GroupCount : options.MaxGroups)
                .Select(count =>
                    options.GroupCount > 0 && count < options.GroupCount
                        ? null
                        : Search(data, few, count, rank, options, job)
                ),
        ];
        double LogLikelihood(Fit fit) => -fit.Loss - (data.Rows * Math.Log(spread));
        double[] bic =
        [
            .. fits.Select(fit =>
                fit is null
                    ? double.PositiveInfinity
                    : (-2 * LogLikelihood(fit)) + (((fit.Components * (rank + 2)) - 1) * Math.Log(data.Rows))
            ),
        ];
        best = fits[Array.IndexOf(bic, bic.Min())]
            ?? throw new InputException(
                $"groups is {options.GroupCount}, but the respondents do not support that many: a component collapsed in every start; lower groups"
            );

        var map = new MixtureMap(data, best.Components, arena);
        int[] labels = map.Classify(best.Point);
        int[] order =
        [
            .. Enumerable.Range(0, best.Components).OrderBy(k => values.Where((_, i) => labels[i] == k).Mean()),
        ];
        ranks = [.. order.Select((_, k) => Array.IndexOf(order, k))];
        Groups = Spread(units.Respondents, labels);
        Summary = new(
            [.. order.Select(k => map.Share(best.Point, k))],
            [.. order.Select(k => spread * map.Deviation(best.Point, k))],
            LogLikelihood(best),
            bic
        );
    }

    /// <summary>Each respondent's most probable component, in the order of their means; -1 for the others.</summary>
    public int[] Groups { get; }

    public MixtureSummary Summary { get; }

    public bool Converged => best.Converged;

    /// <summary>The groups of some respondents after refitting to them with case weights.</summary>
    public int[] Refit(int[] respondents, Func<int, double> weight, Job job)
    {
        using var arena = new Arena();
        var map = new MixtureMap(Tabulate(respondents, weight, arena), best.Components, arena);
        return Spread(
            respondents,
            map.Classify(Climb(map, best.Components, [.. best.Point], RoughTolerance, job).Point)
        );
    }

    private static Fit Climb(MixtureMap map, int components, double[] point, double tolerance, Job job)
    {
        IterationHistory history = FixedPointDriver.Run(map, point, Accelerator.Auto, tolerance, MostEvaluations, job);
        return new Fit(components, point, history.Trace[^1].Loss, history.Converged);
    }

    // A component on a handful of points, or far narrower than the rest, is a spike of the likelihood and not a group.
    private static bool HasCollapsed(MixtureMap map, Fit fit, int rows, int rank)
    {
        IEnumerable<int> all = Enumerable.Range(0, fit.Components);
        return fit.Components > 1
            && (
                all.Any(k => map.Share(fit.Point, k) < Math.Max(0.02, 2.0 * (rank + 1) / rows))
                || all.Min(k => map.Deviation(fit.Point, k))
                    < Math.Max(
                        0.02 * all.Max(k => map.Deviation(fit.Point, k)),
                        2 * Math.Exp(MixtureMap.LeastLogDeviation)
                    )
            );
    }

    private static Fit? Search(
        Block<double> data,
        Block<double> few,
        int components,
        int rank,
        NonresponseOptions options,
        Job job
    )
    {
        (Fit leader, double[] losses) = BestOfStarts.Run(components == 1 ? 1 : options.Starts, job, (start, nested) =>
        {
            using var own = new Arena();
            var trial = new MixtureMap(few, components, own);
            double[] point = new double[trial.Length];
            trial.Start(StartLabels(few, components, start, new SplitMix(options.Seed, start)), point);
            Fit fit = Climb(trial, components, point, RoughTolerance, nested);
            return (fit, HasCollapsed(trial, fit, few.Rows, rank) ? double.PositiveInfinity : fit.Loss);
        });
        using var arena = new Arena();
        var map = new MixtureMap(data, components, arena);
        return
            double.IsFinite(losses.Min())
            && Climb(map, components, leader.Point, Tolerance, job) is var polished
            && !HasCollapsed(map, polished, data.Rows, rank)
            ? polished
            : null;
    }

    // First by quantiles of the variable; then by turns around random rows, which finds clusters, and from a few random rows each, which finds crossing lines.
    private static int[] StartLabels(Block<double> data, int components, int start, SplitMix random)
    {
        int value = data.Columns - 2;
        int[] labels = new int[data.Rows],
            centres = [.. Enumerable.Range(0, components).Select(_ => random.Next(data.Rows))];
        if (start == 0)
        {
            foreach ((int place, int row) in Enumerable.Range(0, data.Rows).OrderBy(i => data[i, value]).Index())
            {
                labels[row] = (int)((long)place * components / data.Rows);
            }

            return labels;
        }

        Array.Fill(labels, -1);
        for (int k = 0; start % 2 == 0 && k < components * (value + 2); k++)
        {
            labels[random.Next(data.Rows)] = k % components;
        }

        for (int i = 0; start % 2 == 1 && i < data.Rows; i++)
        {
            double least = double.PositiveInfinity;
            for (int k = 0; k < components; k++)
            {
                double distance = 0;
                for (int j = 1; j <= value; j++)
                {
                    distance += (data[i, j] - data[centres[k], j]) * (data[i, j] - data[centres[k], j]);
                }

                (labels[i], least) = distance < least ? (k, distance) : (labels[i], least);
            }
        }

        return labels;
    }

    private int[] Spread(int[] respondents, int[] labels)
    {
        int[] groups = new int[units.Count];
        Array.Fill(groups, -1);
        for (int i = 0; i < respondents.Length; i++)
        {
            Cancellation.CheckAt(i);
            groups[respondents[i]] = ranks[labels[i]];
        }

        return groups;
    }

    private Block<double> Tabulate(int[] respondents, Func<int, double> weight, Arena arena)
    {
        var data = new Block<double>(arena, respondents.Length, units.Columns + 2);
        for (int i = 0; i < respondents.Length; i++)
        {
            Cancellation.CheckAt(i);
            for (int j = 0; j < units.Columns; j++)
            {
                data[i, j] = units.Covariates[respondents[i], j];
            }

            (data[i, units.Columns], data[i, units.Columns + 1]) = (
                (units.Values[respondents[i]] - centre) / spread,
                weight(respondents[i])
            );
        }

        return data;
    }

    private sealed record Fit(int Components, double[] Point, double Loss, bool Converged);
}
