using System.Runtime.InteropServices;
using Wynn.LinearAlgebra;
using Wynn.LowRank;

namespace Wynn.Native;

public static unsafe class LowRankExports
{
    private static readonly (string Text, LowRankRoute Route)[] Routes =
    [
        ("auto", LowRankRoute.Auto),
        ("criss-cross", LowRankRoute.CrissCross),
        ("majorization", LowRankRoute.Majorization),
    ];

    [UnmanagedCallersOnly(EntryPoint = "wynn_core_wlra_fit")]
    public static Status Fit(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            WeightedMatrix data = ReadData(arguments);
            LowRankOptions options = ReadOptions(arguments) with { Rank = arguments.Integer("rank", 2) };
            Memory<double>? fitted = arguments.Optional("fitted")?.AsOutput(data.Rows);
            return () =>
            {
                LowRankResult fit = WeightedLowRank.Fit(data, options, execution);
                if (fitted is { } room)
                {
                    fit.GetFitted(room.Span);
                }

                return [.. ToFields(fit), .. IterationFields.Of(fit.History)];
            };
        });

    [UnmanagedCallersOnly(EntryPoint = "wynn_core_wlra_transform")]
    public static Status Transform(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            var model = LowRankModel.FromArray(arguments.Required("model").AsVector().Span);
            WeightedMatrix data = ReadData(arguments);
            Memory<double>? fitted = arguments.Optional("fitted")?.AsOutput(data.Rows),
                completed = arguments.Optional("completed")?.AsOutput(data.Rows);
            return () =>
            {
                (Matrix scores, IReadOnlyList<string> warnings) = model.Score(data, execution);
                if (fitted is { } fittedRoom)
                {
                    model.Reconstruct(scores, fittedRoom.Span);
                }

                if (completed is { } completedRoom)
                {
                    model.Complete(data, scores, completedRoom.Span);
                }

                return new Fields { { "scores", scores }, { "warnings", Fields.Unnamed(warnings) } };
            };
        });

    [UnmanagedCallersOnly(EntryPoint = "wynn_core_wlra_select_rank")]
    public static Status SelectRank(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            (WeightedMatrix data, LowRankOptions options) = (ReadData(arguments), ReadOptions(arguments));
            (int[] ranks, int folds) = (
                arguments.Required("ranks").AsEach(entry => entry.AsInteger()),
                arguments.Integer("folds", 5)
            );
            return () =>
            {
                RankSelection selection = WeightedLowRank.SelectRank(data, ranks, folds, options, execution);
                return new Fields
                {
                    { "errors", selection.Errors.ToArray() },
                    { "standard_errors", selection.StandardErrors.ToArray() },
                    { "rank", selection.BestRank },
                    { "unconverged", selection.Unconverged },
                };
            };
        });

    internal static WeightedMatrix ReadData(Arguments arguments)
    {
        (ReadOnlyMemory<double> entries, int rows, int columns) = arguments.Required("data").AsMatrix<double>();
        if (arguments.Optional("weights") is not { } weights)
        {
            return new WeightedMatrix(entries, rows, columns);
        }

        if (weights.IsText)
        {
            return new WeightedMatrix(entries, rows, columns)
            {
                HasPoissonWeights = weights.AsChoice([("poisson", true)]),
            };
        }

        (ReadOnlyMemory<double> cells, int weightRows, int weightColumns) = weights.AsMatrix<double>();
        return (weightRows, weightColumns) == (rows, columns)
            ? new WeightedMatrix(entries, rows, columns, cells)
            : throw new InputException(
                $"weights is {weightRows} x {weightColumns}; give {rows} x {columns}, a weight for each cell"
            );
    }

    private static LowRankOptions ReadOptions(Arguments arguments)
    {
        var defaults = new LowRankOptions();
        return new LowRankOptions
        {
            Centres = arguments.Flag("center"),
            Ridge = arguments.Number("ridge", defaults.Ridge),
            Route = arguments.Choice("route", Routes),
            Tolerance = arguments.Number("eps", defaults.Tolerance),
            MaxEvaluations = arguments.Integer("itmax", defaults.MaxEvaluations),
            Starts = arguments.Integer("starts", defaults.Starts),
            Seed = arguments.Seed("seed", defaults.Seed),
        };
    }

    private static Fields ToFields(LowRankResult fit) =>
        new()
        {
            { "model", fit.Model.ToArray() },
            { "scores", fit.Scores },
            { "loadings", fit.Loadings },
            { "singular_values", fit.SingularValues.ToArray() },
            { "center", fit.Centre.ToArray() },
            { "loss", fit.Loss },
            { "total_squares", fit.TotalSquares },
            { "df", fit.DegreesOfFreedom },
            { "p_value", fit.PValue },
            { "route", Routes.First(route => route.Route == fit.Route).Text },
            { "start_losses", fit.StartLosses.ToArray() },
            { "warnings", Fields.Unnamed(fit.Warnings) },
        };
}
