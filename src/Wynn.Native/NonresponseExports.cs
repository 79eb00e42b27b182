using System.Runtime.InteropServices;
using Wynn.Data;
using Wynn.Nonresponse;

namespace Wynn.Native;

public static unsafe class NonresponseExports
{
    [UnmanagedCallersOnly(EntryPoint = "wynn_core_nonresponse_weights")]
    public static Status Fit(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            var sample = new SurveySample(
                arguments.Required("response").AsVector(),
                arguments.Required("auxiliaries").AsTable()
            )
            {
                Inclusion = arguments.Optional("pik")?.AsVector() ?? default,
                Groups = arguments.Optional("groups") is { } groups ? new Column("groups", groups.AsVector()) : null,
                GroupNames = arguments.Optional("group_names")?.AsTexts() ?? [],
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
                Replicates = arguments.Integer("replicates", defaults.Replicates),
                Confidence = arguments.Number("confidence", defaults.Confidence),
            };
            return () => ToFields(NonresponseWeighting.Fit(sample, options, execution));
        });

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
        };

    private static double[]? ToNumbers(Uncertainty? uncertainty) =>
        uncertainty is null ? null : [uncertainty.StandardError, uncertainty.Lower, uncertainty.Upper];
}
