using System.Runtime.InteropServices;
using Wynn.Correspondence;
using Wynn.Data;
using Wynn.OptimalScaling;
using Wynn.OptimalScaling.Products;

namespace Wynn.Native;

public static unsafe class McaExports
{
    private static readonly (string, McaRole)[] Roles =
    [
        ("active", McaRole.Active),
        ("supplementary", McaRole.Supplementary),
        ("numeric", McaRole.Numeric),
    ];

    [UnmanagedCallersOnly(EntryPoint = "wynn_core_mca_fit")]
    public static Status Fit(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            Table data = NaValuesArgument.ReadTable(arguments, "data");
            McaOptions options = ReadOptions(arguments, [.. data.Columns.Select(column => column.Name)]);
            McaRows rows = ReadRows(arguments, data) with
            {
                Contributions = arguments.Optional("row_contributions")?.AsOutput(data.Rows) ?? default,
                Masses = arguments.Optional("row_masses")?.AsOutput(data.Rows) ?? default,
            };
            return () => ToFields(Mca.Fit(data, options, rows == new McaRows() ? null : rows, execution));
        });

    [UnmanagedCallersOnly(EntryPoint = "wynn_core_mca_fit_counts")]
    public static Status FitCounts(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            var counts = Counts.FromArray(arguments.Required("counts").AsVector().Span);
            string[] names = arguments.Optional("names")?.AsTexts()
                ?? [.. Enumerable.Range(1, counts.Columns).Select(j => $"{j}")];
            McaOptions options = ReadOptions(arguments, names);
            return () => ToFields(Mca.FitCounts(counts, options, names, execution));
        });

    [UnmanagedCallersOnly(EntryPoint = "wynn_core_mca_transform")]
    public static Status Transform(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            var model = McaModel.FromArray(arguments.Required("model").AsVector().Span);
            Table data = NaValuesArgument.ReadTable(arguments, "data");
            McaRows rows = ReadRows(arguments, data);
            bool unseenIsMissing = arguments.Choice("unseen", ("error", false), ("missing", true));
            return () =>
                new Fields { { "warnings", Fields.Unnamed(model.Transform(data, rows, unseenIsMissing, execution)) } };
        });

    private static McaRows ReadRows(Arguments arguments, Table data) =>
        new()
        {
            Coordinates = arguments.Optional("row_coordinates")?.AsOutput(data.Rows) ?? default,
            SquaredCosines = arguments.Optional("row_cos2")?.AsOutput(data.Rows) ?? default,
        };

    private static McaOptions ReadOptions(Arguments arguments, string[] names)
    {
        Argument? roles = arguments.PerColumn("roles", names.Length);
        Argument? excluded = arguments.PerColumn("exclude", names.Length);
        InputException.ThrowUnless(excluded?.IsList ?? true, "exclude must be a list with a vector for each column");
        Argument? declared = arguments.PerColumn("declared", names.Length);
        Argument? labels = arguments.PerColumn("labels", names.Length);
        Argument? labelCodes = arguments.PerColumn("label_codes", names.Length);
        return new McaOptions
        {
            Dimensions = arguments.Integer("ndim", new McaOptions().Dimensions),
            Columns =
            [
                .. names.Select(
                    (name, j) =>
                        new McaColumn
                        {
                            Role = roles?[j].AsChoice(Roles, name) ?? McaRole.Active,
                            Excluded = excluded?[j].AsEach(value => value.AsNumber()) ?? [],
                            IsDeclaredCategorical = declared?[j].AsFlag() ?? false,
                            Labels = ReadLabels(labels?[j], labelCodes?[j], name),
                        }
                ),
            ],
            Weights = arguments.Optional("weights")?.AsVector() ?? default,
            Missing = arguments.Choice(
                "missing",
                ("category", McaMissing.Category),
                ("exclude", McaMissing.Exclude),
                ("listwise", McaMissing.Listwise)
            ),
            MinShare = arguments.Number("min_share", 0),
            WantsSpectrum = arguments.Optional("spectrum")?.AsFlag(),
        };
    }

    private static Dictionary<double, string> ReadLabels(Argument? labels, Argument? labelCodes, string column)
    {
        string[] texts = labels?.AsTexts() ?? [];
        double[] codes = labelCodes?.AsEach(code => code.AsNumber()) ?? [];
        InputException.ThrowUnless(
            codes.Length == 0 || codes.Length == texts.Length,
            $"label_codes has {codes.Length} codes for the {texts.Length} labels of column '{column}'; give one each"
        );
        Dictionary<double, string> byCode = [];
        for (int k = 0; k < texts.Length; k++)
        {
            byCode[codes.Length == 0 ? k + 1 : codes[k]] = texts[k];
        }

        return byCode;
    }

    private static Fields ToFields(McaResult fit) =>
        new()
        {
            { "model", fit.Model.ToArray() },
            { "ndim", fit.Model.Dimensions },
            { "eigenvalues", fit.Eigenvalues.ToArray() },
            { "whole_spectrum", fit.HasWholeSpectrum },
            { "total_inertia", fit.TotalInertia },
            { "explained_share", fit.ExplainedShares.ToArray() },
            { "adjusted_eigenvalues", fit.AdjustedEigenvalues.ToArray() },
            { "benzecri_share", fit.BenzecriShares?.ToArray() },
            { "greenacre_share", fit.GreenacreShares.ToArray() },
            { "categories", Fields.Unnamed(fit.Categories.Select(values => values.ToArray())) },
            { "kept", fit.IsKept.Select(flag => flag ? 1.0 : 0).ToArray() },
            { "shares", fit.Shares.ToArray() },
            { "coordinates", fit.Coordinates },
            { "contributions", fit.Contributions },
            { "loadings", fit.Loadings },
            { "cos2", fit.SquaredCosines },
            { "test_values", fit.TestValues },
            { "eta2", fit.EtaSquared },
            { "correlations", fit.Correlations },
            { "rows", fit.Rows },
            { "total_weight", fit.TotalWeight },
            { "converged", fit.Converged },
            { "warnings", Fields.Unnamed(fit.Warnings) },
        };
}
