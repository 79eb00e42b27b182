using System.Runtime.InteropServices;
using Wynn.Data;
using Wynn.OptimalScaling;
using Wynn.OptimalScaling.Permutation;
using Wynn.Runtime;

namespace Wynn.Native;

public static unsafe class PermutationExports
{
    [UnmanagedCallersOnly(EntryPoint = "wynn_core_nlpca_choose_ndim")]
    public static Status ChooseDimensions(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            InputException.ThrowUnless(
                !arguments.Has("ndim"),
                $"{Named.Dimensions} is what the test chooses; give {Named.MostDimensions} to limit it"
            );
            Table data = ScalingTable.Read(arguments);
            NonlinearPcaOptions options = ReadFit(arguments, data);
            var defaults = new DimensionChoice(ReadPermutation(arguments));
            DimensionChoice choice = defaults with
            {
                MostDimensions = arguments.Integer("max_ndim", defaults.MostDimensions),
                LeastEigenvalue = arguments.Number("min_eigenvalue", defaults.LeastEigenvalue),
            };
            return () =>
            {
                DimensionChoiceResult result = choice.Run(data, options, execution);
                Fields fields = ToFields(
                    "eigenvalue",
                    result.Eigenvalues,
                    result.CountsCases,
                    result.Unconverged,
                    result.Warnings
                );
                fields.Add("ndim", result.Dimensions);
                return ScalingTable.WithWarnings(fields, data, options.Missing);
            };
        });

    [UnmanagedCallersOnly(EntryPoint = "wynn_core_nlpca_permute_variables")]
    public static Status PermuteVariables(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            Table data = ScalingTable.Read(arguments);
            NonlinearPcaOptions options = ReadFit(arguments, data);
            var test = new VariableTest(
                ReadPermutation(arguments),
                arguments.Choice(
                    "adjust",
                    ("fdr", PValueAdjustment.FalseDiscoveryRate),
                    ("holm", PValueAdjustment.Holm),
                    ("none", PValueAdjustment.None)
                )
            );
            return () =>
            {
                VariableTestResult result = test.Run(data, options, execution);
                Fields fields = ToFields("vaf", result.Fits, result.CountsCases, result.Unconverged, result.Warnings);
                fields.Add("p_adjusted", result.Adjusted);
                fields.Add("significant", result.Significant.Select(flag => flag ? 1.0 : 0).ToArray());
                return fields;
            };
        });

    private static NonlinearPcaOptions ReadFit(Arguments arguments, Table data) =>
        NonlinearPcaExports.ReadOptions(arguments, [.. data.Columns.Select(column => column.Name)]);

    private static PermutationOptions ReadPermutation(Arguments arguments)
    {
        var defaults = new PermutationOptions();
        return new PermutationOptions
        {
            Replicates = arguments.Integer("replicates", defaults.Replicates),
            Alpha = arguments.Number("alpha", defaults.Alpha),
            Seed = arguments.Seed("resample_seed", defaults.Seed),
            Resampling = arguments.Choice(
                "resample",
                ("auto", Resampling.Auto),
                ("cases", Resampling.Cases),
                ("rows", Resampling.Rows)
            ),
        };
    }

    private static Fields ToFields(
        string statistic,
        IReadOnlyList<Comparison> tests,
        bool countsCases,
        int unconverged,
        IReadOnlyList<string> warnings
    ) =>
        new()
        {
            { statistic, tests.Select(test => test.Observed).ToArray() },
            { "null", tests.Select(test => test.Null).ToArray() },
            { "lower", tests.Select(test => test.Lower).ToArray() },
            { "upper", tests.Select(test => test.Upper).ToArray() },
            { "p_value", tests.Select(test => test.PValue).ToArray() },
            { "resample", countsCases ? "cases" : "rows" },
            { "unconverged", unconverged },
            { "warnings", Fields.Unnamed(warnings) },
        };
}
