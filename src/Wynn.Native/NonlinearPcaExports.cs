using System.Runtime.InteropServices;
using Wynn.Data;
using Wynn.OptimalScaling;

namespace Wynn.Native;

public static unsafe class NonlinearPcaExports
{
    private static readonly (string, Level)[] Levels =
    [
        ("ordinal", Level.Ordinal),
        ("numeric", Level.Numeric),
        ("nominal", Level.Nominal),
        ("multiple_nominal", Level.MultipleNominal),
    ];

    [UnmanagedCallersOnly(EntryPoint = "wynn_core_nlpca_fit")]
    public static Status Fit(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            Table data = ScalingTable.Read(arguments);
            NonlinearPcaOptions options = ReadOptions(arguments, data);
            options = options with { Replay = ReplayFields.Read(arguments, data) };
            data = options.Replay is null ? data : Checkboxes.Unfill(data);
            var tables = WantedTables.Read(arguments);
            return () =>
                ScalingTable.WithWarnings(
                    ToFields(NonlinearPca.Fit(data, options, execution), data.Rules, tables),
                    data,
                    options.Missing
                );
        });

    [UnmanagedCallersOnly(EntryPoint = "wynn_core_nlpca_transform")]
    public static Status Transform(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            var model = NonlinearPcaModel.FromArray(arguments.Required("model").AsVector().Span);
            Table data = NaValuesArgument.ReadTable(arguments, "data");
            var outputs = new TransformOutputs
            {
                Scores = arguments.Optional("scores")?.AsOutput(data.Rows) ?? default,
                Transformed = arguments.Optional("transformed")?.AsOutput(data.Rows) ?? default,
                FirstDimension = arguments.Optional("first_dimension")?.AsOutput(data.Rows) ?? default,
                Scale = arguments.Number("scale", 1),
                UnseenIsMissing = arguments.Choice("unseen", ("error", false), ("missing", true)),
            };
            return () =>
                new Fields { { "warnings", Fields.Unnamed(model.TransformWithWarnings(data, outputs, execution)) } };
        });

    [UnmanagedCallersOnly(EntryPoint = "wynn_core_nlpca_bootstrap")]
    public static Status Bootstrap(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            Table data = ScalingTable.Read(arguments);
            NonlinearPcaOptions options = ReadOptions(arguments, data);
            var defaults = new BootstrapOptions();
            var bootstrap = new BootstrapOptions
            {
                Replicates = arguments.Integer("replicates", defaults.Replicates),
                Confidence = arguments.Number("confidence", defaults.Confidence),
                Seed = arguments.Seed("resample_seed", defaults.Seed),
                Resampling = arguments.Choice(
                    "resample",
                    ("auto", Resampling.Auto),
                    ("cases", Resampling.Cases),
                    ("rows", Resampling.Rows)
                ),
            };
            return () => ToFields(NonlinearPca.Bootstrap(data, options, bootstrap, execution));
        });

    private static NonlinearPcaOptions ReadOptions(Arguments arguments, Table data) =>
        ReadOptions(arguments, [.. data.Columns.Select(column => column.Name)]);

    internal static NonlinearPcaOptions ReadOptions(Arguments arguments, string[] names)
    {
        var defaults = new NonlinearPcaOptions();
        int dimensions = arguments.Integer("ndim", defaults.Dimensions);
        Method method = arguments.Choice("method", ("principals", Method.Principals), ("princals", Method.Princals));
        var soundness = new SoundnessArguments(arguments, names.Length, mends: method == Method.Principals);
        return new NonlinearPcaOptions
        {
            Dimensions = dimensions,
            Variables = [.. ReadVariables(arguments, names).Select(soundness.Complete)],
            Weights = arguments.Optional("weights")?.AsVector() ?? default,
            Missing = soundness.Missing,
            Smooth = soundness.Smooth,
            ChoosesSmooth = soundness.ChoosesSmooth,
            Ties = arguments.Choice(
                "ties",
                ("secondary", TieRule.Secondary),
                ("primary", TieRule.Primary),
                ("tertiary", TieRule.Tertiary)
            ),
            Rotation = arguments.Choice(
                "rotation",
                ("none", RotationMethod.None),
                ("varimax", RotationMethod.Varimax),
                ("promax", RotationMethod.Promax)
            ),
            Method = method,
            Accelerator = IterationFields.ReadAccelerator(arguments),
            Tolerance = arguments.Number("eps", defaults.Tolerance),
            MaxEvaluations = arguments.Integer("itmax", defaults.MaxEvaluations),
            Starts = arguments.Integer("starts", defaults.Starts),
            Seed = arguments.Seed("seed", defaults.Seed),
            InitialScores = ReplayFields.ReadScores(arguments, "init", dimensions),
            Signs = ReplayFields.ReadScores(arguments, "signs", dimensions),
            WantsSpectrum = arguments.Flag("spectrum"),
            WantsCorrelations = arguments.Flag("correlations"),
        };
    }

    private static VariableOptions[] ReadVariables(Arguments arguments, string[] names)
    {
        int count = names.Length;
        Argument? levels = arguments.PerColumn("levels", count);
        Argument? copies = arguments.PerColumn("copies", count);
        Argument? active = arguments.PerColumn("active", count);
        Argument? degrees = arguments.PerColumn("degrees", count);
        Argument? knots = arguments.PerColumn("knots", count);
        Argument? knotCounts = arguments.PerColumn("knot_counts", count);
        return
        [
            .. names.Select(
                (name, j) =>
                    new VariableOptions
                    {
                        Level = levels?[j].AsChoice(Levels, name) ?? Level.Ordinal,
                        Copies = copies?[j].AsInteger(),
                        Active = active?[j].AsFlag() ?? true,
                        Degree = degrees?[j].AsInteger() is { } degree and not -1 ? degree : null,
                        Knots = knots?[j].AsVector() is { IsEmpty: false } given ? given.ToArray() : null,
                        KnotCount = knotCounts?[j].AsInteger() ?? 0,
                    }
            ),
        ];
    }

    internal static Fields ToFields(NonlinearPcaResult fit, CellRule[] rules, WantedTables? tables = null)
    {
        tables ??= new WantedTables();
        double points = fit.Variables.Sum(variable => (double)variable.Categories.Count) * fit.Eigenvalues.Count;
        bool listsPoints = points <= tables.MostPoints;
        Fields Each(Func<VariableResult, object> field) => Fields.Unnamed(fit.Variables.Select(field));
        var fields = new Fields
        {
            { "model", fit.Model.With(rules).ToArray() },
            { "eigenvalues", fit.Eigenvalues.ToArray() },
            { "loadings", fit.Loadings },
            { "loss", fit.Loss },
            { "meet_loss", fit.MeetLoss },
            { "total_weight", fit.TotalWeight },
            { "copies", fit.Variables.Select(variable => (double)variable.Quantifications.Columns).ToArray() },
            { "categories", Each(variable => variable.Categories.ToArray()) },
            { "quantifications", Each(variable => variable.Quantifications) },
            { "category_points", listsPoints ? Each(variable => variable.CategoryPoints) : null },
            { "structure", listsPoints ? null : Each(variable => variable.Structure) },
            { "basis_points", tables.BasisPoints ? Each(variable => variable.BasisPoints) : null },
            { "discrimination", tables.Discrimination ? Each(variable => variable.Discrimination) : null },
            { "knots", Each(variable => variable.Knots.ToArray()) },
            { "mean_discrimination", fit.MeanDiscrimination },
            { "vaf", fit.VarianceAccountedFor },
            { "explained_variance", fit.ExplainedVariance.ToArray() },
            { "explained_share", fit.ExplainedShare.ToArray() },
            { "alpha", fit.Alpha.ToArray() },
            { "rotation", fit.Rotation },
            { "component_correlations", fit.ComponentCorrelations },
            { "spectrum", fit.Spectrum?.ToArray() },
            { "correlations", fit.Correlations },
            { "start_losses", fit.StartLosses.ToArray() },
            { "score_correlations", fit.ScoreCorrelations },
            { "replay", ReplayFields.Of(fit.Replay) },
        };
        fields.AddRange(DiagnosisFields.Of(fit));
        fields.AddRange(IterationFields.Of(fit.History));
        return fields;
    }

    private static Fields ToFields(BootstrapResult result) =>
        new()
        {
            { "eigenvalues", ToFields(result.Eigenvalues) },
            { "loadings", ToFields(result.Loadings) },
            { "categories", Fields.Unnamed(result.Variables.Select(variable => variable.Categories.ToArray())) },
            {
                "quantifications",
                Fields.Unnamed(result.Variables.Select(variable => ToFields(variable.Quantifications)))
            },
            {
                "category_points",
                Fields.Unnamed(result.Variables.Select(variable => ToFields(variable.CategoryPoints)))
            },
            { "redrawn", result.Redrawn },
            { "unconverged", result.Unconverged },
            { "resample", result.Resampling == Resampling.Cases ? "cases" : "rows" },
            { "sample_size", result.SampleSize },
            { "warnings", Fields.Unnamed(result.Warnings) },
        };

    private static Fields ToFields(Intervals intervals) =>
        new()
        {
            { "estimate", intervals.Estimate },
            { "lower", intervals.Lower },
            { "upper", intervals.Upper },
            { "standard_error", intervals.StandardError },
        };
}
