using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Wynn.Data;
using Wynn.LinearAlgebra;

namespace Wynn.OptimalScaling.Products;

/// <summary>A column's codes, with a row of numbers for each of its cells.</summary>
internal readonly record struct CellTable(Codes Codes, Panel Values);

/// <summary>
/// Products with indicator matrices G: from cells to rows, and back. Columns go four at a time where their codes are
/// bytes, so that a row is loaded a quarter as often and no sum waits for the one before.
/// </summary>
internal static unsafe class RowSums
{
    public const int ColumnsAtOnce = 4;

    /// <summary>rows += sum_j G_j values_j, for the rows from <paramref name="start"/> on.</summary>
    public static void Gather(ReadOnlySpan<CellTable> columns, int start, Panel rows)
    {
        for (int j = 0; j < columns.Length; j++)
        {
            if (StartsWithFourNarrow(columns[j..]))
            {
                for (int lane = 0; lane < rows.Width; lane += Vectors.Lanes)
                {
                    GatherFour(columns[j..], start, rows, lane);
                }

                j += ColumnsAtOnce - 1;
            }
            else if (columns[j].Codes.IsNarrow)
            {
                GatherOne(columns[j].Codes.Narrow + start, columns[j].Values, rows);
            }
            else
            {
                GatherOne(columns[j].Codes.Wide + start, columns[j].Values, rows);
            }
        }
    }

    /// <summary>values_j += G_j' rows, for the rows from <paramref name="start"/> on.</summary>
    public static void Scatter(Panel rows, int start, ReadOnlySpan<CellTable> columns)
    {
        for (int j = 0; j < columns.Length; j++)
        {
            if (StartsWithFourNarrow(columns[j..]))
            {
                for (int lane = 0; lane < rows.Width; lane += Vectors.Lanes)
                {
                    ScatterFour(rows, start, columns[j..], lane);
                }

                j += ColumnsAtOnce - 1;
            }
            else if (columns[j].Codes.IsNarrow)
            {
                ScatterOne(columns[j].Codes.Narrow + start, rows, columns[j].Values);
            }
            else
            {
                ScatterOne(columns[j].Codes.Wide + start, rows, columns[j].Values);
            }
        }
    }

    private static bool StartsWithFourNarrow(ReadOnlySpan<CellTable> columns) =>
        columns.Length >= ColumnsAtOnce
        && columns[0].Codes.IsNarrow
        && columns[1].Codes.IsNarrow
        && columns[2].Codes.IsNarrow
        && columns[3].Codes.IsNarrow;

    private static void GatherOne<TCode>(TCode* codes, Panel cells, Panel rows)
        where TCode : unmanaged, IBinaryInteger<TCode>
    {
        nint width = rows.Width;
        double* row = rows.Data;
        for (nint i = 0, count = rows.Rows; i < count; i++, row += width)
        {
            double* cell = cells.Data + (nint.CreateTruncating(codes[i]) * width);
            for (nint lane = 0; lane < width; lane += Vectors.Lanes)
            {
                AddTo(row + lane, Vector256.Load(cell + lane));
            }
        }
    }

    private static void ScatterOne<TCode>(TCode* codes, Panel rows, Panel cells)
        where TCode : unmanaged, IBinaryInteger<TCode>
    {
        nint width = rows.Width;
        double* row = rows.Data;
        for (nint i = 0, count = rows.Rows; i < count; i++, row += width)
        {
            double* cell = cells.Data + (nint.CreateTruncating(codes[i]) * width);
            for (nint lane = 0; lane < width; lane += Vectors.Lanes)
            {
                AddTo(cell + lane, Vector256.Load(row + lane));
            }
        }
    }

    // Rows of 512 bits would straddle cache lines here, and are slower.
    private static void GatherFour(ReadOnlySpan<CellTable> columns, int start, Panel rows, int lane)
    {
        byte* a = columns[0].Codes.Narrow + start;
        byte* b = columns[1].Codes.Narrow + start;
        byte* c = columns[2].Codes.Narrow + start;
        byte* d = columns[3].Codes.Narrow + start;
        double* ofA = columns[0].Values.Data + lane;
        double* ofB = columns[1].Values.Data + lane;
        double* ofC = columns[2].Values.Data + lane;
        double* ofD = columns[3].Values.Data + lane;
        double* row = rows.Data + lane;
        nint width = rows.Width;
        for (nint i = 0, count = rows.Rows; i < count; i++, row += width)
        {
            Vector256<double> left = Vector256.Load(ofA + (a[i] * width)) + Vector256.Load(ofB + (b[i] * width));
            Vector256<double> right = Vector256.Load(ofC + (c[i] * width)) + Vector256.Load(ofD + (d[i] * width));
            (Vector256.Load(row) + left + right).Store(row);
        }
    }

    private static void ScatterFour(Panel rows, int start, ReadOnlySpan<CellTable> columns, int lane)
    {
        byte* a = columns[0].Codes.Narrow + start;
        byte* b = columns[1].Codes.Narrow + start;
        byte* c = columns[2].Codes.Narrow + start;
        byte* d = columns[3].Codes.Narrow + start;
        double* ofA = columns[0].Values.Data + lane;
        double* ofB = columns[1].Values.Data + lane;
        double* ofC = columns[2].Values.Data + lane;
        double* ofD = columns[3].Values.Data + lane;
        double* row = rows.Data + lane;
        nint width = rows.Width;
        for (nint i = 0, count = rows.Rows; i < count; i++, row += width)
        {
            Vector256<double> term = Vector256.Load(row);
            AddTo(ofA + (a[i] * width), term);
            AddTo(ofB + (b[i] * width), term);
            AddTo(ofC + (c[i] * width), term);
            AddTo(ofD + (d[i] * width), term);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTo(double* sum, Vector256<double> term) => (Vector256.Load(sum) + term).Store(sum);
}
