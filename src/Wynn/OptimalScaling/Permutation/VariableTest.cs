using Wynn.Data;
using Wynn.OptimalScaling.Fitting;
using Wynn.OptimalScaling.Models;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Permutation;

/// <param name="Fits">For each column, its variance accounted for over all dimensions.</param>
internal sealed record VariableTestResult(
    IReadOnlyList<Comparison> Fits,
    double[] Adjusted,
    bool[] Significant,
    bool CountsCases,
    int Unconverged,
    IReadOnlyList<string> Warnings
);

/// <summary>
/// Whether each variable fits better than it would if it were unrelated to the others (Linting, van Os and Meulman,
/// 2011). One column at a time is permuted, the others stay as they are, and the whole table is fitted again. The
/// statistic is the column's variance accounted for, summed over the dimensions.
/// </summary>
internal sealed record VariableTest(PermutationOptions Permutation, PValueAdjustment Adjustment = default)
{
    // A permuted column that reaches this share of its variance has had a dimension to itself.
    private const double OwnDimension = 0.5;

    public VariableTestResult Run(Table data, NonlinearPcaOptions options, Execution? execution = null)
    {
        Permutation.Validate();
        InputException.ThrowUnless(
            options.InitialScores.IsEmpty,
            $"{Named.InitialScores} would start the permuted tables from scores that belong to the data; "
                + "test a fit without it"
        );
        using Job job = Job.Start(execution);
        using var arena = new Arena();
        options = options with { WantsSpectrum = false, WantsCorrelations = false, Signs = default };
        NonlinearPcaResult fit = SoundFit.FitRows(data, options, job);
        var cases = new Cases(data, options, Permutation.Resampling, _ => true, arena);
        var replicator = new Replicator(Permutation, job);
        replicator.Note(fit);

        NonlinearPcaOptions settled = cases.OptionsOf(fit);
        var recounter = Recounter.TryCreate(cases, settled, arena, job);
        NonlinearPcaResult Refit(int column, Buffer<int> sources, Arena own, Job nested) =>
            recounter?.Refit(column, sources, nested)
            ?? PlainFit.Run(cases.With(column, sources, own), settled, warmStart: null, nested);

        var fits = new Comparison[data.Columns.Count];
        for (int j = 0; j < fits.Length; j++)
        {
            int column = j;
            double[] replicates = replicator.Run(
                column,
                fits.Length,
                (random, own, nested) => Refit(column, cases.Permute(column, random, own), own, nested),
                replicate => VarianceOf(column, replicate),
                degenerate: fit.Model.Variables[column].Copies
            );
            fits[column] = Comparison.Of(VarianceOf(column, fit), replicates, Permutation);
        }

        double[] adjusted = PValues.Adjust([.. fits.Select(each => each.PValue)], Adjustment);
        bool[] significant = [.. adjusted.Select(pValue => pValue <= Permutation.Alpha * (1 + 1e-9))];
        string?[] warnings =
        [
            cases.Warning,
            TooFewReplicates(fits, significant),
            TooManyDimensions(data, fit, fits, significant),
        ];
        return new VariableTestResult(
            fits,
            adjusted,
            significant,
            cases.AreCounted,
            replicator.Unconverged,
            [.. warnings.OfType<string>(), .. replicator.Warnings()]
        );
    }

    private static double VarianceOf(int column, NonlinearPcaResult fit) =>
        fit.VarianceAccountedFor.RowRange(column, 1).Data.Sum();

    private static string? TooManyDimensions(Table data, NonlinearPcaResult fit, Comparison[] fits, bool[] significant)
    {
        string[] names =
        [
            .. Enumerable
                .Range(0, fits.Length)
                .Where(j => !significant[j] && fits[j].Null > OwnDimension * fit.Model.Variables[j].Copies)
                .Select(j => $"'{data.Columns[j].Name}'"),
        ];
        return names.Length == 0
            ? null
            : $"even when permuted, {Finding.Listed(names)} fit(s) for over half, as a column does that gets a "
                + $"dimension to itself, so the test cannot tell whether it belongs; lower {Named.Dimensions}";
    }

    private string? TooFewReplicates(Comparison[] fits, bool[] significant)
    {
        double least = 1.5 / (Permutation.Replicates + 1);
        int count = fits.Where((each, j) => each.PValue < least && !significant[j]).Count();
        return count == 0
            ? null
            : $"{count} column(s) fit better than in every replicate, and yet are not significant after the "
                + $"adjustment; raise replicates to {Math.Ceiling(fits.Length / Permutation.Alpha) - 1} or more";
    }
}
