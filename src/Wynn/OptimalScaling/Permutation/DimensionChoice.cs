using Wynn.Data;
using Wynn.OptimalScaling.Fitting;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Permutation;

/// <param name="Dimensions">The number to keep; it may be 0.</param>
/// <param name="Eigenvalues">One for each dimension that was tested: those kept, and mostly one more.</param>
internal sealed record DimensionChoiceResult(
    int Dimensions,
    IReadOnlyList<Comparison> Eigenvalues,
    bool CountsCases,
    int Unconverged,
    IReadOnlyList<string> Warnings
);

/// <summary>
/// How many dimensions a nonlinear PCA should have. For k = 1, 2, ... it tests that there are only k - 1:
///   1. Fit k dimensions as a user would, mending included. The statistic is that fit's k-th eigenvalue.
///   2. Permute the columns so that k - 1 common factors remain (<see cref="FactorPermuter"/>).
///   3. Refit k dimensions to each permuted table, scaling and all, under the rules that step 1 settled on, and
///      mend them as far as it could have.
/// It stops at the first eigenvalue that is not significant, or not above the least that is worth keeping.
/// </summary>
internal sealed record DimensionChoice(PermutationOptions Permutation)
{
    /// <summary>As a column's number of copies: as many as there are dimensions.</summary>
    public const int CopyPerDimension = 0;

    public int MostDimensions { get; init; } = 20;

    /// <summary>With enough rows every minor factor is significant. Below 1 it explains less than a column.</summary>
    public double LeastEigenvalue { get; init; } = 1;

    public DimensionChoiceResult Run(Table data, NonlinearPcaOptions options, Execution? execution = null)
    {
        Validate(options);
        using Job job = Job.Start(execution);
        using var arena = new Arena();
        NonlinearPcaResult? fit = SoundFit.FitRows(data, WithDimensions(options, 1), job);
        var cases = new Cases(
            data,
            WithDimensions(options, 1),
            Permutation.Resampling,
            j => options.Variable(j).Active,
            arena
        );
        var replicator = new Replicator(Permutation, job);
        List<Comparison> tests = [];
        IReadOnlyList<string> warnings = fit.Warnings;
        NonlinearPcaResult? kept = null;
        while (fit is not null)
        {
            replicator.Note(fit);
            tests.Add(Test(fit, kept, cases, Refitter(options, cases.OptionsOf(fit)), replicator, job));
            if (!(tests[^1].IsSignificant(Permutation.Alpha) && tests[^1].Observed > LeastEigenvalue))
            {
                break;
            }

            kept = fit;
            warnings = fit.Warnings;
            fit = tests.Count < MostDimensions ? TryFit(data, WithDimensions(options, tests.Count + 1), job) : null;
        }

        int dimensions = kept?.Model.Dimensions ?? 0;
        string? limit =
            dimensions == MostDimensions
                ? $"all {dimensions} dimension(s) that were tested are kept, and there may be more; "
                    + $"raise {Named.MostDimensions}"
                : null;
        return new DimensionChoiceResult(
            dimensions,
            tests,
            cases.AreCounted,
            replicator.Unconverged,
            [.. warnings, .. new[] { cases.Warning, limit }.OfType<string>(), .. replicator.Warnings()]
        );
    }

    private static NonlinearPcaOptions WithDimensions(NonlinearPcaOptions options, int dimensions) =>
        options with
        {
            Dimensions = dimensions,
            Variables =
            [
                .. options.Variables.Select(variable =>
                    variable.Copies == CopyPerDimension ? variable with { Copies = dimensions } : variable
                ),
            ],
            Rotation = RotationMethod.None,
            WantsSpectrum = false,
            WantsCorrelations = false,
        };

    private static NonlinearPcaResult? TryFit(Table data, NonlinearPcaOptions options, Job job)
    {
        try
        {
            return SoundFit.FitRows(data, options, job);
        }
        catch (InputException error) when (Replicator.LacksDimensions(error))
        {
            return null;
        }
    }

    // Where there is no structure, a few shared gaps or rare answers easily take a dimension. Unless the replicates are
    // mended as the fit would be, their eigenvalues then pass those of real dimensions.
    private static Func<Table, Job, NonlinearPcaResult> Refitter(NonlinearPcaOptions asked, NonlinearPcaOptions settled)
    {
        bool isMissingOpen = asked.Missing.Fallback is not null && settled.Missing == asked.Missing.First;
        bool isSmoothOpen = asked is { Smooth: null, ChoosesSmooth: false };
        if (!isMissingOpen && !(isSmoothOpen && settled.Variables.Any(variable => variable.HasDefaultLevel)))
        {
            return (table, job) => PlainFit.Run(table, settled, warmStart: null, job);
        }

        NonlinearPcaOptions open = settled with
        {
            Missing = isMissingOpen ? asked.Missing : settled.Missing,
            Smooth = isSmoothOpen ? null : 0,
        };
        return (table, job) => SoundFit.FitRows(table, open, job);
    }

    private Comparison Test(
        NonlinearPcaResult fit,
        NonlinearPcaResult? earlier,
        Cases cases,
        Func<Table, Job, NonlinearPcaResult> refit,
        Replicator replicator,
        Job job
    )
    {
        using var arena = new Arena();
        int dimension = fit.Model.Dimensions;
        var permuter = new FactorPermuter(cases, earlier, arena, job);
        double[] replicates = replicator.Run(
            dimension - 1,
            tests: dimension,
            (random, own, nested) => refit(permuter.Draw(random, own), nested),
            replicate => replicate.Eigenvalues[^1],
            degenerate: 0
        );
        return Comparison.Of(fit.Eigenvalues[^1], replicates, Permutation);
    }

    private void Validate(NonlinearPcaOptions options)
    {
        Permutation.Validate();
        InputException.ThrowUnless(MostDimensions >= 1, $"{Named.MostDimensions} is {MostDimensions}; give at least 1");
        InputException.ThrowUnless(
            double.IsFinite(LeastEigenvalue) && LeastEigenvalue >= 0,
            $"min_eigenvalue is {LeastEigenvalue}; give a number of 0 or more"
        );
        InputException.ThrowUnless(
            options.InitialScores.IsEmpty && options.Signs.IsEmpty,
            $"{Named.InitialScores} and signs belong to one number of dimensions; leave them out"
        );
    }
}
