using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Fitting;
using Wynn.OptimalScaling.Products;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Permutation;

/// <summary>
/// Refits a table after one column is permuted, without reading it again. Where rows weigh the same, the bases stay as
/// they are, and of the cross-product C only that column's band changes: C_j = E_j' N_j E, where N_j (its cells x all
/// cells) counts the rows in each pair of cells, and E is the block-diagonal Basis.Expand.
/// </summary>
internal sealed class Recounter(Design design, Panel burt, NonlinearPcaOptions options)
{
    /// <summary>Null if the rows weigh differently, or a column has too many cells to count.</summary>
    public static Recounter? TryCreate(Cases cases, NonlinearPcaOptions options, Arena arena, Job job)
    {
        if (!cases.Weights.IsEmpty)
        {
            return null;
        }

        (Design design, ICrossProduct product) = EncodedTable
            .Of(cases.Data, options, arena, job)
            .Prepare(options, arena, job);
        bool isCounted = design.Variables.All(each => Costs.IsCountable(each.Cells) && each.Cells.Keys.Length == 0);
        return isCounted && design.RowWeights.Length == 0 && product is BurtCrossProduct stored
            ? new Recounter(design, stored.Matrix, options)
            : null;
    }

    /// <param name="sources">For each row, the row whose answer it takes.</param>
    public NonlinearPcaResult Refit(int column, ReadOnlySpan<int> sources, Job job)
    {
        using var arena = new Arena();
        Panel counts = Count(column, sources, arena, job);

        // C_j = E_j' (E' N_j')'
        Basis basis = design.Variables[column].Basis;
        Panel half = Panel.Allocate(arena, design.Coordinates, basis.Cells.Count);
        for (int l = 0; l < design.Variables.Length; l++)
        {
            design.Variables[l].Basis.Collect(design.CellsOf(l, counts), design.CoordinatesOf(l, half));
        }

        Panel turned = Panel.Allocate(arena, basis.Cells.Count, design.Coordinates);
        half.TransposeTo(turned);
        Panel changed = Panel.Allocate(arena, burt.Rows, burt.Rows);
        for (int k = 0; k < burt.Rows; k++)
        {
            // The stored rows may be padded further.
            burt[k][..changed.Width].CopyTo(changed[k]);
        }

        basis.Collect(turned, design.CoordinatesOf(column, changed));
        for (int k = design.CoordinateStart(column); k < design.CoordinateStart(column + 1); k++)
        {
            for (int other = 0; other < changed.Rows; other++)
            {
                changed[other, k] = changed[k, other];
            }
        }

        var product = new BurtCrossProduct(design, changed, job);
        Optimum optimum = new MultiStart(design, options, product, warmStart: null).Run(arena, job);
        return new ResultBuilder(design, options, product, optimum, arena, job).Build();
    }

    // N_j', as shares of the rows.
    private unsafe Panel Count(int column, ReadOnlySpan<int> sources, Arena arena, Job job)
    {
        Cells own = design.Variables[column].Cells;
        byte* permuted = arena.Allocate<byte>(sources.Length).Pointer;
        for (int i = 0; i < sources.Length; i++)
        {
            permuted[i] = own.Codes.Narrow[sources[i]];
        }

        Panel counts = Panel.Allocate(arena, design.TotalCells, own.Count);
        Buffer<int> tallies = arena.Allocate<int>(counts.Span.Length);
        int* table = tallies.Pointer;
        nint width = counts.Width;
        for (int l = 0; l < design.Variables.Length; l++)
        {
            job.Checkpoint();
            Cells other = design.Variables[l].Cells;
            byte* codes = l == column ? permuted : other.Codes.Narrow;
            for (nint i = 0; i < sources.Length; i++)
            {
                table[(codes[i] * width) + permuted[i]]++;
            }

            table += other.Count * width;
        }

        for (int k = 0; k < tallies.Length; k++)
        {
            counts.Span[k] = (double)tallies[k] / sources.Length;
        }

        return counts;
    }
}
