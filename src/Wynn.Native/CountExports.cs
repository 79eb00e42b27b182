using System.Runtime.InteropServices;
using Wynn.Data;
using Wynn.Labels;
using Wynn.OptimalScaling;

namespace Wynn.Native;

public static unsafe class CountExports
{
    [UnmanagedCallersOnly(EntryPoint = "wynn_core_nlpca_count")]
    public static Status Count(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            Table data = NaValuesArgument.ReadTable(arguments, "data");
            int count = data.Columns.Count;
            Argument? active = arguments.PerColumn("active", count);
            Argument? continuous = arguments.PerColumn("continuous", count);
            Argument? knots = arguments.PerColumn("knots", count);
            var options = new CountOptions
            {
                Weights = arguments.Optional("weights")?.AsVector() ?? default,
                Missing = SoundnessArguments.ReadMissing(arguments, MissingRule.Category),
                Active = [.. data.Columns.Select((_, j) => active?[j].AsFlag() ?? true)],
                Knots =
                [
                    .. data.Columns.Select(
                        (_, j) => continuous?[j].AsFlag() == true ? knots?[j].AsVector().ToArray() ?? [] : null
                    ),
                ],
            };
            return () => ToFields(Counts.Of(data, options, execution));
        });

    [UnmanagedCallersOnly(EntryPoint = "wynn_core_nlpca_merge")]
    public static Status Merge(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            Counts[] parts = arguments.Required("counts").AsEach(part => Counts.FromArray(part.AsVector().Span));
            double[][][]? recodings = arguments
                .Optional("recode")
                ?.AsEach(part => part.AsEach(column => column.AsVector().ToArray()));
            string[]? names = arguments.Optional("names")?.AsTexts();
            BlockLabels[][]? labels = arguments
                .Optional("labels")
                ?.AsEach(part => part.AsEach(LabelExports.ReadBlockLabels));
            InputException.ThrowUnless(labels is null || recodings is null, "give labels or recode, not both");
            return () =>
                labels is null
                    ? ToFields(Counts.Merge(parts, recodings, names, execution))
                    : ToFields(BlockLabels.Merge(parts, labels, names, execution));
        });

    [UnmanagedCallersOnly(EntryPoint = "wynn_core_nlpca_fit_counts")]
    public static Status Fit(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            var counts = Counts.FromArray(arguments.Required("counts").AsVector().Span);
            string[] names = arguments.Optional("names")?.AsTexts()
                ?? [.. Enumerable.Range(1, counts.Columns).Select(j => $"{j}")];
            NonlinearPcaOptions options = NonlinearPcaExports.ReadOptions(arguments, names);
            return () =>
                NonlinearPcaExports.ToFields(
                    NonlinearPca.FitCounts(counts, options, names, execution),
                    NaValuesArgument.RulesOf(counts.NaValues)
                );
        });

    private static Fields ToFields((Counts Counts, BlockLabels[] Labels) merged) =>
        [.. ToFields(merged.Counts), ("labels", Fields.Unnamed(merged.Labels.Select(LabelExports.ToFields)))];

    private static Fields ToFields(Counts counts) =>
        new()
        {
            { "counts", counts.ToArray() },
            { "rows", counts.Rows },
            { "categories", Fields.Unnamed(Enumerable.Range(0, counts.Columns).Select(counts.Categories)) },
            { "binned", Enumerable.Range(0, counts.Columns).Select(j => counts.IsBinned(j) ? 1.0 : 0).ToArray() },
        };
}
