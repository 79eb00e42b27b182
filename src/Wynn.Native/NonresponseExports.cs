using System.Runtime.InteropServices;
using Wynn.Data;
using Wynn.Nonresponse;

namespace Wynn.Native;

public static unsafe class NonresponseExports
{
    // Strata and clusters matter only to the standard error, so they ask for one.
    private const int ReplicatesForDesign = 200;

    [UnmanagedCallersOnly(EntryPoint = "wynn_core_nonresponse_weights")]
    public static Status Fit(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            ReadOnlyMemory<double> response = arguments.Required("response").AsVector();
            response = MatrixCodes.Read(arguments, columns: 1).Apply(response);
            var sample = new SurveySample(response, arguments.Required("auxiliaries").AsTable())
            {
                Inclusion = arguments.Optional("pik")?.AsVector() ?? default,
                Groups = arguments.Optional("groups") is { } groups ? new Column("groups", groups.AsVector()) : null,
                GroupNames = arguments.Optional("group_names")?.AsTexts() ?? [],
                Levels = arguments.Optional("levels")?.AsEach(entry => entry.AsTexts()) ?? [],
                Weights = arguments.Optional("weights")?.AsVector() ?? default,
                Stages = ReadStages(arguments),
                Calibration = ReadCalibration(arguments),
            };
            var defaults = new NonresponseOptions();
            var options = new NonresponseOptions
            {
                Model = arguments.Choice(
                    "method",
                    ("imputed", ResponseModel.Imputed),
                    ("auxiliary", ResponseModel.Auxiliary),
                    ("groups", ResponseModel.Groups),
                    ("neighbour", ResponseModel.Neighbour)
                ),
                GroupCount = arguments.Integer("group_count", defaults.GroupCount),
                MaxGroups = arguments.Integer("max_groups", defaults.MaxGroups),
                Starts = arguments.Integer("starts", defaults.Starts),
                Seed = arguments.Seed("seed", defaults.Seed),
                Trim = arguments.Number("trim", defaults.Trim),
                Replicates = arguments.Integer("replicates", sample.Stages.Count > 0 ? ReplicatesForDesign : 0),
                Confidence = arguments.Number("confidence", defaults.Confidence),
            };
            return () => ToFields(NonresponseWeighting.Fit(sample, options, execution));
        });

    private static SamplingStage[] ReadStages(Arguments arguments)
    {
        IReadOnlyList<Column> Read(string name) => arguments.Optional(name)?.AsTable().Columns ?? [];
        IReadOnlyList<Column> strata = Read("strata");
        IReadOnlyList<Column> clusters = Read("clusters");
        IReadOnlyList<Column> populations = Read("fpc");
        IReadOnlyList<Column> drawn = Read("drawn");
        int count = Math.Max(Math.Max(strata.Count, clusters.Count), Math.Max(populations.Count, drawn.Count));
        InputException.ThrowUnless(
            count <= clusters.Count + 1,
            $"strata and fpc take one column per stage, but have {count} for {clusters.Count} stage(s) of clusters; "
                + "combine the strata of a stage into one column"
        );
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(stage => new SamplingStage
                {
                    Strata = strata.ElementAtOrDefault(stage),
                    Clusters = clusters.ElementAtOrDefault(stage),
                    Population = populations.ElementAtOrDefault(stage),
                    Drawn = drawn.ElementAtOrDefault(stage),
                }),
        ];
    }

    private static KnownTotals? ReadCalibration(Arguments arguments)
    {
        CalibrationFunction function = arguments.Choice(
            "calfun",
            ("linear", CalibrationFunction.Linear),
            ("raking", CalibrationFunction.Raking),
            ("logit", CalibrationFunction.Logit)
        );
        double[] bounds = arguments.Numbers("bounds") ?? [double.NegativeInfinity, double.PositiveInfinity];
        InputException.ThrowUnless(bounds.Length == 2, "bounds must be two numbers: the least and the largest factor");
        if (arguments.Optional("population") is not { } population)
        {
            InputException.ThrowUnless(
                arguments.Optional("calibrate") is null
                    && function == CalibrationFunction.Linear
                    && bounds.All(double.IsInfinity),
                "population is required for calibration; give the known totals, or use trim to cap the weights"
            );
            return null;
        }

        double[] totals = population.AsEach(entry => entry.AsNumber());
        return new KnownTotals(arguments.Required("calibrate").AsTable(), totals)
        {
            Function = function,
            Lower = bounds[0],
            Upper = bounds[1],
        };
    }

    private static Fields ToFields(NonresponseResult result) =>
        new()
        {
            { "weights", result.Weights.ToArray() },
            { "propensity", result.Propensities.ToArray() },
            { "groups", result.Groups?.ToArray() },
            { "mixture", result.Mixture is { } mixture ? ToFields(mixture) : null },
            { "total", result.Total },
            { "mean", result.Mean },
            { "effective_size", result.EffectiveSize },
            { "weight_cv", result.WeightVariation },
            { "balance", result.Balance },
            { "replicate_weights", result.ReplicateWeights },
            { "total_uncertainty", ToNumbers(result.TotalUncertainty) },
            { "mean_uncertainty", ToNumbers(result.MeanUncertainty) },
            { "df", result.DegreesOfFreedom },
            { "converged", result.Converged },
            { "warnings", Fields.Unnamed(result.Warnings) },
        };

    private static Fields ToFields(MixtureSummary mixture) =>
        new()
        {
            { "shares", mixture.Shares.ToArray() },
            { "sd", mixture.Deviations.ToArray() },
            { "loglik", mixture.LogLikelihood },
            { "bic", mixture.Bic.ToArray() },
            { "apart", mixture.Apart },
        };

    private static double[]? ToNumbers(Uncertainty? uncertainty) =>
        uncertainty is null ? null : [uncertainty.StandardError, uncertainty.Lower, uncertainty.Upper];
}
