using System.Runtime.InteropServices;
using Wynn.LowRank;

namespace Wynn.Native;

public static unsafe class MajorizationExports
{
    [UnmanagedCallersOnly(EntryPoint = "wynn_core_wpca_fit")]
    public static Status Fit(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            WeightedMatrix data = WeightedMatrixReader.Read(arguments);
            MajorizationOptions options = ReadModel(arguments);
            options = options with
            {
                Bound = arguments.Choice(
                    "bound",
                    ("opt", BoundKind.Optimal),
                    ("all", BoundKind.All),
                    ("row", BoundKind.Row),
                    ("col", BoundKind.Column)
                ),
                Tolerance = arguments.Number("eps", options.Tolerance),
                MaxIterations = arguments.Integer("itmax", options.MaxIterations),
            };
            return () =>
            {
                MajorizationResult fit = Majorization.Fit(data, options, execution);
                return
                [
                    ("fitted", fit.Fitted),
                    ("loss", fit.Loss),
                    .. ToFields(fit.Bound),
                    .. IterationFields.Of(fit.History),
                ];
            };
        });

    [UnmanagedCallersOnly(EntryPoint = "wynn_core_wpca_rate")]
    public static Status Rate(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            WeightedMatrix data = WeightedMatrixReader.Read(arguments);
            MajorizationOptions options = ReadModel(arguments);
            ReadOnlyMemory<double> fitted = arguments.Required("fitted").AsMatrix<double>().Entries;
            double[] rows = arguments.Required("u").AsVector().ToArray();
            double[] columns = arguments.Required("v").AsVector().ToArray();
            return () =>
            {
                (double rate, bool converged) = Majorization.ConvergenceRate(
                    data,
                    options,
                    fitted.Span,
                    rows,
                    columns,
                    execution
                );
                return [("rate", rate), ("converged", converged)];
            };
        });

    [UnmanagedCallersOnly(EntryPoint = "wynn_core_weight_bound")]
    public static Status Bound(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            (ReadOnlyMemory<double> weights, int rows, int columns) = arguments.Required("weights").AsMatrix<double>();
            return () =>
            {
                RankOneBound bound = Majorization.FindBound(weights, rows, columns, execution);
                return [.. ToFields(bound), ("objective", bound.Objective), ("converged", bound.Converged)];
            };
        });

    private static MajorizationOptions ReadModel(Arguments arguments) =>
        new() { Rank = arguments.Integer("rank", 2), IsSymmetric = arguments.Flag("symmetric") };

    private static Fields ToFields(RankOneBound bound) => [("u", bound.Rows.ToArray()), ("v", bound.Columns.ToArray())];
}
