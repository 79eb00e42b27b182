using Wynn.Data;
using Wynn.OptimalScaling.Products;
using Wynn.OptimalScaling.Solving;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Fitting;

/// <summary>
/// The rows of a fit, encoded and counted once. Fits that differ only in their bases share them: a mended fit, or each
/// strength of smoothing. Resamples and folds are drawn from the codes, without going back to the table.
/// </summary>
internal sealed class EncodedTable
{
    private readonly Cells[] cells;
    private readonly Buffer<ulong> rowKeys;
    private readonly KeptCounts counts;

    private EncodedTable(Sample sample, Cells[] cells, Buffer<ulong> rowKeys, Arena arena)
    {
        Sample = sample;
        this.cells = cells;
        this.rowKeys = rowKeys;
        counts = new KeptCounts(arena);
    }

    public Sample Sample { get; }

    public static EncodedTable Of(Table data, NonlinearPcaOptions options, Arena arena, Job job)
    {
        Sample sample = Sample.Select(data, options, arena);
        Buffer<ulong> keys = CellEncoder.Keys(sample, options, arena);
        return new EncodedTable(sample, CellEncoder.Encode(sample, keys, options, arena, job), keys, arena);
    }

    /// <summary>The rows to which these weights, one for each row of the caller's table, are positive.</summary>
    public EncodedTable Reweighted(ReadOnlySpan<double> weights, NonlinearPcaOptions options, Arena arena, Job job)
    {
        (Sample sample, Buffer<int> rows) = Sample.Reweighted(weights, options, arena);
        Buffer<ulong> keys = arena.Allocate<ulong>(rowKeys.Length > 0 ? rows.Length : 0);
        for (int i = 0; i < keys.Length; i++)
        {
            keys[i] = rowKeys[rows[i]];
        }

        CodedColumn Coded(int j) => CellEncoder.Select(cells[j].Column, rows, arena);
        Cells[] selected = CellEncoder.Build(sample, Coded, keys, options, arena, job);
        bool hasPassiveCells =
            Sample.HasPassiveCells && selected.Where((own, j) => own.HasMissing && options.Variable(j).Active).Any();
        return new EncodedTable(sample with { HasPassiveCells = hasPassiveCells }, selected, keys, arena);
    }

    /// <param name="options">
    /// They must choose the same rows, and split the same cells, as those of the encoding.
    /// </param>
    public (Design Design, ICrossProduct Product) Prepare(NonlinearPcaOptions options, Arena arena, Job job)
    {
        var design = new Design(Sample, cells, options, arena, job);
        return (design, ProductChoice.Choose(design, options, arena, job, counts));
    }
}
