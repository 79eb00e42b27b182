using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling;
using Wynn.OptimalScaling.Counting;
using Wynn.OptimalScaling.Products;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.Correspondence;

/// <summary>The rows of a table, as category numbers.</summary>
internal sealed class RowSource : IMcaSource
{
    private const int GramCategories = 256;

    private readonly Cells[] cells;
    private readonly Job job;
    private readonly int incompleteRows;

    public RowSource(Table data, McaOptions options, Arena arena, Job job)
    {
        this.job = job;
        int count = data.Columns.Count;
        bool isListwise = options.Missing == McaMissing.Listwise;
        var selection = new NonlinearPcaOptions
        {
            Weights = options.Weights,
            Missing = isListwise ? MissingRule.Listwise : MissingRule.Category,
            KeepsEmptyRows = !isListwise,
            Variables =
            [
                .. data.Columns.Select(
                    (_, j) => new VariableOptions { Active = options.Column(j).Role == McaRole.Active }
                ),
            ],
        };
        Sample = Sample.SelectRows(data, selection, arena);
        Size = new SampleSize(Sample.Count, Sample.TotalWeight);
        Size.RequireTwoRows();
        incompleteRows = data.Rows - Sample.Count - options.Weights.Span.Count(0.0);
        cells = new Cells[count];
        Columns = new CategorySet[count];
        job.For(count, (double)Sample.Count * count, j =>
        {
            job.Checkpoint();
            Columns[j] = Encode(j, options, arena);
        });
    }

    public Sample Sample { get; }

    public CategorySet[] Columns { get; }

    public SampleSize Size { get; }

    public IEnumerable<string> Warnings =>
        incompleteRows > Sample.Count
            ?
            [
                $"{incompleteRows} rows have a missing cell and were left out, and only {Sample.Count} remain; set "
                    + "missing to 'exclude' to keep them",
            ]
            : [];

    public CodedColumn Coded(int column) => cells[column].Column;

    public Panel Burt(Contrasts contrasts, Arena arena)
    {
        Cells[] active = [.. contrasts.Places.Select(j => cells[j])];
        int[] narrow = [.. Enumerable.Range(0, active.Length).Where(j => active[j].Codes.IsNarrow)];
        if (narrow.Length == active.Length)
        {
            return CellCounts.Count(Sample.Count, Sample.Shares, active, arena, job);
        }

        Panel burt = Panel.Allocate(arena, contrasts.Cells, contrasts.Cells);
        if (narrow.Length > 0)
        {
            Panel counted = CellCounts.Count(
                Sample.Count,
                Sample.Shares,
                [.. narrow.Select(j => active[j])],
                arena,
                job
            );
            var map = new FeatureMap();
            map.AddRange(
                narrow
                    .SelectMany(j => Enumerable.Range(contrasts.CellStart(j), active[j].Count))
                    .Select((cell, from) => (from, cell, 1.0))
            );
            map.AddProducts(counted.Span, counted.Width, 1, burt.Span, burt.Width, job);
        }

        job.For(active.Length, (double)Sample.Count * active.Length * (active.Length - narrow.Length), j =>
        {
            for (int l = 0; l <= j; l++)
            {
                if (!(active[j].Codes.IsNarrow && active[l].Codes.IsNarrow))
                {
                    job.Checkpoint();
                    CountPair(active[j].Codes, active[l].Codes, contrasts.CellsOf(j, burt), contrasts.CellStart(l));
                }
            }
        });
        burt.MirrorLowerTriangle();
        return burt;
    }

    /// <summary>The lower triangle of diag(sqrt w) S S' diag(sqrt w), which has the eigenvalues of C.</summary>
    public Panel RowGram(Contrasts contrasts, Arena arena)
    {
        int rows = Sample.Count;
        Panel gram = Panel.Allocate(arena, rows, rows);
        Panel block = Panel.Allocate(arena, GramCategories, rows);
        double[] roots = [.. Enumerable.Range(0, rows).Select(i => Math.Sqrt(Sample.Share(i)))];
        var blas = new Blas(arena, job);
        IEnumerable<(int, int)> kept = contrasts.Places.SelectMany(j => Columns[j].Kept.Select(k => (j, k)));
        foreach ((int Column, int Category)[] batch in kept.Chunk(GramCategories))
        {
            job.Checkpoint();
            foreach ((int place, (int j, int k)) in batch.Index())
            {
                double share = Columns[j].Shares[k];
                double scale = 1 / Math.Sqrt(contrasts.Active.Length * share);
                Codes codes = cells[j].Codes;
                Span<double> indicator = block[place];
                for (int i = 0; i < rows; i++)
                {
                    indicator[i] = roots[i] * scale * ((codes[i] == k ? 1 : 0) - share);
                }
            }

            blas.AddGram(block.Slice(0, batch.Length), gram);
        }

        return gram;
    }

    /// <summary>scores = Z values</summary>
    public void Gather(Contrasts contrasts, Panel values, Panel scores)
    {
        int chunks = (scores.Rows + Lookups.ChunkRows - 1) / Lookups.ChunkRows;
        job.For(chunks, (double)scores.Rows * contrasts.Active.Length, chunk =>
        {
            job.Checkpoint();
            int start = chunk * Lookups.ChunkRows;
            Panel part = scores.Slice(start, Math.Min(Lookups.ChunkRows, scores.Rows - start));
            part.Span.Clear();
            for (int j = 0; j < contrasts.Active.Length; j++)
            {
                Lookups.Gather(cells[contrasts.Places[j]].Codes, start, contrasts.CellsOf(j, values), part);
            }
        });
    }

    /// <summary>sums = Z' diag(w) scores</summary>
    public void Scatter(Contrasts contrasts, Panel scores, Panel sums) =>
        job.For(contrasts.Active.Length, (double)scores.Rows * contrasts.Active.Length, j =>
        {
            job.Checkpoint();
            Lookups.Scatter(cells[contrasts.Places[j]].Codes, Sample.Shares, scores, contrasts.CellsOf(j, sums));
        });

    public Matrix[] Covariances(int[] columns, Contrasts contrasts, Axes axes)
    {
        using var arena = new Arena();
        Panel scores = Panel.Allocate(arena, Sample.Count, axes.Points.Width);
        Gather(contrasts, axes.Points, scores);
        var covariances = new Matrix[columns.Length];
        job.For(columns.Length, (double)scores.Rows * columns.Length, task =>
        {
            job.Checkpoint();
            using var temporary = new Arena();
            int j = columns[task];
            Panel sums = Panel.Allocate(temporary, Math.Max(Columns[j].Count, 1), scores.Width);
            if (Columns[j].IsNumeric)
            {
                scores.Combine(WeightedStandardised(Sample.Data.Columns[j], temporary), sums[0]);
            }
            else
            {
                Lookups.Scatter(cells[j].Codes, Sample.Shares, scores, sums);
            }

            covariances[task] = sums.ToMatrix(axes.Dimensions);
        });
        return covariances;
    }

    private CategorySet Encode(int index, McaOptions options, Arena arena)
    {
        Column column = Sample.Data.Columns[index];
        if (options.Column(index).Role == McaRole.Numeric)
        {
            return new CategorySet(column.Name, index, options, [], [], 0);
        }

        CodedColumn coded = CodedColumn.Encode(column, mustSort: true, arena);
        cells[index] = new Cells(coded, Sample, splitsObserved: false, splitsMissing: false, rowKeys: default, arena);
        double[] values = coded.MissingRows > 0 ? [.. coded.Values.Span, double.NaN] : [.. coded.Values.Span];
        return new CategorySet(column.Name, index, options, values, [.. cells[index].Shares.Span], coded.MissingRows);
    }

    private void CountPair(Codes first, Codes second, Panel table, int offset)
    {
        for (int i = 0; i < Sample.Count; i++)
        {
            table[first[i], offset + second[i]] += Sample.Share(i);
        }
    }

    // w_i (x_i - mean) / deviation, and 0 where x is missing.
    private Buffer<double> WeightedStandardised(Column column, Arena arena)
    {
        Buffer<double> values = arena.Doubles(column.Length);
        column.Read(0, values).CopyTo(values);
        double low = double.NaN;
        double high = double.NaN;
        foreach (double value in values.Span)
        {
            low = double.MinNumber(low, value);
            high = double.MaxNumber(high, value);
        }

        if (double.IsInfinity(high - low))
        {
            throw column.Error("has an infinite value or range; rescale it, or mark that value missing");
        }

        if (!(high > low))
        {
            throw IMcaSource.Constant(column.Name);
        }

        double observed = 0;
        double sum = 0;
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = (values[i] - low) / (high - low);
            if (!double.IsNaN(values[i]))
            {
                observed += Sample.Share(i);
                sum += Sample.Share(i) * values[i];
            }
        }

        double variance = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double centred = double.IsNaN(values[i]) ? 0 : values[i] - (sum / observed);
            values[i] = Sample.Share(i) * centred;
            variance += values[i] * centred;
        }

        Vectors.Scale(1 / Math.Sqrt(variance), values, values);
        return values;
    }
}
