using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Wynn.LinearAlgebra;

namespace Wynn.LowRank;

/// <summary>
/// The lower triangle of F' W F, and F' W x, for the factors F of a line's cells. A tile of the sums stays in registers
/// while the cells pass, so each sum runs in their order whatever the width of the registers.
/// </summary>
internal static unsafe class NormalEquations
{
    private const int TileRows = 4;

    public static void Form(ReadOnlySpan<Cell> cells, Panel factors, Panel system, Span<double> rightSide)
    {
        fixed (double* right = rightSide[..factors.Width])
        {
            if (Vector512.IsHardwareAccelerated && system.Rows > TileRows)
            {
                FormCorner(cells, factors, system, right);
                FormRows<Simd512>(cells, factors, Simd512.Count, system, right);
            }
            else
            {
                FormRows<Simd256>(cells, factors, 0, system, right);
            }
        }
    }

    // The last register of a row ends at the tile's diagonal, and may overlap the one before it.
    private static void FormRows<TSimd>(ReadOnlySpan<Cell> cells, Panel factors, int from, Panel system, double* right)
        where TSimd : struct, ISimd<TSimd>
    {
        for (int first = from; first < system.Rows; first += TileRows)
        {
            int last = first + TileRows - TSimd.Count;
            for (int lane = 0; lane < first + TileRows; lane += 2 * TSimd.Count)
            {
                FormTile<TSimd>(
                    cells,
                    factors,
                    first,
                    Math.Min(lane, last),
                    Math.Min(lane + TSimd.Count, last),
                    system,
                    right
                );
            }
        }
    }

    // Four rows by two registers, and the right side for the second register.
    private static void FormTile<TSimd>(
        ReadOnlySpan<Cell> cells,
        Panel factors,
        int first,
        nint lane,
        nint nextLane,
        Panel system,
        double* right
    )
        where TSimd : struct, ISimd<TSimd>
    {
        TSimd low0 = default;
        TSimd high0 = default;
        TSimd low1 = default;
        TSimd high1 = default;
        TSimd low2 = default;
        TSimd high2 = default;
        TSimd low3 = default;
        TSimd high3 = default;
        TSimd values = default;
        double* data = factors.Data;
        nint width = factors.Width;
        nint own = first;
        foreach (ref readonly Cell cell in cells)
        {
            double* row = data + (cell.Index * width);
            TSimd weight = TSimd.Repeat(cell.Weight);
            TSimd low = weight.Times(TSimd.Load(row + lane));
            TSimd high = weight.Times(TSimd.Load(row + nextLane));
            TSimd factor = TSimd.Repeat(row[own]);
            low0 = low0.Add(factor, low);
            high0 = high0.Add(factor, high);
            factor = TSimd.Repeat(row[own + 1]);
            low1 = low1.Add(factor, low);
            high1 = high1.Add(factor, high);
            factor = TSimd.Repeat(row[own + 2]);
            low2 = low2.Add(factor, low);
            high2 = high2.Add(factor, high);
            factor = TSimd.Repeat(row[own + 3]);
            low3 = low3.Add(factor, low);
            high3 = high3.Add(factor, high);
            values = values.Add(TSimd.Repeat(cell.Value), high);
        }

        Store(low0, system, first, lane);
        Store(high0, system, first, nextLane);
        Store(low1, system, first + 1, lane);
        Store(high1, system, first + 1, nextLane);
        Store(low2, system, first + 2, lane);
        Store(high2, system, first + 2, nextLane);
        Store(low3, system, first + 3, lane);
        Store(high3, system, first + 3, nextLane);
        values.Store(right + nextLane);
    }

    // The first eight rows, which need one wide register each.
    private static void FormCorner(ReadOnlySpan<Cell> cells, Panel factors, Panel system, double* right)
    {
        Simd512 sum0 = default;
        Simd512 sum1 = default;
        Simd512 sum2 = default;
        Simd512 sum3 = default;
        Simd512 sum4 = default;
        Simd512 sum5 = default;
        Simd512 sum6 = default;
        Simd512 sum7 = default;
        Simd512 values = default;
        double* data = factors.Data;
        nint width = factors.Width;
        foreach (ref readonly Cell cell in cells)
        {
            double* row = data + (cell.Index * width);
            Simd512 weighted = Simd512.Repeat(cell.Weight).Times(Simd512.Load(row));
            sum0 = sum0.Add(Simd512.Repeat(row[0]), weighted);
            sum1 = sum1.Add(Simd512.Repeat(row[1]), weighted);
            sum2 = sum2.Add(Simd512.Repeat(row[2]), weighted);
            sum3 = sum3.Add(Simd512.Repeat(row[3]), weighted);
            sum4 = sum4.Add(Simd512.Repeat(row[4]), weighted);
            sum5 = sum5.Add(Simd512.Repeat(row[5]), weighted);
            sum6 = sum6.Add(Simd512.Repeat(row[6]), weighted);
            sum7 = sum7.Add(Simd512.Repeat(row[7]), weighted);
            values = values.Add(Simd512.Repeat(cell.Value), weighted);
        }

        Store(sum0, system, 0, 0);
        Store(sum1, system, 1, 0);
        Store(sum2, system, 2, 0);
        Store(sum3, system, 3, 0);
        Store(sum4, system, 4, 0);
        Store(sum5, system, 5, 0);
        Store(sum6, system, 6, 0);
        Store(sum7, system, 7, 0);
        values.Store(right);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<TSimd>(TSimd sums, Panel system, int row, nint lane)
        where TSimd : struct, ISimd<TSimd>
    {
        if (row < system.Rows)
        {
            sums.Store(system.Data + ((nint)row * system.Width) + lane);
        }
    }
}
