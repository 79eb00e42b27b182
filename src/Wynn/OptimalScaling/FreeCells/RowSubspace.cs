using System.Numerics.Tensors;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.FreeCells;

/// <summary>
/// A few functions F of the rows, orthonormal under the rows' shares W. The first is the constant.
/// Sums over the rows go by fixed slabs, so they do not depend on the threads.
/// </summary>
internal sealed class RowSubspace
{
    public const int ChunkRows = 512;

    private const int MostSlabs = 16;

    // A direction is new if this much of its square is left by those before it, and it is more than rounding.
    private const double Independence = 1e-10;
    private const double LeastSquare = 1e-26;

    private readonly Design design;
    private readonly Job job;

    public RowSubspace(Design design, Arena arena, Job job)
    {
        this.design = design;
        this.job = job;
        Functions = Panel.Allocate(arena, design.Rows, CapacityFor(design.Dimensions));
        Directions = Panel.Allocate(arena, design.Rows, design.Dimensions);
        for (int i = 0; i < design.Rows; i++)
        {
            Functions[i, 0] = 1;
        }
    }

    /// <summary>Rows x <see cref="Capacity"/>; the columns from <see cref="Count"/> on are zero.</summary>
    public Panel Functions { get; }

    /// <summary>Rows x dimensions: what is to be appended, and afterwards W times the functions that were.</summary>
    public Panel Directions { get; }

    public int Count { get; private set; } = 1;

    public int Chunks => (design.Rows + ChunkRows - 1) / ChunkRows;

    public int Capacity => Functions.Width;

    public static int CapacityFor(int dimensions) => Panel.WidthFor(1 + (4 * dimensions));

    /// <summary>Runs body(start, rows) on chunks of the rows.</summary>
    public void ForChunks(double workPerRow, Action<int, int> body) => ForSlabs(workPerRow, (_, _) => body);

    /// <summary>Appends what is new in the directions.</summary>
    public void Append()
    {
        // Near the optimum little of a direction is left by the first projection, so its length is taken later.
        int rank = design.Dimensions;
        Matrix products = Project(new Matrix(Capacity, rank), Matrix.Identity(rank));
        products = Project(products.RowRange(0, Capacity), Matrix.Identity(rank));
        products = Project(products.RowRange(0, Capacity), Whitening(products));
        Matrix whitening = Whitening(products);
        Project(products.RowRange(0, Capacity), whitening, isLast: true);
        Count += Enumerable.Range(0, rank).Count(s => whitening.Column(s).ContainsAnyExcept(0));
    }

    /// <summary>F = F turn</summary>
    public void Turn(Matrix turn)
    {
        ForSlabs(Capacity * Capacity / 4.0, (_, arena) =>
        {
            Panel right = ToPanel(turn, Capacity, arena);
            Panel turned = Panel.Allocate(arena, ChunkRows, Capacity);
            return (start, rows) =>
            {
                Panel.Multiply(Functions.Slice(start, rows), right, turned.Slice(0, rows));
                turned.Slice(0, rows).Span.CopyTo(Functions.Slice(start, rows).Span);
            };
        });
        Count = turn.Columns;
    }

    /// <summary>The rows that hold over half of a dimension of the scores F coefficients.</summary>
    public int[] Carriers(Matrix coefficients)
    {
        List<int> carriers = [];
        for (int i = 0; i < design.Rows && carriers.Count < coefficients.Columns; i++)
        {
            // No row holds more of the scores than of the whole subspace.
            double share = design.Sample.Share(i);
            if (share * Vectors.Dot(Functions[i], Functions[i]) > 0.5)
            {
                double[] scores = new Matrix(1, Capacity, [.. Functions[i]]).Times(coefficients).Data;
                carriers.AddRange(share * Vectors.Dot(scores, scores) > 0.5 ? [i] : []);
            }
        }

        return [.. carriers];
    }

    private static Panel ToPanel(Matrix matrix, int width, Arena arena)
    {
        Panel panel = Panel.Allocate(arena, matrix.Rows, width);
        for (int i = 0; i < matrix.Rows; i++)
        {
            for (int j = 0; j < matrix.Columns; j++)
            {
                panel[i, j] = matrix[i, j];
            }
        }

        return panel;
    }

    // L'^-1 for L L' = D' W D - P' P, with the columns of the independent directions first and then zeros.
    private Matrix Whitening(Matrix products)
    {
        using var arena = new Arena();
        int rank = products.Columns;
        Matrix overlaps = products.RowRange(0, Capacity);
        Matrix known = overlaps.TransposeTimes(overlaps);
        Panel factor = ToPanel(
            Matrix.Create(rank, rank, (s, t) => products[Capacity + s, t] - known[s, t]),
            rank,
            arena
        );
        for (int s = 0; s < rank; s++)
        {
            factor[s, s] = factor[s, s] > LeastSquare ? factor[s, s] : 0;
        }

        SmallCholesky.Factor(factor, Independence);
        var whitening = new Matrix(rank, rank);
        for (int s = 0, kept = 0; s < rank; s++)
        {
            if (factor[s, s] > 0)
            {
                whitening[s, kept] = 1;
                SmallCholesky.Unwhiten(factor, whitening.Column(kept++));
            }
        }

        return whitening;
    }

    // D = (D - F overlaps) mixing. Returns F' W D above D' W D, or if it is the last, stores D in F and W D in D.
    private Matrix Project(Matrix overlaps, Matrix mixing, bool isLast = false)
    {
        int rank = design.Dimensions;
        int width = Directions.Width;
        using var sumsArena = new Arena();
        Panel sums = Panel.Allocate(sumsArena, MostSlabs * (Capacity + rank), width);
        ForSlabs(Capacity * width / 2.0, (slab, arena) =>
        {
            Panel along = ToPanel(overlaps, width, arena);
            Panel mix = ToPanel(mixing, width, arena);
            Panel room = Panel.Allocate(arena, ChunkRows, width);
            Panel part = Panel.Allocate(arena, Capacity + rank, width);
            return (start, rows) =>
            {
                Panel functions = Functions.Slice(start, rows);
                Panel directions = Directions.Slice(start, rows);
                Panel scratch = room.Slice(0, rows);
                Panel.Multiply(functions, along.Slice(0, Count), scratch);
                TensorPrimitives.Subtract(directions.Span, scratch.Span, scratch.Span);
                Panel.Multiply(scratch, mix, directions);
                for (int i = 0; i < rows && isLast; i++)
                {
                    directions[i][..rank].CopyTo(functions[i][Count..]);
                }

                Weigh(start, directions, isLast ? directions : scratch);
                if (!isLast)
                {
                    Panel.TransposeMultiply(functions, scratch, part.Slice(0, Count));
                    Panel.TransposeMultiply(directions, scratch, part.Slice(Capacity, rank));
                    Vectors.AddScaled(1, part.Span, sums.Slice(slab * part.Rows, part.Rows).Span);
                }
            };
        });
        Panel total = sums.Slice(0, Capacity + rank);
        for (int slab = 1; slab < MostSlabs; slab++)
        {
            Vectors.AddScaled(1, sums.Slice(slab * total.Rows, total.Rows).Span, total.Span);
        }

        return total.ToMatrix(rank);
    }

    private void Weigh(int start, Panel rows, Panel weighted)
    {
        Buffer<double> shares = design.Sample.Shares;
        if (shares.Length == 0)
        {
            Vectors.Scale(design.Sample.Share(0), rows.Span, weighted.Span);
        }

        for (int i = 0; i < rows.Rows && shares.Length > 0; i++)
        {
            Vectors.Scale(shares[start + i], rows[i], weighted[i]);
        }
    }

    // Each slab gets a body for its chunks from prepare(slab, its arena).
    private void ForSlabs(double workPerRow, Func<int, Arena, Action<int, int>> prepare)
    {
        int chunks = Chunks;
        int slabs = Math.Min(chunks, MostSlabs);
        job.For(slabs, workPerRow * design.Rows, slab =>
        {
            using var arena = new Arena();
            Action<int, int> body = prepare(slab, arena);
            for (int chunk = slab * chunks / slabs; chunk < (slab + 1) * chunks / slabs; chunk++)
            {
                Cancellation.Check(chunk % 32 == 31 ? design.Rows : 0);
                body(chunk * ChunkRows, Math.Min(ChunkRows, design.Rows - (chunk * ChunkRows)));
            }
        });
    }
}
