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
            MatrixCodes codes = MatrixCodes.None;
            WeightedMatrix data = WeightedMatrixReader.Read(arguments, ref codes);
            LowRankOptions options = ReadOptions(arguments) with { Rank = arguments.Integer("rank", 2) };
            Memory<double>? fitted = arguments.Optional("fitted")?.AsOutput(data.Rows);
            return () =>
            {
                LowRankResult fit = WeightedLowRank.Fit(data, options, execution);
                if (fitted is { } room)
                {
                    fit.GetFitted(room.Span);
                }

                return [.. ToFields(fit, codes), .. IterationFields.Of(fit.History)];
            };
        });

    [UnmanagedCallersOnly(EntryPoint = "wynn_core_wlra_transform")]
    public static Status Transform(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            var codes = MatrixCodes.FromModel(arguments, out ReadOnlySpan<double> stored);
            var model = LowRankModel.FromArray(stored);
            WeightedMatrix data = WeightedMatrixReader.Read(arguments, ref codes);
            Memory<double>? fitted = arguments.Optional("fitted")?.AsOutput(data.Rows);
            Memory<double>? completed = arguments.Optional("completed")?.AsOutput(data.Rows);
            (ReadOnlyMemory<double> Entries, int Rows, int Columns)? cells = arguments
                .Optional("cells")
                ?.AsMatrix<double>();
            InputException.ThrowUnless(
                cells is null or { Columns: 2 },
                "cells must have two columns: the row and the column of each cell"
            );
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

                double[]? values = cells is var (pairs, count, _)
                    ? model.Reconstruct(scores, pairs.Span[..count], pairs.Span[count..])
                    : null;
                return new Fields
                {
                    { "scores", scores },
                    { "values", values },
                    { "warnings", Fields.Unnamed(warnings) },
                };
            };
        });

    [UnmanagedCallersOnly(EntryPoint = "wynn_core_wlra_select_rank")]
    public static Status SelectRank(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            WeightedMatrix data = WeightedMatrixReader.Read(arguments);
            LowRankOptions options = ReadOptions(arguments);
            int[] ranks = arguments.Required("ranks").AsEach(entry => entry.AsInteger());
            int folds = arguments.Integer("folds", 5);
            return () =>
            {
                RankSelection selection = WeightedLowRank.SelectRank(data, ranks, folds, options, execution);
                return new Fields
                {
                    { "errors", selection.Errors.ToArray() },
                    { "standard_errors", selection.StandardErrors.ToArray() },
                    { "ridges", selection.Ridges.ToArray() },
                    { "rank", selection.BestRank },
                    { "unconverged", selection.Unconverged },
                };
            };
        });

    private static LowRankOptions ReadOptions(Arguments arguments)
    {
        var defaults = new LowRankOptions();
        Argument? ridge = arguments.Optional("ridge");
        bool choosesRidge = ridge is { IsText: true } text && text.AsChoice([("auto", true)]);
        return new LowRankOptions
        {
            Centres = arguments.Flag("center"),
            Scales = arguments.Flag("scale"),
            Ridge = choosesRidge ? 0 : ridge?.AsNumber() ?? defaults.Ridge,
            ChoosesRidge = choosesRidge,
            Route = arguments.Choice("route", Routes),
            Tolerance = arguments.Number("eps", defaults.Tolerance),
            MaxEvaluations = arguments.Integer("itmax", defaults.MaxEvaluations),
            Starts = arguments.Integer("starts", defaults.Starts),
            Seed = arguments.Seed("seed", defaults.Seed),
        };
    }

    private static Fields ToFields(LowRankResult fit, MatrixCodes codes) =>
        new()
        {
            { "model", codes.Around(fit.Model.ToArray()) },
            { "scores", fit.Scores },
            { "loadings", fit.Loadings },
            { "singular_values", fit.SingularValues.ToArray() },
            { "center", fit.Centre.ToArray() },
            { "scale", fit.Scales.ToArray() },
            { "ridge", fit.Ridge },
            { "loss", fit.Loss },
            { "total_squares", fit.TotalSquares },
            { "df", fit.DegreesOfFreedom },
            { "pearson", fit.Pearson },
            { "p_value", fit.PValue },
            { "route", Routes.First(route => route.Route == fit.Route).Text },
            { "start_losses", fit.StartLosses.ToArray() },
            { "warnings", Fields.Unnamed(fit.Warnings) },
        };
}
