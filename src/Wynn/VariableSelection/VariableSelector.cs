using Wynn.Data;
using Wynn.Iteration;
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
            "missing cannot be multiple or passive in variable selection; use 'auto', 'mean', one more category, the average, or listwise deletion"
        );
        var scaling = new NonlinearPcaOptions
        {
            Dimensions = options.Dimensions,
            Variables = options.Variables ?? [.. options.Levels.Select(level => new VariableOptions { Level = level })],
            // The published iteration scales every subset anew, which smoothing would take from it.
            Smooth = options.Smooth ?? (options.Accelerator == Accelerator.Auto ? null : 0),
            ChoosesSmooth = options.ChoosesSmooth,
            Weights = options.Weights,
            Missing = options.Missing,
            Tolerance = options.Tolerance,
            MaxEvaluations = options.MaxEvaluations,
        };
        scaling.Validate(data);

        // Made before the fit, so that a search which is too long is refused at once. Each search uses one up.
        var search = new SubsetSearch(data.Columns.Count, options);
        using Job job = Job.Start(execution);
        SelectionResult? result = null;
        NonlinearPcaResult whole = SoundFit.Run(
            data,
            scaling,
            (applied, arena) => SubsetFitter.Prepare(data, applied, arena, job),
            job,
            Search
        );
        return result! with { Warnings = whole.Warnings, Whole = whole };

        IEnumerable<Examination> Search(OpenFit fit)
        {
            var fitter = new SubsetFitter(fit, options, job);
            int[][] subsets =
            [
                .. (result is null ? search : new SubsetSearch(data.Columns.Count, options)).Run(fitter),
            ];
            var path = new ModifiedPca[subsets.Length];
            job.For(path.Length, double.PositiveInfinity, k =>
            {
                job.Checkpoint();
                path[k] = fitter.Describe(subsets[k]);
            });
            (long fits, long evaluations, long unconverged) = fitter.Counts;
            result = new SelectionResult(path, fits, evaluations, unconverged, []);
            return path.Where(subset => subset.Eigenvalues[^1] > 0)
                .Select(subset => new Examination(fit.Design, subset.Variables, subset.Model));
        }
    }
}
