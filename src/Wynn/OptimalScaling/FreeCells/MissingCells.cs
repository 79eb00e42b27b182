using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.FreeCells;

/// <summary>
/// One column's missing cells within a <see cref="RowSubspace"/>. With G = F' W F over its missing rows and G = L L',
/// the function F b on those rows has the orthonormal coordinates L' b, of which the first is the constant's.
/// A reflection spreads that one evenly over all m, so that to the solver they are m cells of equal weight.
/// </summary>
internal sealed class MissingCells
{
    // A function adds a dimension if this much of its square on the missing rows is left by those before it.
    private const double Independence = 1e-11;

    private readonly RowSubspace subspace;
    private readonly Panel gram;
    private readonly Panel factor;
    private readonly Buffer<int> chunkStarts;

    public MissingCells(Cells cells, int rows, RowSubspace subspace, Arena arena)
    {
        this.subspace = subspace;
        gram = Panel.Allocate(arena, subspace.Capacity, subspace.Capacity);
        factor = Panel.Allocate(arena, subspace.Capacity, subspace.Capacity);
        chunkStarts = arena.Allocate<int>(subspace.Chunks + 1);
        Rows = ListRows(cells, rows, arena);
        gram[0, 0] = cells.CategoryShare(cells.Categories);
        Factor();
    }

    /// <summary>The missing rows, increasing.</summary>
    public Buffer<int> Rows { get; }

    public Buffer<int> RowsIn(int chunk) => Rows.Slice(chunkStarts[chunk], chunkStarts[chunk + 1] - chunkStarts[chunk]);

    /// <summary>Adds a chunk to the rows of G for the functions that have just been appended.</summary>
    /// <param name="functions">Room for a chunk of F, as the next is for one of the directions.</param>
    /// <param name="part">Room for the new rows of G.</param>
    public void AddChunk(int chunk, Panel functions, Panel weighted, Panel part)
    {
        Buffer<int> rows = RowsIn(chunk);
        if (rows.Length > 0)
        {
            Select(subspace.Functions, rows, functions);
            Select(subspace.Directions, rows, weighted);
            Panel.TransposeMultiply(weighted, functions.Slice(0, rows.Length), part);
            Vectors.AddScaled(1, part.Span, gram.Slice(subspace.Count - part.Rows, part.Rows).Span);
        }
    }

    /// <summary>To be called after the last chunk.</summary>
    public void Complete()
    {
        gram.MirrorLowerTriangle();
        Factor();
    }

    /// <summary>G = turn' G turn</summary>
    public void Turn(Matrix turn)
    {
        Matrix turned = turn.TransposeTimes(gram.ToMatrix(gram.Rows).Times(turn));
        gram.Span.Clear();
        for (int k = 0; k < turned.Columns; k++)
        {
            turned.Column(k).CopyTo(gram[k]);
        }

        Factor();
    }

    /// <summary>Column k of the targets gets the coordinates of function k, but for the constant.</summary>
    public void FillTargets(Panel targets)
    {
        Span<double> coordinates = new double[gram.Rows];
        for (int k = 1; k < gram.Rows; k++)
        {
            coordinates.Clear();
            factor[k][..k].CopyTo(coordinates);
            coordinates[k] = Pivot(k);
            Reflect(coordinates);
            for (int l = 0; l < gram.Rows; l++)
            {
                targets[l, k] = coordinates[l];
            }
        }
    }

    /// <summary>b = L'^-1 e, for the function with the coordinates e.</summary>
    public double[] Coefficients(ReadOnlySpan<double> coordinates)
    {
        double[] coefficients = [.. coordinates];
        Reflect(coefficients);
        SmallCholesky.Unwhiten(factor, coefficients);
        return coefficients;
    }

    /// <summary>F' W x = L e, for the function x with the coordinates e.</summary>
    public double[] Overlaps(ReadOnlySpan<double> coordinates)
    {
        double[] overlaps = [.. coordinates];
        Reflect(overlaps);
        for (int k = overlaps.Length - 1; k >= 0; k--)
        {
            overlaps[k] = Vectors.Dot(overlaps.AsSpan(0, k), factor[k]) + (Pivot(k) * overlaps[k]);
        }

        return overlaps;
    }

    /// <summary>e = L^-1 F' W x: the coordinates of the projection of a function with these overlaps.</summary>
    public void FromOverlaps(ReadOnlySpan<double> overlaps, Span<double> coordinates)
    {
        coordinates.Clear();
        overlaps.CopyTo(coordinates);
        SmallCholesky.Whiten(factor, coordinates);
        Reflect(coordinates);
    }

    private static unsafe void Select(Panel all, Buffer<int> rows, Panel selected)
    {
        nint width = all.Width;
        double* to = selected.Data;
        foreach (int row in rows.Span)
        {
            for (double* from = all.Data + (row * width), end = from + width; from < end; from += Vectors.Lanes)
            {
                Vector256.Load(from).Store(to);
                to += Vectors.Lanes;
            }
        }
    }

    // x - v (v' x) / v_0 with v = e_0 - 1 / sqrt(m), which exchanges the first axis and the even vector.
    private static void Reflect(Span<double> x)
    {
        double even = 1 / Math.Sqrt(x.Length);
        double along = (x[0] - (even * TensorPrimitives.Sum<double>(x))) / (1 - even);
        TensorPrimitives.Add(x, along * even, x);
        x[0] -= along;
    }

    private Buffer<int> ListRows(Cells cells, int rows, Arena arena)
    {
        Buffer<int> listed = arena.Allocate<int>(cells.Column.MissingRows + 1L);
        Codes codes = cells.Column.Codes;
        for (int chunk = 0, i = 0, count = 0; chunk < subspace.Chunks; chunk++)
        {
            for (int end = Math.Min(rows, i + RowSubspace.ChunkRows); i < end; i++)
            {
                listed[count] = i;
                count += codes[i] == cells.Categories ? 1 : 0;
            }

            chunkStarts[chunk + 1] = count;
        }

        return listed.First(cells.Column.MissingRows);
    }

    private double Pivot(int k) => factor[k, k] > 0 ? 1 / factor[k, k] : 0;

    private void Factor()
    {
        gram.Span.CopyTo(factor.Span);
        SmallCholesky.Factor(factor, Independence);
    }
}
