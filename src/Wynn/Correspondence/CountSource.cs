using Wynn.LinearAlgebra;
using Wynn.OptimalScaling;
using Wynn.OptimalScaling.Counting;
using Wynn.Runtime;

namespace Wynn.Correspondence;

/// <summary>Counts in place of the rows.</summary>
internal sealed class CountSource : IMcaSource
{
    private readonly Counts counts;
    private readonly Job job;

    // Counts hold only the number of the rows without an answer. That says all if nothing else was left out with them.
    private readonly double restoredRows;

    public CountSource(Counts counts, IReadOnlyList<string> names, McaOptions options, Job job)
    {
        this.counts = counts;
        this.job = job;
        InputException.ThrowUnless(
            options.Weights.IsEmpty,
            $"{Named.Weights} belong to the rows; give them when counting"
        );
        InputException.ThrowUnless(
            counts.Rule == (options.Missing == McaMissing.Listwise ? MissingRule.Listwise : MissingRule.Category),
            "missing differs from the rule that the rows were counted with; give 'listwise' to both or to neither, "
                + "and do not count with 'passive'"
        );
        bool canRestore = counts.Tallies.All(tally =>
            tally.IsActive
            && tally.Slots.Append(tally.Missing).All(slot => Math.Abs(slot.Weight - slot.Rows) <= 1e-9 * slot.Rows)
        );
        restoredRows = canRestore ? counts.EmptyRows : 0;
        Size = new SampleSize(counts.Rows + restoredRows, counts.Weight + restoredRows);
        Size.RequireTwoRows();
        Columns = [.. names.Select((name, j) => Describe(name, j, options))];
    }

    public CategorySet[] Columns { get; }

    public SampleSize Size { get; }

    public IEnumerable<string> Warnings =>
        counts.EmptyRows > restoredRows
            ?
            [
                $"{counts.EmptyRows} row(s) without an answer were left out in counting, where a fit in memory would "
                    + "keep them in the missing categories; drop them beforehand to make the two agree",
            ]
            : [];

    public Panel Burt(Contrasts contrasts, Arena arena)
    {
        Panel burt = Panel.Allocate(arena, contrasts.Cells, contrasts.Cells);
        (int Feature, bool IsMissing)[] cells = CellsOf(contrasts.Places);
        for (int cell = 0; cell < cells.Length; cell++)
        {
            FillShares(cells[cell], cells, burt[cell]);
        }

        return burt;
    }

    public Matrix[] Covariances(int[] columns, Contrasts contrasts, Axes axes)
    {
        using var arena = new Arena();
        (int Feature, bool IsMissing)[] cells = CellsOf(contrasts.Places);
        double[] shares = new double[cells.Length];
        return [.. columns.Select(j => Columns[j].IsNumeric ? OfNumbers(j) : OfFeatures(CellsOf([j])))];

        Matrix OfFeatures((int Feature, bool IsMissing)[] features)
        {
            Panel sums = Panel.Allocate(arena, features.Length, axes.Points.Width);
            for (int k = 0; k < features.Length; k++)
            {
                FillShares(features[k], cells, shares);
                axes.Points.Combine(shares, sums[k]);
            }

            return sums.ToMatrix(axes.Dimensions);
        }

        Matrix OfNumbers(int column)
        {
            (int Feature, double Factor)[] terms = Standardise(column);
            Matrix factors = Matrix.Create(1, terms.Length, (_, k) => terms[k].Factor);
            return factors.Times(OfFeatures([.. terms.Select(term => (term.Feature, false))]));
        }
    }

    private CategorySet Describe(string name, int index, McaOptions options)
    {
        ColumnTally tally = counts.Tallies[index];
        McaRole role = options.Column(index).Role;
        InputException.ThrowUnless(
            !counts.Rule.DropsIncompleteRows || tally.IsActive == (role == McaRole.Active),
            $"column '{name}' was counted as {(tally.IsActive ? "active" : "supplementary")}, which decided the rows "
                + "that 'listwise' left out; fit it in the same role"
        );
        if (role == McaRole.Numeric)
        {
            return new CategorySet(name, index, options, [], [], 0);
        }

        InputException.ThrowUnless(
            !tally.IsBinned,
            $"column '{name}' was counted as continuous, and its values were not kept; make it a numeric "
                + "supplementary column, or cut it into classes before counting"
        );
        double missingRows = tally.Missing.Rows + restoredRows;
        List<double> values = [.. tally.Slots.Select(slot => slot.Low)];
        List<double> shares = [.. tally.Slots.Select(slot => slot.Weight / Size.Weight)];
        if (missingRows > 0)
        {
            values.Add(double.NaN);
            shares.Add((tally.Missing.Weight + restoredRows) / Size.Weight);
        }

        return new CategorySet(name, index, options, [.. values], [.. shares], missingRows);
    }

    private (int Feature, bool IsMissing)[] CellsOf(int[] columns) =>
        [
            .. columns.SelectMany(j =>
                Enumerable.Range(0, Columns[j].Count).Select(k => (counts.Starts[j] + k, k == Columns[j].Observed))
            ),
        ];

    // The weighted mean of a feature times each cell's indicator.
    private void FillShares(
        (int Feature, bool IsMissing) own,
        (int Feature, bool IsMissing)[] cells,
        Span<double> shares
    )
    {
        job.Checkpoint();
        ReadOnlySpan<double> products = counts.Products.AsSpan(own.Feature * counts.Size, counts.Size);
        for (int cell = 0; cell < cells.Length; cell++)
        {
            double restored = own.IsMissing && cells[cell].IsMissing ? restoredRows : 0;
            shares[cell] = (products[cells[cell].Feature] + restored) / Size.Weight;
        }
    }

    // (x - mean) / deviation as a sum of features: each slot's least value and, in a bin, the excess over it.
    private (int Feature, double Factor)[] Standardise(int column)
    {
        ColumnTally tally = counts.Tallies[column];
        Slot[] slots = tally.Slots;
        double range = slots.Length > 0 ? slots[^1].High - slots[0].Low : 0;
        double[] lows = [.. slots.Select(slot => (slot.Low - slots[0].Low) / range)];
        double mean =
            slots.Index().Sum(each => (lows[each.Index] * each.Item.Weight) + (each.Item.Sum / range))
            / slots.Sum(slot => slot.Weight);
        double squares = 0;
        foreach ((int k, Slot slot) in slots.Index())
        {
            double shift = lows[k] - mean;
            squares += (slot.Squares / range / range) + (shift * ((2 * slot.Sum / range) + (shift * slot.Weight)));
        }

        double deviation =
            squares > 0 ? Math.Sqrt(squares / Size.Weight) : throw IMcaSource.Constant(Columns[column].Name);
        int start = counts.Starts[column];
        return
        [
            .. lows.Select((low, k) => (start + k, (low - mean) / deviation)),
            .. Enumerable
                .Range(0, tally.IsBinned ? slots.Length : 0)
                .Select(k => (start + tally.SlopeOf(k), 1 / (range * deviation))),
        ];
    }
}
