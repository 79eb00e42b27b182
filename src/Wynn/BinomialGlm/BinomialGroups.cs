using Wynn.Runtime;

namespace Wynn.BinomialGlm;

/// <summary>
/// The checked groups of a deviance test. Rows that are each all successes or all failures are pooled by covariate
/// pattern.
/// </summary>
internal sealed class BinomialGroups
{
    public BinomialGroups(BinomialData data, Arena arena)
    {
        data.Validate();
        int rows = data.Successes.Length;
        double Trials(int row) => data.Trials.IsEmpty ? 1 : Math.Round(data.Trials.Span[row]);
        double Yes(int row) => Math.Round(data.Successes.Span[row]);
        int[] used = [.. Enumerable.Range(0, rows).Where(row => Trials(row) > 0)];
        InputException.ThrowUnless(used.Length > 0, "no row has a trial; give rows with trials above 0");
        WerePooled = used.All(row => Yes(row) == 0 || Yes(row) == Trials(row));
        int[] groupOfRow = WerePooled ? CovariatePatterns.Of(data, used) : [.. Enumerable.Range(0, used.Length)];

        // A group takes the covariates of its last row, since poly() rounds the first rows of a table worst.
        int[] lastRows = new int[groupOfRow.Max() + 1];
        Successes = arena.Doubles(lastRows.Length);
        Failures = arena.Doubles(lastRows.Length);
        foreach ((int row, int group) in used.Zip(groupOfRow))
        {
            Successes[group] += Yes(row);
            Failures[group] += Trials(row) - Yes(row);
            lastRows[group] = row;
        }

        Buffer<double> offsets = arena.Doubles(data.Offsets.IsEmpty ? 0 : Count);
        for (int group = 0; group < offsets.Length; group++)
        {
            offsets[group] = data.Offsets.Span[lastRows[group]];
        }

        var aliasing = new Aliasing();
        double Covariate(int group, int column) => data.Covariates.Span[(column * rows) + lastRows[group]];
        Design = GlmDesign.Of(Count, data.Columns, Covariate, arena, offsets, aliasing);
        DoubtfulColumns = aliasing.Doubtful;
    }

    public Buffer<double> Successes { get; }

    public Buffer<double> Failures { get; }

    public GlmDesign Design { get; }

    /// <summary>The columns, counted from 1, that were dropped though they may not be aliased.</summary>
    public IReadOnlyList<int> DoubtfulColumns { get; }

    public bool WerePooled { get; }

    public int Count => Successes.Length;

    /// <summary>D = 2 (the saturated model's log likelihood - the fit's).</summary>
    public static double Deviance(GlmSolver fit, ReadOnlySpan<double> successes, ReadOnlySpan<double> failures)
    {
        double saturated = 0;
        for (int i = 0; i < successes.Length; i++)
        {
            double yes = successes[i];
            double no = failures[i];
            saturated += yes > 0 && no > 0 ? (yes * Math.Log(yes / (yes + no))) + (no * Math.Log(no / (yes + no))) : 0;
        }

        return Math.Max(0, 2 * (saturated - fit.LogLikelihood));
    }

    public double Trials(int group) => Successes[group] + Failures[group];

    /// <summary>The deviance before pooling. The saturated model fits an all-or-none row with certainty.</summary>
    public double DevianceOfRows(GlmSolver fit) =>
        WerePooled ? -2 * fit.LogLikelihood : Deviance(fit, Successes, Failures);
}
