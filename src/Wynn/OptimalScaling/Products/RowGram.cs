using System.Numerics;
using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Products;

/// <summary>Cross-products of the transformed table X = Q U, formed a block at a time and handed to the BLAS.</summary>
internal sealed unsafe class RowGram(Design design, Arena arena, Job job)
{
    private const int BlockSize = 256;

    private readonly Blas blas = new(arena, job);
    private Transformations? layout;
    private Buffer<double> tables;
    private Buffer<double> unit;
    private Buffer<double> trendOverlap;
    private Panel block;

    /// <summary>correlations = X' V X, less the trend.</summary>
    public void OfColumns(Transformations transformations, Panel correlations)
    {
        Tabulate(transformations);
        correlations.Span.Clear();
        for (int start = 0; start < design.Rows; start += BlockSize)
        {
            job.Checkpoint();
            Panel rows = block.Slice(0, Math.Min(BlockSize, design.Rows - start));
            double* table = tables.Pointer;
            for (int j = 0, column = 0; j < design.Variables.Length; j++)
            {
                Cells cells = design.Variables[j].Cells;
                for (int c = 0; c < transformations.ColumnsOf(j); c++, column++, table += cells.Count)
                {
                    Look(cells.Codes, start, rows.Rows, table, rows.Data + column, rows.Width);
                }
            }

            for (int i = 0; i < rows.Rows && design.RowWeights.Length > 0; i++)
            {
                Vectors.Scale(Math.Sqrt(design.RowWeight(start + i)), rows[i], rows[i]);
            }

            blas.AddGram(rows, correlations);
        }

        if (design.RowWeights.Length == 0)
        {
            Vectors.Scale(design.RowWeight(0), correlations.Span, correlations.Span);
        }

        if (design.Trend.Length > 0)
        {
            transformations.GatherVector(design.Trend, design.Variables.Length, trendOverlap);
            for (int i = 0; i < correlations.Rows; i++)
            {
                Vectors.AddScaled(-trendOverlap[i], trendOverlap, correlations[i][..(i + 1)]);
            }
        }

        correlations.MirrorLowerTriangle();
    }

    /// <summary>
    /// The lower triangle of V^(1/2) X X' V^(1/2), which has the same non-zero eigenvalues and is smaller for wide data
    /// without a trend.
    /// </summary>
    public Panel OfRows(Transformations transformations)
    {
        Tabulate(transformations);
        Panel gram = Panel.Allocate(arena, design.Rows, design.Rows);
        Panel columns = Panel.Allocate(arena, BlockSize, design.Rows);
        double* table = tables.Pointer;
        for (int j = 0, done = 0; j < design.Variables.Length; j++)
        {
            Cells cells = design.Variables[j].Cells;
            for (int c = 0; c < transformations.ColumnsOf(j); c++, table += cells.Count)
            {
                Span<double> column = columns[done % BlockSize];
                for (int i = 0; i < design.Rows; i++)
                {
                    column[i] = table[cells.Codes[i]] * Math.Sqrt(design.RowWeight(i));
                }

                if (++done % BlockSize == 0 || done == transformations.Columns)
                {
                    job.Checkpoint();
                    blas.AddGram(columns.Slice(0, ((done - 1) % BlockSize) + 1), gram);
                }
            }
        }

        return gram;
    }

    private static void Look(Codes codes, int start, int count, double* table, double* destination, nint stride)
    {
        if (codes.IsNarrow)
        {
            Look(codes.Narrow + start, count, table, destination, stride);
        }
        else
        {
            Look(codes.Wide + start, count, table, destination, stride);
        }
    }

    private static void Look<TCode>(TCode* codes, nint count, double* table, double* destination, nint stride)
        where TCode : unmanaged, IBinaryInteger<TCode>
    {
        for (nint i = 0; i < count; i++, destination += stride)
        {
            *destination = table[nint.CreateTruncating(codes[i])];
        }
    }

    // The value of every column in every cell of its variable.
    private void Tabulate(Transformations transformations)
    {
        if (layout != transformations)
        {
            Allocate(transformations);
        }

        for (int j = 0, position = 0; j < design.Variables.Length; j++)
        {
            Basis basis = design.Variables[j].Basis;
            for (int c = 0; c < transformations.ColumnsOf(j); c++, position += basis.Cells.Count)
            {
                Buffer<double> coordinates =
                    transformations.Roles[j] == Role.Whole ? Axis(basis, c) : transformations.Copy(j, c);
                basis.Expand(Panel.OfColumn(coordinates), Panel.OfColumn(tables.Slice(position, basis.Cells.Count)));
            }
        }
    }

    private void Allocate(Transformations transformations)
    {
        layout = transformations;
        tables = arena.Doubles((long)Costs.TabulatedValues(design, transformations));
        unit = arena.Doubles(design.Variables.Max(variable => variable.Basis.Dimension));
        trendOverlap = arena.Doubles(transformations.Columns);
        block = Panel.Allocate(arena, Math.Min(BlockSize, design.Rows), transformations.Columns);
    }

    private Buffer<double> Axis(Basis basis, int coordinate)
    {
        Buffer<double> axis = unit.First(basis.Dimension);
        axis.Span.Clear();
        axis[coordinate] = 1;
        basis.Restrict(axis.Span);
        return axis;
    }
}
