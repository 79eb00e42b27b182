using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.Correspondence;

/// <summary>
/// The map E from coordinates to values on the cells, which are all categories of the active columns. It makes
/// E' (B - m m') E the matrix C of the analysis, for the Burt matrix B, less the directions that are always null.
/// </summary>
/// <remarks>
/// E scales a kept category by 1 / sqrt(p m_k), and gives an excluded one 0. In a column that keeps all, the unit
/// vector v = sqrt(m) is null. The reflection I - h h' / (1 + v_last), with h = v + e_last, turns it onto the last
/// coordinate, which is dropped.
/// </remarks>
internal sealed class Contrasts
{
    private readonly int[] cellStarts;
    private readonly int[] coordinateStarts;
    private readonly Panel trend;

    public Contrasts(CategorySet[] columns, Arena arena)
    {
        Places = [.. Enumerable.Range(0, columns.Length).Where(j => columns[j].IsActive)];
        Active = [.. Places.Select(j => columns[j])];
        InputException.ThrowUnless(
            columns.Sum(column => (long)column.Count) < int.MaxValue / 16,
            $"{Named.Data} has too many distinct values in all; bin the continuous columns"
        );
        cellStarts = new int[Active.Length + 1];
        coordinateStarts = new int[Active.Length + 1];
        for (int j = 0; j < Active.Length; j++)
        {
            cellStarts[j + 1] = cellStarts[j] + Active[j].Count;
            coordinateStarts[j + 1] = coordinateStarts[j] + Active[j].Dimensions;
        }

        // t = E' m, which is zero in a column that keeps all its categories.
        trend = Panel.OfColumn(arena.Doubles(Dimensions));
        for (int j = 0; j < Active.Length; j++)
        {
            for (int c = 0; c < Active[j].Dimensions && !Active[j].IsComplete; c++)
            {
                trend[coordinateStarts[j] + c, 0] = Math.Sqrt(Active[j].Shares[Active[j].Kept[c]] / Active.Length);
            }
        }
    }

    public CategorySet[] Active { get; }

    /// <summary>Where the active columns stand among all.</summary>
    public int[] Places { get; }

    public int Cells => cellStarts[^1];

    public int Dimensions => coordinateStarts[^1];

    public int CellStart(int active) => cellStarts[active];

    public Panel CellsOf(int active, Panel cells) => cells.Slice(cellStarts[active], Active[active].Count);

    /// <summary>C = E' B E - t t'</summary>
    public Panel Reduce(Panel burt, Arena arena)
    {
        using var temporary = new Arena();
        Panel half = Panel.Allocate(temporary, Dimensions, Cells);
        Panel turned = Panel.Allocate(temporary, Cells, Dimensions);
        Panel reduced = Panel.Allocate(arena, Dimensions, Dimensions);
        Collect(burt, half);
        half.TransposeTo(turned);
        Collect(turned, reduced);
        for (int c = 0; c < Dimensions; c++)
        {
            Vectors.AddScaled(-trend[c, 0], trend.Span, reduced[c][..Dimensions]);
        }

        return reduced;
    }

    /// <summary>coordinates = E' cells</summary>
    public void Collect(Panel cells, Panel coordinates)
    {
        Span<double> overlap = new double[cells.Width];
        for (int j = 0; j < Active.Length; j++)
        {
            Cancellation.Check(cells.Span.Length);
            CategorySet column = Active[j];
            Panel own = CellsOf(j, cells);
            overlap.Clear();
            for (int k = 0; k < column.Count && column.IsComplete; k++)
            {
                Vectors.AddScaled(Reflector(column, k) * Scale(column, k), own[k], overlap);
            }

            for (int c = 0; c < column.Dimensions; c++)
            {
                int k = column.Kept[c];
                Span<double> coordinate = coordinates[coordinateStarts[j] + c];
                Vectors.Scale(Scale(column, k), own[k], coordinate);
                Vectors.AddScaled(-Reflector(column, k) / Reflector(column, column.Count - 1), overlap, coordinate);
            }
        }
    }

    /// <summary>cells = E coordinates</summary>
    public void Expand(Panel coordinates, Panel cells)
    {
        Span<double> overlap = new double[cells.Width];
        cells.Span.Clear();
        for (int j = 0; j < Active.Length; j++)
        {
            Cancellation.Check(cells.Span.Length);
            CategorySet column = Active[j];
            Panel own = CellsOf(j, cells);
            overlap.Clear();
            for (int c = 0; c < column.Dimensions; c++)
            {
                int k = column.Kept[c];
                Span<double> coordinate = coordinates[coordinateStarts[j] + c];
                Vectors.Scale(Scale(column, k), coordinate, own[k]);
                Vectors.AddScaled(Reflector(column, k) / Reflector(column, column.Count - 1), coordinate, overlap);
            }

            for (int k = 0; k < column.Count && column.IsComplete; k++)
            {
                Vectors.AddScaled(-Reflector(column, k) * Scale(column, k), overlap, own[k]);
            }
        }
    }

    /// <summary>Gives each column's values the mean 0, so that the row coordinates are just their sum.</summary>
    public void Centre(Panel cells)
    {
        Span<double> mean = new double[cells.Width];
        for (int j = 0; j < Active.Length; j++)
        {
            Panel own = CellsOf(j, cells);
            own.Combine(Active[j].Shares, mean);
            for (int k = 0; k < own.Rows; k++)
            {
                Vectors.AddScaled(-1, mean, own[k]);
            }
        }
    }

    private static double Reflector(CategorySet column, int category) =>
        Math.Sqrt(column.Shares[category]) + (category == column.Count - 1 ? 1 : 0);

    private double Scale(CategorySet column, int category) => 1 / Math.Sqrt(Active.Length * column.Shares[category]);
}
