using System.Runtime.InteropServices;
using Wynn.OptimalScaling;
using Wynn.OptimalScaling.Models;
using Wynn.Runtime;

namespace Wynn.Native;

/// <summary>What a stored model of a nonlinear PCA gives without any data.</summary>
public static unsafe class ReportingExports
{
    [UnmanagedCallersOnly(EntryPoint = "wynn_core_nlpca_summary")]
    public static Status Summary(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            NonlinearPcaModel model = ReadModel(arguments);
            bool byColumn = arguments.Choice("by", ("copy", false), ("column", true));
            return () =>
            {
                using Job job = Job.Start(execution);
                job.Checkpoint();
                LoadingsTable table = byColumn ? LoadingsTable.OfColumns(model) : LoadingsTable.OfCopies(model);
                return new Fields
                {
                    { "loadings", table.Entries },
                    { "communalities", table.Communalities },
                    { "order", table.Order.Select(row => (double)row).ToArray() },
                    { "coefficients", ScoringRule.Coefficients(model) },
                    { "offsets", model.ScoreOffsets },
                    { "prorated", model.IsPassive },
                };
            };
        });

    [UnmanagedCallersOnly(EntryPoint = "wynn_core_nlpca_scoring_table")]
    public static Status ScoringTable(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            NonlinearPcaModel model = ReadModel(arguments);
            int count = model.Variables.Length;
            double[][] listed = ReadCategories(arguments, count);
            return () =>
            {
                using Job job = Job.Start(execution);
                Fields columns = [];
                foreach (int j in Enumerable.Range(0, count).Where(j => model.Variables[j].IsActive))
                {
                    job.Checkpoint();
                    columns.Add(null, ToFields(j, ScoringRule.Points(model, j, listed[j])));
                }

                return new Fields
                {
                    { "columns", columns },
                    { "warnings", Fields.Unnamed(ScoringRule.Warnings(model)) },
                };
            };
        });

    [UnmanagedCallersOnly(EntryPoint = "wynn_core_nlpca_inverse_transform")]
    public static Status InverseTransform(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            NonlinearPcaModel model = ReadModel(arguments);
            (ReadOnlyMemory<double> scores, int rows, int columns) = arguments.Required("scores").AsMatrix<double>();
            InputException.ThrowUnless(
                columns == model.Dimensions,
                $"{Named.Scores} has {columns} column(s) but the fit has {model.Dimensions} dimension(s); "
                    + "give one for each"
            );
            Memory<double> values = arguments.Required("values").AsOutput(rows);
            double[][] allowed = ReadCategories(arguments, model.Variables.Length);
            return () =>
            {
                Reconstruction.Run(model, scores, allowed, values, execution);
                return [];
            };
        });

    private static NonlinearPcaModel ReadModel(Arguments arguments) =>
        NonlinearPcaModel.FromArray(arguments.Required("model").AsVector().Span);

    // As wynn_nlpca_fit gives them, perhaps with a NaN for the missing one.
    private static double[][] ReadCategories(Arguments arguments, int columns)
    {
        Argument? categories = arguments.PerColumn("categories", columns);
        double[] Of(int column) => [.. (categories?[column].AsVector().ToArray() ?? []).Where(double.IsFinite).Order()];
        return [.. Enumerable.Range(0, columns).Select(Of)];
    }

    private static Fields ToFields(int column, AnswerPoints answers) =>
        new()
        {
            { "column", column },
            {
                "rule",
                answers.Rule switch
                {
                    NewValueRule.Reject => "lookup",
                    NewValueRule.Interpolate => "interpolate",
                    _ => "linear",
                }
            },
            { "values", answers.Values },
            { "points", answers.Points },
            { "missing", answers.Missing },
            { "blank", answers.Blank },
            { "na_values", answers.NaValues },
        };
}
