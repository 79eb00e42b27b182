using Wynn.Data;
using Wynn.Iteration;
using Wynn.OptimalScaling;
using Wynn.OptimalScaling.Diagnosis;
using Wynn.Runtime;

namespace Wynn.VariableSelection;

/// <summary>
/// Variable selection in modified PCA (Kuroda et al. 2011, section 5.2.2): for each size q, the subset whose r
/// components best represent all p variables. Over subsets and optimal scalings it maximises
///     P = sum of D / trace(S),  or  RV = sqrt(sum of D^2 / trace(S^2)),
/// where D holds the r leading eigenvalues of equation (9), (S_11^2 + S_12 S_21) A = S_11 A D.
/// <code>
/// X  n x p  the quantified variables        S_11  q x q        the subset's part of S
/// S  p x p  their correlations, X' X / n    S_12  q x (p - q)  its correlations with the rest
/// A  q x r  the coefficients                B     p x r        the loadings, S_.1 A
/// </code>
/// 1. Scale all variables by nonlinear PCA, which every subset starts from.
/// 2. List the candidates of the next size (SubsetSearch), and rule out the hopeless ones (Shortlist).
/// 3. Fit each of the others (SubsetFitter), by alternating until the criterion settles
///    a. the model step, equation (9) (SubsetComponents), and
///    b. the optimal scaling step (SubsetMap).
/// 4. Keep the best candidate, and go on from step 2.
/// </summary>
public static class VariableSelector
{
    /// <summary>Finds the best subset of each size that the search reaches.</summary>
    public static SelectionResult Select(Table data, SelectionOptions? options = null, Execution? execution = null)
    {
        ArgumentNullException.ThrowIfNull(data);
        options ??= new();
        InputException.ThrowUnless(
            !options.Levels.Contains(Level.MultipleNominal),
            "levels cannot be 'multiple_nominal' in variable selection; use 'nominal'"
        );
        InputException.ThrowUnless(
            !options.Missing.FreesEachCell && !options.Missing.IsPassive,
            "missing cannot be multiple or passive in variable selection; "
                + "use 'auto', 'mean', one more category, the average, or listwise deletion"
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
            (applied, arena) => SubsetFitter.Prepare(data, applied, search.SizeCount, arena, job),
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
