using Wynn.Data;
using Wynn.OptimalScaling;
using Wynn.Runtime;

namespace Wynn.VariableSelection;

/// <summary>Variable selection in modified PCA: for each size, the subset whose components best represent all the variables.</summary>
public static class VariableSelector
{
    public static SelectionResult Select(Table data, SelectionOptions? options = null, Execution? execution = null)
    {
        ArgumentNullException.ThrowIfNull(data);
        options ??= new();
        InputException.ThrowUnless(
            !options.Levels.Contains(Level.MultipleNominal),
            "levels cannot be 'multiple_nominal' in variable selection; use 'nominal'"
        );
        InputException.ThrowUnless(
            options.Missing is not (MissingRule.Multiple or MissingRule.Passive),
            "missing cannot be multiple or passive in variable selection; use one more category, the average, or listwise deletion"
        );
        var scaling = new NonlinearPcaOptions
        {
            Dimensions = options.Dimensions,
            Variables = [.. options.Levels.Select(level => new VariableOptions { Level = level })],
            Weights = options.Weights,
            Missing = options.Missing,
            Tolerance = options.Tolerance,
            MaxEvaluations = options.MaxEvaluations,
        };
        scaling.Validate(data);
        var search = new SubsetSearch(data.Columns.Count, options);

        using var arena = new Arena();
        using Job job = Job.Start(execution);
        var design = new Design(data, scaling, arena, job);
        var fitter = new SubsetFitter(design, scaling, options, arena, job);
        int[][] subsets = [.. search.Run(fitter)];
        var path = new ModifiedPca[subsets.Length];
        job.For(path.Length, double.PositiveInfinity, k =>
        {
            job.Checkpoint();
            path[k] = fitter.Describe(subsets[k]);
        });
        (long fits, long evaluations, long unconverged) = fitter.Counts;
        return new SelectionResult(path, fits, evaluations, unconverged, [.. DataWarnings.Find(design)]);
    }
}
