using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Wynn.Runtime;

namespace Wynn.LinearAlgebra;

/// <summary>
/// C = factor A B + keep C on one thread, without a BLAS. A strip of A, two registers high, is copied to the stack,
/// where it stays in the first cache while B is read in place, six columns at a time. Each sum runs in the order of
/// its terms, whatever the width of the registers.
/// A complex product is two real ones, A Re(B) + (i A) Im(B), on columns of twice the length.
/// </summary>
internal static unsafe class DenseProduct
{
    /// <summary>No entry of C lies this far below the diagonal.</summary>
    public const int Whole = int.MaxValue / 2;

    private const int TileColumns = 6;

    // The part of B that one strip meets should fit the second cache.
    private const int MostDepth = 192;
    private const int MostColumns = 44 * TileColumns;

    /// <summary>Entries more than <paramref name="below"/> rows under the diagonal are left undefined.</summary>
    public static void Multiply<T>(
        Window<T> left,
        Window<T> right,
        Window<T> product,
        Adjoint adjoint = Adjoint.Neither,
        double factor = 1,
        double keep = 0,
        int below = Whole
    )
        where T : unmanaged, INumberBase<T>
    {
        int height = Scalar.Parts<T>() * product.Rows;
        if (Vector512.IsHardwareAccelerated && height > 2 * Simd256.Count)
        {
            Multiply<T, Simd512>(left, right, product, adjoint, factor, keep, below);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            Multiply<T, Simd256>(left, right, product, adjoint, factor, keep, below);
        }
        else
        {
            Multiply<T, Simd128>(left, right, product, adjoint, factor, keep, below);
        }
    }

    [SkipLocalsInit]
    public static void Multiply<T, TSimd>(
        Window<T> left,
        Window<T> right,
        Window<T> product,
        Adjoint adjoint,
        double factor,
        double keep,
        int below
    )
        where T : unmanaged, INumberBase<T>
        where TSimd : struct, ISimd<TSimd>
    {
        int parts = Scalar.Parts<T>();
        int tileRows = 2 * TSimd.Count / parts;
        int depth = adjoint == Adjoint.Left ? left.Rows : left.Columns;
        double* room = stackalloc double[(2 * TSimd.Count * MostDepth) + 8];
        var tile = new Tile
        {
            Strip = (double*)(((nuint)room + 63) & ~(nuint)63),
            TermStep = (nint)parts * (adjoint == Adjoint.Right ? right.Stride : 1),
            ColumnStep = (nint)parts * (adjoint == Adjoint.Right ? 1 : right.Stride),
            ProductStep = (nint)parts * product.Stride,
            Factor = factor,
        };
        for (int start = 0; start < product.Columns; start += MostColumns)
        {
            int end = Math.Min(start + MostColumns, product.Columns);
            int rows = Math.Min(product.Rows, end + below);
            for (int k = 0; k == 0 || k < depth; k += MostDepth)
            {
                tile.Depth = Math.Min(MostDepth, depth - k);
                Cancellation.Check((long)rows * (end - start) * tile.Depth / 64);
                for (int i = 0; i < rows; i += tileRows)
                {
                    int height = Math.Min(tileRows, rows - i);
                    tile.Rows = parts * height;
                    Pack<T, TSimd>(left.Part((i, height), (k, tile.Depth), adjoint == Adjoint.Left), adjoint, tile);
                    for (int part = 0; part < parts; part++)
                    {
                        if (part == 1)
                        {
                            TimesI(tile.Strip, tileRows * tile.Depth, adjoint == Adjoint.Right ? -1 : 1);
                        }

                        tile.Keep = k == 0 && part == 0 ? keep : 1;
                        double* terms = (double*)right.Data + (k * tile.TermStep) + part;
                        for (int j = Math.Max(start, i - below); j < end; j += TileColumns)
                        {
                            double* corner = (double*)product.Data + (j * tile.ProductStep) + (parts * i);
                            AddTile<TSimd>(&tile, terms + (j * tile.ColumnStep), corner, end - j);
                        }
                    }
                }
            }
        }
    }

    // Lays the rows of A side by side, term after term, with zeros for those past its end.
    private static void Pack<T, TSimd>(Window<T> source, Adjoint adjoint, in Tile tile)
        where T : unmanaged, INumberBase<T>
        where TSimd : struct, ISimd<TSimd>
    {
        int width = 2 * TSimd.Count;
        nint tileRows = width / Scalar.Parts<T>();
        nint depth = tile.Depth;
        nint stride = source.Stride;
        var strip = (T*)tile.Strip;
        if (tile.Rows < width)
        {
            new Span<double>(strip, width * tile.Depth).Clear();
        }

        if (adjoint == Adjoint.Left)
        {
            for (nint i = 0; i < source.Columns; i += 2)
            {
                nint next = Math.Min(i + 1, source.Columns - 1);
                T* first = source.Data + (i * stride);
                T* second = source.Data + (next * stride);
                T* to = strip + i;
                for (nint k = 0; k < depth; k++, to += tileRows)
                {
                    to[0] = Scalar.Conjugate(first[k]);
                    to[1] = Scalar.Conjugate(second[k]);
                }
            }

            return;
        }

        T* from = source.Data;
        for (nint k = 0; k < depth; k++, from += stride, strip += tileRows)
        {
            if (tile.Rows == width)
            {
                TSimd.Load((double*)from).Store((double*)strip);
                TSimd.Load((double*)from + TSimd.Count).Store((double*)strip + TSimd.Count);
                continue;
            }

            for (int i = 0; i < source.Rows; i++)
            {
                strip[i] = from[i];
            }
        }
    }

    private static void TimesI(double* numbers, int count, double sign)
    {
        Vector128<double> signs = Vector128.Create(-sign, sign);
        for (double* end = numbers + (2 * count); numbers < end; numbers += 2)
        {
            (Vector128.Shuffle(Vector128.Load(numbers), Vector128.Create(1, 0)) * signs).Store(numbers);
        }
    }

    // Twelve sums, two values of A and one of B fill sixteen registers. Past the last column, the last is read again.
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void AddTile<TSimd>(Tile* tile, double* terms, double* corner, int columns)
        where TSimd : struct, ISimd<TSimd>
    {
        nint second = Math.Min(1, columns - 1) * tile->ColumnStep;
        nint third = Math.Min(2, columns - 1) * tile->ColumnStep;
        nint fourth = Math.Min(3, columns - 1) * tile->ColumnStep;
        nint fifth = Math.Min(4, columns - 1) * tile->ColumnStep;
        nint sixth = Math.Min(5, columns - 1) * tile->ColumnStep;
        nint step = tile->TermStep;
        TSimd top0 = default;
        TSimd top1 = default;
        TSimd top2 = default;
        TSimd top3 = default;
        TSimd top4 = default;
        TSimd top5 = default;
        TSimd low0 = default;
        TSimd low1 = default;
        TSimd low2 = default;
        TSimd low3 = default;
        TSimd low4 = default;
        TSimd low5 = default;
        double* strip = tile->Strip;
        for (double* end = strip + (2 * TSimd.Count * tile->Depth); strip < end; strip += 2 * TSimd.Count)
        {
            TSimd top = TSimd.Load(strip);
            TSimd low = TSimd.Load(strip + TSimd.Count);
            TSimd term = TSimd.Repeat(terms[0]);
            top0 = top0.Add(top, term);
            low0 = low0.Add(low, term);
            term = TSimd.Repeat(terms[second]);
            top1 = top1.Add(top, term);
            low1 = low1.Add(low, term);
            term = TSimd.Repeat(terms[third]);
            top2 = top2.Add(top, term);
            low2 = low2.Add(low, term);
            term = TSimd.Repeat(terms[fourth]);
            top3 = top3.Add(top, term);
            low3 = low3.Add(low, term);
            term = TSimd.Repeat(terms[fifth]);
            top4 = top4.Add(top, term);
            low4 = low4.Add(low, term);
            term = TSimd.Repeat(terms[sixth]);
            top5 = top5.Add(top, term);
            low5 = low5.Add(low, term);
            terms += step;
        }

        Sums room;
        var sums = (double*)&room;
        top0.Store(sums);
        low0.Store(sums + TSimd.Count);
        top1.Store(sums + (2 * TSimd.Count));
        low1.Store(sums + (3 * TSimd.Count));
        top2.Store(sums + (4 * TSimd.Count));
        low2.Store(sums + (5 * TSimd.Count));
        top3.Store(sums + (6 * TSimd.Count));
        low3.Store(sums + (7 * TSimd.Count));
        top4.Store(sums + (8 * TSimd.Count));
        low4.Store(sums + (9 * TSimd.Count));
        top5.Store(sums + (10 * TSimd.Count));
        low5.Store(sums + (11 * TSimd.Count));
        Deliver<TSimd>(tile, sums, corner, Math.Min(columns, TileColumns));
    }

    // With keep = 0 the old entries are not read, since they may be anything.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Deliver<TSimd>(Tile* tile, double* sums, double* column, int columns)
        where TSimd : struct, ISimd<TSimd>
    {
        double keep = tile->Keep;
        nint rows = tile->Rows;
        TSimd factors = TSimd.Repeat(tile->Factor);
        TSimd keeps = TSimd.Repeat(keep);
        for (int j = 0; j < columns; j++, column += tile->ProductStep, sums += 2 * TSimd.Count)
        {
            nint i = 0;
            for (; i <= rows - TSimd.Count; i += TSimd.Count)
            {
                TSimd kept = keep == 0 ? default : keeps.Times(TSimd.Load(column + i));
                kept.Add(factors, TSimd.Load(sums + i)).Store(column + i);
            }

            for (; i < rows; i++)
            {
                column[i] = double.MultiplyAddEstimate(tile->Factor, sums[i], keep == 0 ? 0 : keep * column[i]);
            }
        }
    }

    // Steps and rows count doubles.
    private struct Tile
    {
        public double* Strip;
        public nint TermStep;
        public nint ColumnStep;
        public nint ProductStep;
        public int Rows;
        public int Depth;
        public double Factor;
        public double Keep;
    }

    [InlineArray(2 * 8 * TileColumns)]
    private struct Sums
    {
        private double first;
    }
}
