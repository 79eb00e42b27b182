using MathNet.Numerics.Statistics;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.Nonresponse;

/// <summary>
/// Finds the respondents' latent groups as a mixture of regressions of the variable on the auxiliaries. Its shares are
/// constant or follow a <see cref="Gate"/>. Both kinds are judged by the likelihood of the variable given the
/// auxiliaries: BIC = -2 log L + parameters log(respondents).
/// </summary>
internal sealed class Mixture
{
    private const int RowsForStarts = 4000;

    // Two fits that agree on this share of the respondents have found the same groups.
    private const double Agreement = 0.99;

    private readonly Units units;
    private readonly double centre;
    private readonly double spread;
    private readonly int rank;
    private readonly MixtureFit best;
    private readonly int[] ranks;

    public Mixture(Units units, NonresponseOptions options, Job job)
    {
        this.units = units;
        double[] values = [.. units.Respondents.Select(unit => units.Values[unit])];
        centre = values.Mean();
        spread = values.PopulationStandardDeviation() is > 0 and var deviation ? deviation : 1;
        using var arena = new Arena();
        Block<double> data = Tabulate(units.Respondents, _ => 1, arena);
        rank = BinomialGlm.GlmDesign.Of(data.Rows, units.Columns, (i, j) => data[i, j], arena).Rank;
        var search = new MixtureSearch(data, Subsample(data, options.Seed, arena), rank, options, job);
        MixtureFit?[] fits = FitEachSize(search, data, options);
        best = fits.MinBy(Bic)
            ?? throw new InputException(
                $"groups is {options.GroupCount}, but the respondents do not support that many: a component collapsed "
                    + "in every start; lower groups"
            );

        int[] labels = best.Classify(data);
        int[] order =
        [
            .. Enumerable.Range(0, best.Components).OrderBy(k => values.Where((_, i) => labels[i] == k).Mean()),
        ];
        ranks = [.. order.Select((_, k) => Array.IndexOf(order, k))];
        Groups = Spread(units.Respondents, labels);
        Summary = new(
            [.. order.Select(k => best.Shares()[k])],
            [.. order.Select(k => spread * best.Deviations()[k])],
            LogLikelihood(best),
            [.. fits.Select(Bic)]
        )
        {
            Apart = best.Gate is not null,
        };
    }

    /// <summary>Each respondent's most probable component, in the order of their means; -1 for the others.</summary>
    public int[] Groups { get; }

    public MixtureSummary Summary { get; }

    public bool Converged => best.Converged;

    /// <summary>The groups of some respondents after refitting to them with case weights.</summary>
    public int[] Refit(int[] respondents, Func<int, double> weight, Job job)
    {
        using var arena = new Arena();
        Block<double> data = Tabulate(respondents, weight, arena);
        return Spread(
            respondents,
            best.Climb(data, MixtureSearch.RoughTolerance, MixtureSearch.MostSteps, job).Classify(data)
        );
    }

    private static bool HaveSameGroups(MixtureFit one, MixtureFit other, Block<double> data) =>
        one.Components == other.Components
        && one.Classify(data)
            .Zip(other.Classify(data))
            .CountBy(pair => pair)
            .OrderByDescending(cell => cell.Value)
            .DistinctBy(cell => cell.Key.First)
            .DistinctBy(cell => cell.Key.Second)
            .Sum(cell => cell.Value)
            >= Agreement * data.Rows;

    // The fits with 1, 2, ... components. Gated ones enter only if the best of them is better and finds other groups.
    private MixtureFit?[] FitEachSize(MixtureSearch search, Block<double> data, NonresponseOptions options)
    {
        bool isFixed = options.GroupCount > 0;
        int[] sizes = [.. Enumerable.Range(1, isFixed ? options.GroupCount : options.MaxGroups)];
        bool IsTried(int size) => !isFixed || size == options.GroupCount;
        MixtureFit?[] plain = [.. sizes.Select(size => IsTried(size) ? search.Plain(size) : null)];
        MixtureFit?[] apart = [.. sizes.Select(size => IsTried(size) ? search.Apart(size, units.Numeric) : null)];
        MixtureFit? holder = plain.MinBy(Bic);
        if (apart.MinBy(Bic) is not { } rival || (holder is not null && HaveSameGroups(holder, rival, data)))
        {
            return plain;
        }

        if (Bic(rival) < Bic(holder))
        {
            return [.. plain.Zip(apart, (one, other) => Bic(other) < Bic(one) ? other : one)];
        }

        // Groups were asked for, and the lines show none: then the auxiliaries alone decide.
        return isFixed && Bic(search.Plain(1)) < Bic(holder) ? apart : plain;
    }

    private double LogLikelihood(MixtureFit fit) => -fit.Loss - (units.Respondents.Length * Math.Log(spread));

    private double Bic(MixtureFit? fit)
    {
        if (fit is null)
        {
            return double.PositiveInfinity;
        }

        int slopesOfGate = fit.Gate is null ? 0 : (fit.Components - 1) * units.Numeric.Length;
        int parameters = (fit.Components * (rank + 2)) - 1 + slopesOfGate;
        return (-2 * LogLikelihood(fit)) + (parameters * Math.Log(units.Respondents.Length));
    }

    private Block<double> Subsample(Block<double> data, long seed, Arena arena)
    {
        if (data.Rows <= 2 * RowsForStarts)
        {
            return data;
        }

        var random = new SplitMix(seed, stream: -1);
        int[] drawn = [.. Enumerable.Range(0, RowsForStarts).Select(_ => units.Respondents[random.Next(data.Rows)])];
        return Tabulate(drawn, _ => 1, arena);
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

            data[i, units.Columns] = (units.Values[respondents[i]] - centre) / spread;
            data[i, units.Columns + 1] = weight(respondents[i]);
        }

        return data;
    }
}
