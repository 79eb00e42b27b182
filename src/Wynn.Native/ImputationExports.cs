using System.Runtime.InteropServices;
using Wynn.LowRank;

namespace Wynn.Native;

public static unsafe class ImputationExports
{
    [UnmanagedCallersOnly(EntryPoint = "wynn_core_impute_fit")]
    public static Status Fit(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            (ReadOnlyMemory<double> entries, int rows, int columns) = arguments.Required("data").AsMatrix<double>();
            var codes = MatrixCodes.Read(arguments, columns);
            entries = codes.Apply(entries);
            Memory<double> completed = arguments.Optional("completed")?.AsOutput(rows) ?? default;
            var defaults = new ImputationOptions();
            var options = new ImputationOptions
            {
                MaxEvaluations = arguments.Integer("itmax", defaults.MaxEvaluations),
                Seed = arguments.Seed("seed", defaults.Seed),
            };
            return () =>
            {
                ImputationResult fit = PcaImputation.Fit(entries, rows, columns, completed, options, execution);
                return new Fields
                {
                    { "model", codes.Around(fit.Model.ToArray()) },
                    { "center", fit.Model.Centre.ToArray() },
                    { "scale", fit.Model.Scales.ToArray() },
                    { "rank", fit.Model.Shrinkage.Count },
                    { "loadings", fit.Model.Loadings },
                    { "shrinkage", fit.Model.Shrinkage.ToArray() },
                    { "error", fit.Error },
                    { "evaluations", fit.Evaluations },
                    { "converged", fit.Converged },
                    { "warnings", Fields.Unnamed(fit.Warnings) },
                };
            };
        });

    [UnmanagedCallersOnly(EntryPoint = "wynn_core_impute_transform")]
    public static Status Transform(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            var codes = MatrixCodes.FromModel(arguments, out ReadOnlySpan<double> stored);
            var model = ImputationModel.FromArray(stored);
            (ReadOnlyMemory<double> entries, int rows, int columns) = arguments.Required("data").AsMatrix<double>();
            entries = codes.And(arguments, columns).Apply(entries);
            Memory<double> completed = arguments.Required("completed").AsOutput(rows);
            return () => [("warnings", Fields.Unnamed(model.Complete(entries, rows, completed, execution)))];
        });
}
