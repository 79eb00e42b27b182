using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Products;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Counting;

/// <summary>
/// Counts as the cells that the solver works on. A bin becomes three cells, at its extremes and its mean, whose shares
/// have its mean and variance. A function that is linear in the bin cannot tell them from its rows, so the fit is
/// exact.
/// </summary>
internal sealed class CountedCells
{
    private readonly Counts counts;
    private readonly FeatureMap map = [];
    private int total;

    public CountedCells(Counts counts, Table names, NonlinearPcaOptions options, Arena arena)
    {
        this.counts = counts;
        InputException.ThrowUnless(
            options.Weights.IsEmpty,
            $"{Named.Weights} belong to the rows; give them when counting"
        );
        InputException.ThrowUnless(
            options.Ties == TieRule.Secondary,
            "ties other than secondary need the rows; keep the default, or fit in memory"
        );
        InputException.ThrowUnless(
            Counts.RuleFor(options.Missing) == counts.Rule,
            "missing differs from the rule that the rows were counted with; give the same one"
        );
        InputException.ThrowUnless(
            counts.Rows > options.Dimensions,
            $"{Named.Data} has {counts.Rows} usable row(s), too few for {Named.Dimensions} = {options.Dimensions}; "
                + $"give more rows than dimensions, or lower {Named.Dimensions}"
        );
        Cells = [.. counts.Tallies.Select((tally, j) => Build(j, names.Columns[j], options.Variable(j), arena))];
        Sample = new Sample(names, default, counts.Weight, default, [])
        {
            Count = (int)Math.Min(counts.Rows, int.MaxValue),
            UnkeptEmptyRows = counts.EmptyRows,
            HasPassiveCells =
                counts.Rule.IsPassive && counts.Tallies.Any(tally => tally.IsActive && tally.Missing.Rows > 0),
        };
    }

    /// <summary>Its table has the columns' names and no rows.</summary>
    public Sample Sample { get; }

    public Cells[] Cells { get; }

    /// <summary>What <see cref="CellCounts"/> would give.</summary>
    public Panel Pairs(Arena arena, Job job)
    {
        Panel pairs = Panel.Allocate(arena, total, total);
        map.AddProducts(counts.Products, counts.Size, 1 / counts.Weight, pairs.Span, pairs.Width, job);
        return pairs;
    }

    private static (double Value, double Weight)[] Nodes(Slot slot)
    {
        double width = slot.High - slot.Low;
        double mean = Math.Clamp(slot.Sum / slot.Weight, 1e-15 * width, (1 - 1e-15) * width);
        double middle = slot.Low + mean;
        if (width == 0)
        {
            return [(slot.Low, slot.Weight)];
        }

        // The variance is at most mean (width - mean), which it is when all the weight is at the extremes.
        double outer = Math.Max(((slot.Squares / slot.Weight) - (mean * mean)) / (mean * (width - mean)), 1e-15);
        double high = slot.Weight * mean / width;
        return outer < 1 - 1e-12 && middle > slot.Low && middle < slot.High
            ? [(slot.Low, outer * (slot.Weight - high)), (middle, (1 - outer) * slot.Weight), (slot.High, outer * high)]
            : [(slot.Low, slot.Weight - high), (slot.High, high)];
    }

    private Cells Build(int index, Column column, VariableOptions options, Arena arena)
    {
        ColumnTally tally = counts.Tallies[index];
        int from = counts.Starts[index];
        if (tally.IsActive != options.Active)
        {
            throw column.Error(
                $"was counted as {(tally.IsActive ? "active" : "supplementary")}; fit it in the same role"
            );
        }

        if (
            tally.IsBinned
            && options.Level != Level.Numeric
            && !(options.Degree <= 1 && (options.Knots?.All(tally.Knots!.Contains) ?? options.KnotCount == 0))
        )
        {
            throw column.Error(
                "was counted as continuous, and its values were not kept; "
                    + $"fit it as numeric, or with {Named.Degree} 0 (bins) or 1 and fixed knots given when counting"
            );
        }

        List<(double Value, double Weight)> nodes = [];
        foreach ((int k, Slot slot) in tally.Slots.Index())
        {
            int low = total + nodes.Count;
            nodes.AddRange(Nodes(slot));
            map.Add((from + k, low, 1));
            if (slot.High > slot.Low)
            {
                map.Add((from + tally.SlopeOf(k), low, -1 / (slot.High - slot.Low)));
                map.Add((from + tally.SlopeOf(k), total + nodes.Count - 1, 1 / (slot.High - slot.Low)));
            }
        }

        Buffer<double> values = arena.Doubles(nodes.Count);
        Buffer<int> rows = arena.Allocate<int>(nodes.Count + 1);
        for (int k = 0; k < nodes.Count && !tally.IsBinned; k++)
        {
            rows[k] = (int)Math.Min(tally.Slots[k].Rows, int.MaxValue);
        }

        if (tally.Missing.Rows > 0)
        {
            rows[nodes.Count] = (int)Math.Min(tally.Missing.Rows, int.MaxValue / 2);
            map.Add((from + tally.Slots.Length, total + nodes.Count, 1));
            nodes.Add((double.NaN, tally.Missing.Weight));
        }

        Buffer<double> shares = arena.Doubles(nodes.Count);
        nodes.Take(values.Length).Select(node => node.Value).ToArray().CopyTo(values.Span);
        Vectors.Scale(1 / counts.Weight, [.. nodes.Select(node => node.Weight)], shares);
        total += nodes.Count;
        return new Cells(
            new CodedColumn(default, values, rows, IsSorted: !(tally.IsBinned && options.IsLinear)),
            shares
        );
    }
}
