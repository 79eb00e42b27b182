using System.Numerics.Tensors;
using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Products;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Counting;

/// <summary>Counts one block of rows. Any column may be constant or empty in it.</summary>
internal sealed class BlockCounter(Table block, CountOptions options, Arena arena, Job job)
{
    public Counts Count()
    {
        int columns = block.Columns.Count;
        InputException.ThrowUnless(
            new[] { options.Active.Count, options.Knots.Count }.All(count => count == 0 || count == columns),
            $"active and knots must have an entry for each of the {columns} columns"
        );
        bool[] active = options.Active.Count == 0 ? [.. Enumerable.Repeat(true, columns)] : [.. options.Active];
        MissingRule rule = Counts.RuleFor(options.Missing);
        Sample sample = Sample.SelectRows(
            block,
            new()
            {
                Weights = options.Weights,
                Missing = rule,
                Variables = [.. active.Select(flag => new VariableOptions { Active = flag })],
            },
            arena
        );
        if (sample.Count == 0)
        {
            return new Counts(
                [.. active.Select((flag, j) => new ColumnTally(flag, KnotsOf(j), false, [], default))],
                rule,
                sample.EmptyRows.Count
            );
        }

        var tallies = new ColumnTally[columns];
        var cells = new Cells[columns];
        var offsets = new Buffer<double>[columns];
        job.For(columns, (double)sample.Count * columns, j =>
        {
            job.Checkpoint();
            (tallies[j], cells[j], offsets[j]) = Tally(sample, j, active[j]);
        });
        var counts = new Counts(tallies, rule, sample.EmptyRows.Count);
        Term[] terms =
        [
            .. cells.Select((each, j) => new Term(each, counts.Starts[j], each.Count, default)),
            .. Enumerable
                .Range(0, columns)
                .Where(j => tallies[j].IsBinned)
                .Select(j => new Term(
                    cells[j],
                    counts.Starts[j] + tallies[j].SlopeOf(0),
                    cells[j].Observed,
                    offsets[j]
                )),
        ];
        Cells[] activeCells = [.. cells.Where((_, j) => active[j])];
        bool isPassive = rule.IsPassive && activeCells.Any(each => each.HasMissing);
        Multiply(terms, isPassive ? sample.PassiveWeights(activeCells, arena) : sample.Shares, sample, counts);
        InputException.ThrowUnless(
            TensorPrimitives.IsFiniteAll<double>(counts.Products),
            $"{Named.Data} has values far too large to count; rescale the continuous columns"
        );
        return counts;
    }

    private double[]? KnotsOf(int column) =>
        (options.Knots.Count == 0 ? null : options.Knots[column]) switch
        {
            null => null,
            { Count: < ColumnTally.MostValues } knots when knots.All(double.IsFinite) => [.. knots.Distinct().Order()],
            _ => throw block.Columns[column].Error($"must have fewer than {ColumnTally.MostValues} knots, all finite"),
        };

    private (ColumnTally Tally, Cells Cells, Buffer<double> Offsets) Tally(Sample sample, int index, bool isActive)
    {
        Column column = sample.Data.Columns[index];
        double[]? knots = KnotsOf(index);
        CodedColumn coded = CodedColumn.Encode(column, mustSort: false, arena);
        bool isBinned = knots is not null && coded.Values.Length > ColumnTally.MostUnbinned;
        Buffer<double> offsets = arena.Doubles(isBinned ? sample.Count : 0);
        if (isBinned)
        {
            column.Read(0, offsets).CopyTo(offsets);
            coded = CodedColumn.Encode(new Column(column.Name, BinsOf(offsets, knots!)), mustSort: true, arena);
        }

        ColumnTally.RequireFew(coded.Values.Length, column.Name);
        var cells = new Cells(coded, sample, splitsObserved: false, splitsMissing: false, rowKeys: default, arena);
        Slot SlotOf(int cell, double value) =>
            new(value, value, coded.Counts[cell], cells.Shares[cell] * sample.TotalWeight);
        Slot[] slots = [.. Enumerable.Range(0, cells.Observed).Select(cell => SlotOf(cell, coded.Values[cell]))];
        if (isBinned)
        {
            Measure(sample, cells, offsets, slots);
        }

        return (
            new ColumnTally(isActive, knots, isBinned, slots, cells.HasMissing ? SlotOf(cells.Observed, 0) : default),
            cells,
            offsets
        );
    }

    private static int[] BinsOf(ReadOnlySpan<double> values, double[] knots)
    {
        int[] bins = new int[values.Length];
        for (int i = 0; i < bins.Length; i++)
        {
            bins[i] = double.IsNaN(values[i]) ? Column.MissingInteger : ColumnTally.BinOf(knots, values[i]);
        }

        return bins;
    }

    // Gives the slots their extremes and moments, and turns the values into offsets from their slot's least.
    private static void Measure(Sample sample, Cells cells, Span<double> values, Slot[] slots)
    {
        double[] lows = new double[cells.Count];
        double[] highs = new double[cells.Count];
        double[] sums = new double[cells.Count];
        double[] squares = new double[cells.Count];
        Array.Fill(lows, double.PositiveInfinity);
        Array.Fill(highs, double.NegativeInfinity);
        for (int i = 0; i < values.Length; i++)
        {
            int cell = cells.Codes[i];
            lows[cell] = Math.Min(lows[cell], values[i]);
            highs[cell] = Math.Max(highs[cell], values[i]);
        }

        for (int i = 0; i < values.Length; i++)
        {
            int cell = cells.Codes[i];
            double offset = values[i] = cell < slots.Length ? values[i] - lows[cell] : 0;
            double weighted = sample.Share(i) * sample.TotalWeight * offset;
            sums[cell] = sums[cell] + weighted;
            squares[cell] = squares[cell] + (weighted * offset);
        }

        for (int cell = 0; cell < slots.Length; cell++)
        {
            slots[cell] = slots[cell] with
            {
                Low = lows[cell],
                High = highs[cell],
                Sum = sums[cell],
                Squares = squares[cell],
            };
        }
    }

    private void Multiply(Term[] terms, Buffer<double> rowWeights, Sample sample, Counts counts)
    {
        Term[] simple = Array.FindAll(terms, term => term.IsSimple);
        Term[] others = Array.FindAll(terms, term => !term.IsSimple);
        if (simple.Length > 0)
        {
            Panel pairs = CellCounts.Count(
                sample.Count,
                rowWeights,
                [.. simple.Select(term => term.Cells)],
                arena,
                job
            );
            var map = new FeatureMap();
            map.AddRange(
                simple
                    .SelectMany(term => Enumerable.Range(term.Start, term.Count))
                    .Select((feature, cell) => (cell, feature, 1.0))
            );
            map.AddProducts(pairs.Span, pairs.Width, sample.TotalWeight, counts.Products, counts.Size, job);
        }

        Buffer<double> ones = arena.Doubles(others.Length > 0 ? sample.Count : 0);
        ones.Span.Fill(1);
        job.For(others.Length, (double)sample.Count * others.Length * terms.Length, k =>
        {
            using var temporary = new Arena();
            Buffer<double> weighted = temporary.Doubles(sample.Count);
            TensorPrimitives.Multiply(
                others[k].Factors.Length > 0 ? others[k].Factors : ones,
                sample.TotalWeight / (rowWeights.Length > 0 ? 1 : sample.Count),
                weighted.Span
            );
            TensorPrimitives.Multiply<double>(weighted, rowWeights.Length > 0 ? rowWeights : ones, weighted);
            foreach (Term other in simple.Concat(others.Take(k + 1)))
            {
                job.Checkpoint();
                MultiplyPair(others[k], weighted, other, other.Factors.Length > 0 ? other.Factors : ones, counts);
            }
        });
    }

    private static void MultiplyPair(
        Term first,
        ReadOnlySpan<double> weighted,
        Term second,
        ReadOnlySpan<double> factors,
        Counts counts
    )
    {
        Codes rows = first.Cells.Codes;
        Codes columns = second.Cells.Codes;
        int width = second.Cells.Count;
        double[] table = new double[first.Cells.Count * width];
        table[0] = table.Length == 1 ? Vectors.Dot(weighted, factors) : 0;
        for (int i = 0; i < weighted.Length && table.Length > 1; i++)
        {
            table[(rows[i] * width) + columns[i]] += weighted[i] * factors[i];
        }

        for (int a = 0; a < first.Count; a++)
        {
            for (int b = 0; b < second.Count; b++)
            {
                int k = first.Start + a;
                int l = second.Start + b;
                counts.Products[(k * counts.Size) + l] = counts.Products[(l * counts.Size) + k] = table[
                    (a * width) + b
                ];
            }
        }
    }

    /// <summary>
    /// The features from Start: the indicators of the first Count cells, times the Factors if there are any.
    /// </summary>
    private sealed record Term(Cells Cells, int Start, int Count, Buffer<double> Factors)
    {
        public bool IsSimple => Factors.Length == 0 && Cells.Codes.IsNarrow;
    }
}
