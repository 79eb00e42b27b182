using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Products;

/// <summary>
/// Forms the cross-product as a matrix, by the cheaper of two routes: a BLAS product over blocks of rows, or counting
/// the pairs of variables with few cells and multiplying through the rows for the continuous ones.
/// </summary>
internal sealed class BurtBuilder
{
    private readonly Design design;
    private readonly KeptCounts? kept;
    private readonly int[] counted;
    private readonly int[] multiplied;
    private readonly double gramCost;
    private readonly double countingCost;

    /// <param name="kept">Where the counts stay for later fits to the same rows.</param>
    public BurtBuilder(Design design, KeptCounts? kept = null)
    {
        this.design = design;
        this.kept = kept;
        Variable[] variables = design.Variables;
        counted = [.. Enumerable.Range(0, variables.Length).Where(j => Costs.IsCountable(variables[j].Cells))];
        multiplied = [.. Enumerable.Range(0, variables.Length).Where(j => !Costs.IsCountable(variables[j].Cells))];
        double tabulatedValues = variables.Sum(variable => (double)variable.Cells.Count * variable.Basis.Dimension);
        gramCost = Costs.RowGram(design, design.Coordinates, tabulatedValues);
        countingCost = CountingCost();
    }

    public double Cost => Math.Min(gramCost, countingCost);

    public static Panel FromCounts(Design design, Panel counts, Arena arena)
    {
        Panel burt = Panel.Allocate(arena, design.Coordinates, design.Coordinates);
        AddCounted(design, [.. Enumerable.Range(0, design.Variables.Length)], counts, burt);
        return burt;
    }

    public Panel Build(Arena arena, Job job) => Build(byCounting: countingCost < gramCost, arena, job);

    public Panel Build(bool byCounting, Arena arena, Job job)
    {
        using var temporary = new Arena();
        Panel burt = NarrowProduct.Allocate(arena, design.Coordinates, design.Coordinates);
        if (byCounting)
        {
            Cells[] cells = [.. counted.Select(j => design.Variables[j].Cells)];
            Panel Count(Arena owner) =>
                CellCounts.Count(design.Rows, design.RowWeights, cells, owner, job, design.Runs);
            AddCounted(design, counted, kept?.Get(Count) ?? Count(temporary), burt);
            AddMultiplied(burt, temporary, job);
        }
        else
        {
            new RowGram(design, temporary, job).OfColumns(
                new Transformations(design, _ => Role.Whole, temporary),
                burt
            );
        }

        return burt;
    }

    // E' N E, where N holds the counts and E is the block-diagonal Basis.Expand.
    private static void AddCounted(Design design, int[] counted, Panel counts, Panel burt)
    {
        using var arena = new Arena();
        Panel half = Panel.Allocate(arena, design.Coordinates, counts.Rows);
        Panel turned = Panel.Allocate(arena, counts.Rows, burt.Width);
        CollectCounted(design, counted, counts, half);
        half.TransposeTo(turned);
        CollectCounted(design, counted, turned, burt);
        for (int k = 0; k < design.Trend.Length; k++)
        {
            Vectors.AddScaled(-design.Trend[k], design.Trend, burt[k][..burt.Rows]);
        }
    }

    private static void CollectCounted(Design design, int[] counted, Panel cells, Panel coordinates)
    {
        int start = 0;
        foreach (int j in counted)
        {
            Basis basis = design.Variables[j].Basis;
            basis.Collect(cells.Slice(start, basis.Cells.Count), design.CoordinatesOf(j, coordinates));
            start += basis.Cells.Count;
        }
    }

    private double CountingCost()
    {
        double cells = counted.Sum(j => (double)design.Variables[j].Cells.Count);
        if (cells > Costs.MostBurtSize)
        {
            return double.PositiveInfinity;
        }

        double counting = CellCounts.Cost(design.Rows, design.RowWeights, cells, counted.Length, design.Runs);
        double coordinates = multiplied.Sum(j => (double)design.Variables[j].Basis.Dimension);
        double products = Math.Ceiling(coordinates / design.PanelWidth);
        return counting + (5 * cells * cells) + (products * Costs.RowProduct(design));
    }

    private void AddMultiplied(Panel burt, Arena arena, Job job)
    {
        if (multiplied.Length == 0)
        {
            return;
        }

        var rows = new RowCrossProduct(design, arena, job);
        Panel axes = Panel.Allocate(arena, burt.Rows, design.PanelWidth);
        Panel products = Panel.Allocate(arena, burt.Rows, design.PanelWidth);
        IEnumerable<int> coordinates = multiplied.SelectMany(j =>
            Enumerable.Range(design.CoordinateStart(j), design.Variables[j].Basis.Dimension)
        );
        foreach (int[] batch in coordinates.Chunk(axes.Width))
        {
            axes.Span.Clear();
            for (int lane = 0; lane < batch.Length; lane++)
            {
                axes[batch[lane], lane] = 1;
            }

            rows.Multiply(axes, products);
            for (int lane = 0; lane < batch.Length; lane++)
            {
                for (int k = 0; k < burt.Rows; k++)
                {
                    burt[k, batch[lane]] = burt[batch[lane], k] = products[k, lane];
                }
            }
        }
    }
}
