using Wynn.OptimalScaling;
using Wynn.OptimalScaling.Counting;
using Wynn.Runtime;

namespace Wynn.Labels;

/// <summary>What the numbers of a column in some counts stand for.</summary>
/// <param name="Labels">Null for bare numbers.</param>
/// <param name="Values">The numbers that the labels spell, or null if they are coded 1, 2, ...</param>
internal sealed record BlockLabels(LabelKind Kind, string[]? Labels = null, double[]? Values = null)
{
    private bool IsCoded => Labels is { Length: > 0 } && Values is null;

    private IEnumerable<(double Value, string Label)> Spellings => (Values ?? []).Zip(Labels ?? []);

    /// <summary>Merges counts whose blocks may have other labels, or numbers where others have labels.</summary>
    /// <param name="labels">For each part, those of each column.</param>
    public static (Counts Counts, BlockLabels[] Labels) Merge(
        Counts[] parts,
        BlockLabels[][] labels,
        string[]? names,
        Execution execution
    )
    {
        InputException.ThrowUnless(
            parts.Length > 0
                && labels.Length == parts.Length
                && (names is null || names.Length == parts[0].Columns)
                && parts
                    .Zip(labels)
                    .All(part => part.First.Columns == parts[0].Columns && part.Second.Length == parts[0].Columns),
            "labels must have a list for each of the counts, and these and names an entry for each column"
        );
        var united = new BlockLabels[parts[0].Columns];
        double[][][] recodings = [.. parts.Select(part => new double[part.Columns][])];
        for (int j = 0; j < united.Length; j++)
        {
            (united[j], double[][] codes) = Unite(
                [.. labels.Select(part => part[j])],
                [.. parts.Select(part => part.Categories(j))],
                parts.Any(part => part.IsBinned(j)),
                names?[j] ?? $"{j + 1}"
            );
            for (int k = 0; k < parts.Length; k++)
            {
                recodings[k][j] = codes[k];
            }
        }

        using Job job = Job.Start(execution);
        return (CountsMerger.Merge(parts, recodings, names, [.. united.Select(each => each.IsCoded)], job), united);
    }

    private static (BlockLabels, double[][]) Unite(
        BlockLabels[] parts,
        double[][] categories,
        bool isBinned,
        string name
    )
    {
        (double Value, string Label)[] spellings =
        [
            .. parts
                .SelectMany(part => part.Spellings)
                .OrderBy(spelling => spelling.Value)
                .ThenBy(spelling => spelling.Label, LabelText.CodePointOrder)
                .DistinctBy(spelling => (spelling.Value, LabelText.Plain(spelling.Label))),
        ];
        bool clash = !isBinned && spellings.DistinctBy(spelling => spelling.Value).Count() < spellings.Length;
        LabelKind kind = parts.Max(part => part.Kind);
        if (!clash && !parts.Any(part => part.IsCoded))
        {
            BlockLabels numbers =
                isBinned || spellings.Length is 0 or > ColumnTally.MostValues
                    ? new(kind)
                    : new(kind, [.. spellings.Select(each => each.Label)], [.. spellings.Select(each => each.Value)]);
            return (numbers, [.. parts.Select(_ => Array.Empty<double>())]);
        }

        // A block without words may have been read as numbers, and so have lost its spelling.
        ILookup<double, string> spelled = parts
            .SelectMany(part => part.Labels ?? [])
            .Distinct()
            .ToLookup(NumberText.Plain);
        string[][] shown = [.. parts.Zip(categories, (part, values) => part.Show(values, spelled, name))];
        BlockLabels united = UniteCoded(parts, [.. shown.SelectMany(each => each).Distinct()], kind, name);
        Dictionary<string, double> places = united
            .Labels!.Index()
            .DistinctBy(entry => entry.Item)
            .ToDictionary(entry => entry.Item, entry => entry.Index + 1.0);
        return (united, [.. shown.Select(each => each.Select(label => places[label]).ToArray())]);
    }

    private static BlockLabels UniteCoded(BlockLabels[] parts, string[] seen, LabelKind kind, string name)
    {
        string[][] lists = [.. parts.Select(part => part.IsCoded ? part.Labels! : [])];
        string[] longest = lists.MaxBy(list => list.Length)!;
        if (!seen.Except(longest).Any() && lists.All(list => longest.Intersect(list).SequenceEqual(list)))
        {
            return new(parts.Where(part => part.IsCoded).Max(part => part.Kind), longest);
        }

        InputException.ThrowUnless(
            kind != LabelKind.Ordered,
            $"column '{name}' has different ordered levels in different blocks; give every block the same ordered "
                + "categories, or leave it as text and give the fit an order"
        );
        return new(
            kind >= LabelKind.Factor ? LabelKind.Unordered : LabelKind.Text,
            [.. seen.Order(LabelText.CodePointOrder)]
        );
    }

    private string[] Show(double[] categories, ILookup<double, string> spelled, string name)
    {
        ILookup<double, string> own = (
            IsCoded ? Labels!.Select((label, k) => (Value: k + 1.0, Label: label)) : Spellings
        ).ToLookup(entry => entry.Value, entry => entry.Label);
        InputException.ThrowUnless(
            !IsCoded || categories.All(own.Contains),
            $"labels lacks some of the categories of column '{name}'"
        );
        return
        [
            .. categories.Select(value =>
                own[value].FirstOrDefault()
                ?? (spelled[value].ToArray() is [string only] ? only : NumberText.Print(value))
            ),
        ];
    }
}
