using System.Runtime.InteropServices;
using Wynn.Data;
using Wynn.Labels;
using Wynn.OptimalScaling;
using Wynn.Runtime;

namespace Wynn.Native;

public static unsafe class LabelExports
{
    private static readonly (string Text, LabelKind Kind)[] Kinds =
    [
        ("text", LabelKind.Text),
        ("numbers", LabelKind.Numbers),
        ("factor", LabelKind.Factor),
        ("unordered", LabelKind.Unordered),
        ("ordered", LabelKind.Ordered),
    ];

    private static readonly (string, LabelUse)[] Uses =
    [
        ("categories", LabelUse.Categories),
        ("inferred", LabelUse.Inferred),
        ("nominal", LabelUse.Nominal),
        ("spaced", LabelUse.Spaced),
        ("numbers", LabelUse.Numbers),
        ("term", LabelUse.Term),
    ];

    private static readonly (string Text, Notation Notation)[] Notations =
    [
        ("none", Notation.None),
        ("plain", Notation.Plain),
        ("point", Notation.Point),
        ("comma", Notation.Comma),
        ("captioned", Notation.Captioned),
    ];

    [UnmanagedCallersOnly(EntryPoint = "wynn_core_encode_labels")]
    public static Status Encode(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            var shared = new LabelOptions
            {
                IsBlock = arguments.Flag("block"),
                IsAlone = arguments.Flag("alone"),
                Scales = arguments.Optional("scales")?.AsEach(scale => scale.AsTexts()) ?? [],
            };
            (LabelColumn, LabelOptions)[] columns = ReadColumns(arguments, fields =>
                shared with
                {
                    Use = fields.Choice("use", Uses),
                    Order = fields.Optional("order")?.AsTexts(),
                }
            );
            return () =>
                ForEach("columns", columns, each => ToFields(LabelEncoder.Encode(each.Item1, each.Item2)), execution);
        });

    [UnmanagedCallersOnly(EntryPoint = "wynn_core_match_labels")]
    public static Status Match(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            bool unseenIsMissing = arguments.Choice("unseen", ("error", false), ("missing", true));
            (LabelColumn Column, LabelMatcher Fit)[] columns = ReadColumns(arguments, fields => new LabelMatcher(
                fields.Optional("known")?.AsTexts(),
                fields.Numbers("values"),
                fields.Choice("notation", Notations)
            ));
            return () => ForEach("codes", columns, each => each.Fit.Match(each.Column, unseenIsMissing), execution);
        });

    [UnmanagedCallersOnly(EntryPoint = "wynn_core_infer_levels")]
    public static Status InferLevels(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            Table data = NaValuesArgument.ReadTable(arguments, "data");
            return () =>
            {
                using Job job = Job.Start(execution);
                string[] levels = new string[data.Columns.Count];
                job.For(levels.Length, (double)data.Rows * levels.Length, j =>
                {
                    job.Checkpoint();
                    levels[j] = NameOf(ImpliedLevel.Of(data.Columns[j]));
                });
                return new() { { "levels", Fields.Unnamed(levels) } };
            };
        });

    internal static BlockLabels ReadBlockLabels(Argument entry)
    {
        Arguments fields = entry.AsFields();
        var labels = new BlockLabels(
            fields.Optional("kind")?.AsChoice(Kinds) ?? LabelKind.Numbers,
            fields.Optional("labels")?.AsTexts(),
            fields.Numbers("values")
        );
        fields.RequireAllRead();
        return labels;
    }

    internal static Fields ToFields(BlockLabels labels) =>
        new()
        {
            { "kind", Kinds.First(kind => kind.Kind == labels.Kind).Text },
            { "labels", Texts(labels.Labels) },
            { "values", labels.Values },
        };

    private static (LabelColumn, T)[] ReadColumns<T>(Arguments arguments, Func<Arguments, T> readOthers) =>
        arguments
            .Required("columns")
            .AsEach(entry =>
            {
                Arguments fields = entry.AsFields();
                var column = new LabelColumn(
                    fields.Required("name").AsText(),
                    fields.Required("labels").AsTexts(),
                    fields.Optional("used")?.AsEach(flag => flag.AsFlag()) ?? [],
                    fields.Choice("kind", Kinds),
                    new NaValues(fields.Optional("na_labels")?.AsTexts() ?? [], fields.Numbers("na_values") ?? [])
                );
                InputException.ThrowUnless(
                    column.Used.Length == 0 || column.Used.Length == column.Labels.Length,
                    column.About("must have a flag in used for each of its labels")
                );
                T others = readOthers(fields);
                fields.RequireAllRead();
                return (column, others);
            });

    private static Fields ToFields(LabelCoding coding) =>
        new()
        {
            { "codes", coding.Codes },
            { "level", NameOf(coding.Level) },
            {
                "order",
                coding.Order switch
                {
                    LabelOrder.Given => "given",
                    LabelOrder.None => "none",
                    _ => "alphabetical",
                }
            },
            { "labels", Texts(coding.Labels) },
            { "values", coding.Values },
            { "notation", coding.Notation > Notation.Plain ? Notations[(int)coding.Notation].Text : null },
            { "arbitrary_sign", coding.HasArbitrarySign ? true : null },
            { "follows_order", coding.FollowsOrder ? true : null },
            { "doubt", coding.Doubt },
            { "warnings", coding.Warnings.Length > 0 ? Texts(coding.Warnings) : null },
        };

    private static Fields? Texts(string[]? texts) => texts is null ? null : Fields.Unnamed(texts);

    private static string NameOf(Level level) =>
        level switch
        {
            Level.Ordinal => "ordinal",
            Level.Numeric => "numeric",
            _ => "nominal",
        };

    private static Fields ForEach<T>(string name, T[] columns, Func<T, object> work, Execution execution)
    {
        using Job job = Job.Start(execution);
        List<object> results = [];
        foreach (T column in columns)
        {
            job.Checkpoint();
            results.Add(work(column));
        }

        return new() { { name, Fields.Unnamed(results) } };
    }
}
