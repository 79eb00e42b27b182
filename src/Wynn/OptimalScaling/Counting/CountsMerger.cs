using Wynn.Runtime;

namespace Wynn.OptimalScaling.Counting;

/// <summary>Adds counts whose columns may have different values, or be binned in some parts only.</summary>
internal static class CountsMerger
{
    private const string Unlike =
        "counts were made with different columns or options; count every block in the same way";

    /// <param name="areCodes">
    /// For each column, whether its values now stand for labels and must never be binned.
    /// </param>
    public static Counts Merge(
        IReadOnlyList<Counts> parts,
        IReadOnlyList<IReadOnlyList<double[]>?>? recodings,
        IReadOnlyList<string>? names,
        bool[]? areCodes,
        Job job
    )
    {
        InputException.ThrowUnless(parts.Count > 0, "counts is empty; give at least one");
        int columns = parts[0].Columns;
        InputException.ThrowUnless(parts.All(part => part.Columns == columns && part.Rule == parts[0].Rule), Unlike);
        InputException.ThrowUnless(
            recodings is null
                || (recodings.Count == parts.Count && recodings.All(each => each is null || each.Count == columns)),
            "recode must have a list for each of the counts, with a vector for each column"
        );
        InputException.ThrowUnless(names is null || names.Count == columns, $"names must have {columns} entries");
        InputException.ThrowUnless(
            parts.All(part => HaveSameCodes(part.NaValues, parts[0].NaValues)),
            "counts were made with different na_values; give every block the same"
        );
        string Name(int j) => names?[j] ?? $"{j + 1}";
        ColumnTally[][] sources =
        [
            .. parts.Select(
                (part, k) =>
                    part.Tallies.Select((tally, j) => Recoded(tally, recodings?[k]?[j] ?? [], Name(j))).ToArray()
            ),
        ];
        var merged = new Counts(
            [
                .. Enumerable
                    .Range(0, columns)
                    .Select(j => Unite([.. sources.Select(source => source[j])], areCodes?[j] == true, Name(j))),
            ],
            parts[0].Rule,
            parts.Sum(part => part.EmptyRows)
        )
        {
            NaValues = parts[0].NaValues,
        };
        foreach ((Counts part, ColumnTally[] tallies) in parts.Zip(sources))
        {
            var map = new FeatureMap();
            for (int j = 0; j < columns; j++)
            {
                Connect(tallies[j], part.Starts[j], merged.Tallies[j], merged.Starts[j], map);
            }

            map.AddProducts(part.Products, part.Size, 1, merged.Products, merged.Size, job);
        }

        return merged;
    }

    private static bool HaveSameCodes(double[][] left, double[][] right) =>
        left.Length == right.Length && left.Zip(right).All(codes => codes.First.ToHashSet().SetEquals(codes.Second));

    private static ColumnTally Recoded(ColumnTally tally, double[] values, string name)
    {
        InputException.ThrowUnless(
            values.Length == 0 || !tally.IsBinned,
            $"column '{name}' is continuous in some rows and has labels in others; give it one type in every block"
        );
        InputException.ThrowUnless(
            values.Length == 0 || (values.Length == tally.Slots.Length && values.All(double.IsFinite)),
            $"recode must have a finite value for each category of column '{name}'"
        );
        return values.Length == 0
            ? tally
            : tally with
            {
                Slots = [.. tally.Slots.Zip(values, (slot, value) => slot with { Low = value, High = value })],
            };
    }

    private static ColumnTally Unite(ColumnTally[] tallies, bool areCodes, string name)
    {
        double[]? knots = areCodes || tallies.Any(tally => tally.Knots is null) ? null : tallies[0].Knots;
        InputException.ThrowUnless(
            tallies.All(tally =>
                tally.IsActive == tallies[0].IsActive
                && (knots is null ? !tally.IsBinned : knots.SequenceEqual(tally.Knots!))
            ),
            $"column '{name}': {Unlike}"
        );
        Slot[] slots = [.. tallies.SelectMany(tally => tally.Slots)];
        bool isBinned =
            knots is not null
            && (
                tallies.Any(tally => tally.IsBinned)
                || slots.DistinctBy(slot => slot.Low).Count() > ColumnTally.MostUnbinned
            );
        slots =
        [
            .. slots
                .GroupBy(slot => isBinned ? ColumnTally.BinOf(knots!, slot.Low) : slot.Low)
                .Select(group => group.Aggregate(Slot.Join))
                .OrderBy(slot => slot.Low),
        ];
        ColumnTally.RequireFew(slots.Length, name);
        return new ColumnTally(
            tallies[0].IsActive,
            knots,
            isBinned,
            slots,
            tallies.Select(tally => tally.Missing).Aggregate(Slot.Join)
        );
    }

    private static void Connect(ColumnTally source, int from, ColumnTally target, int to, FeatureMap map)
    {
        double[] highs = [.. target.Slots.Select(slot => slot.High)];
        map.Add((from + source.Slots.Length, to + highs.Length, 1));
        foreach ((int k, Slot slot) in source.Slots.Index())
        {
            int found = Array.BinarySearch(highs, slot.High),
                home = found < 0 ? ~found : found;
            map.Add((from + k, to + home, 1));
            if (target.IsBinned)
            {
                map.Add((from + k, to + target.SlopeOf(home), slot.Low - target.Slots[home].Low));
            }

            if (source.IsBinned)
            {
                map.Add((from + source.SlopeOf(k), to + target.SlopeOf(home), 1));
            }
        }
    }
}
