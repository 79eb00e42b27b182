using System.Runtime.InteropServices;
using Wynn.Data;
using Wynn.OptimalScaling;
using Wynn.VariableSelection;

namespace Wynn.Native;

public static unsafe class VariableSelectionExports
{
    private static readonly (string, Level)[] Levels =
    [
        ("ordinal", Level.Ordinal),
        ("numeric", Level.Numeric),
        ("nominal", Level.Nominal),
    ];

    [UnmanagedCallersOnly(EntryPoint = "wynn_core_select_variables")]
    public static Status Select(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            Table data = ScalingTable.Read(arguments);
            SelectionOptions options = ReadOptions(arguments, data);
            return () =>
            {
                SelectionResult result = VariableSelector.Select(data, options, execution);
                var fields = new Fields
                {
                    { "path", Fields.Unnamed(result.Path.Select(fit => ToFields(fit, data.Rules))) },
                    {
                        "categories",
                        Fields.Unnamed(result.Path[0].Variables.Select(variable => variable.Categories.ToArray()))
                    },
                    { "fits", (double)result.Fits },
                    { "evaluations", (double)result.Evaluations },
                    { "unconverged", (double)result.Unconverged },
                    { "converged", result.Unconverged == 0 },
                };
                fields.AddRange(DiagnosisFields.Of(result.Whole));
                return ScalingTable.WithWarnings(fields, data, options.Missing);
            };
        });

    private static SelectionOptions ReadOptions(Arguments arguments, Table data)
    {
        var defaults = new SelectionOptions();
        var soundness = new SoundnessArguments(arguments, data.Columns.Count, mends: true);
        Argument? levels = arguments.PerColumn("levels", data.Columns.Count);
        int[] Columns(string name) => arguments.Optional(name)?.AsEach(entry => entry.AsInteger()) ?? [];
        return new SelectionOptions
        {
            Dimensions = arguments.Integer("ndim", defaults.Dimensions),
            Variables =
            [
                .. data.Columns.Select(
                    (column, j) =>
                        soundness.Complete(
                            new VariableOptions { Level = levels?[j].AsChoice(Levels, column.Name) ?? Level.Ordinal },
                            j
                        )
                ),
            ],
            Criterion = arguments.Choice("criterion", ("P", Criterion.Proportion), ("RV", Criterion.RV)),
            Direction = arguments.Choice(
                "direction",
                ("backward", Direction.Backward),
                ("forward", Direction.Forward),
                ("backward-forward", Direction.BackwardForward),
                ("forward-backward", Direction.ForwardBackward),
                ("exhaustive", Direction.Exhaustive)
            ),
            Included = Columns("include"),
            Excluded = Columns("exclude"),
            Weights = arguments.Optional("weights")?.AsVector() ?? default,
            Missing = soundness.Missing,
            Smooth = soundness.Smooth,
            ChoosesSmooth = soundness.ChoosesSmooth,
            Accelerator = IterationFields.ReadAccelerator(arguments),
            Tolerance = arguments.Number("eps", defaults.Tolerance),
            MaxEvaluations = arguments.Integer("itmax", defaults.MaxEvaluations),
            MaxFits = arguments.Number("max_fits", defaults.MaxFits),
        };
    }

    private static Fields ToFields(ModifiedPca fit, CellRule[] rules) =>
        new()
        {
            { "subset", fit.Subset.Select(j => (double)j).ToArray() },
            { "value", fit.Value },
            { "eigenvalues", fit.Eigenvalues.ToArray() },
            { "coefficients", fit.Coefficients },
            { "loadings", fit.Loadings },
            {
                "quantifications",
                Fields.Unnamed(fit.Variables.Select(variable => variable.Quantifications.Column(0).ToArray()))
            },
            { "model", fit.Model.With(rules).ToArray() },
        };
}
