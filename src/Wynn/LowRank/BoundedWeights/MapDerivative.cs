using System.Numerics.Tensors;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>
/// The derivative of the paper's map, by its products. On the bound's scale it is D E, where E multiplies each cell by
/// 1 - w / (u v) and D is the derivative of the truncation. Both are positive semidefinite, so E^(1/2) D E^(1/2) has
/// the same spectrum and a symmetric eigensolver applies. Matrices are held tall.
/// </summary>
internal sealed class MapDerivative : IHermitianOperator<double>
{
    private readonly Blas blas;
    private readonly Block<double> target;
    private readonly Block<double> roots;
    private readonly Block<double> change;
    private readonly Block<double> axes;
    private readonly Block<double> kept;
    private readonly Block<double> targetKept;
    private readonly Block<double> tall;
    private readonly Block<double> thin;
    private readonly Block<double> turn;
    private readonly double[] values;
    private readonly bool isSymmetric;

    public MapDerivative(
        DenseProblem problem,
        ReadOnlySpan<double> fitted,
        double[] rowBound,
        double[] columnBound,
        int rank,
        Arena arena,
        Job job
    )
    {
        blas = new Blas(arena, job);
        int n = Math.Max(rowBound.Length, columnBound.Length);
        int m = Math.Min(rowBound.Length, columnBound.Length);
        target = new(arena, n, m);
        roots = new(arena, n, m);
        change = new(arena, n, m);
        axes = new(arena, m, m);
        isSymmetric = problem.IsSymmetric;
        SetTargetAndRoots(problem, fitted, rowBound, columnBound, arena);
        values = DecomposeTarget();
        int count = CountKept(rank);
        kept = axes.Slice(m - count, count);
        targetKept = new(arena, n, count);
        tall = new(arena, n, count);
        thin = new(arena, m, count);
        turn = new(arena, m, count);
        blas.Multiply(target, kept, targetKept);
    }

    public int Size => target.Span.Length;

    public unsafe void Multiply(Block<double> vectors, Block<double> products)
    {
        for (int k = 0; k < vectors.Columns; k++)
        {
            Block<double> result = new(products.Slice(k, 1).Data, target.Rows, target.Columns);
            TensorPrimitives.Multiply(vectors.Column(k), roots.Span, change.Span);
            if (isSymmetric)
            {
                DifferentiateSymmetric(result);
            }
            else
            {
                Differentiate(result);
            }

            TensorPrimitives.Multiply(result.Span, roots.Span, result.Span);
        }
    }

    // G(Z), and the roots of E = 1 - w / (u v).
    private void SetTargetAndRoots(
        DenseProblem problem,
        ReadOnlySpan<double> fitted,
        double[] rowBound,
        double[] columnBound,
        Arena arena
    )
    {
        Block<double> upright = new(arena, rowBound.Length, columnBound.Length);
        problem.GetTarget(fitted, [.. rowBound.Select(Math.Sqrt)], [.. columnBound.Select(Math.Sqrt)], upright);
        int n = target.Rows;
        bool transposes = upright.Columns > upright.Rows;
        for (int k = 0; k < Size; k++)
        {
            (int i, int j) = transposes ? (k / n, k % n) : (k % n, k / n);
            double share = problem.Weights[i, j] / (rowBound[i] * columnBound[j]);
            target.Span[k] = upright[i, j];
            roots.Span[k] = share is >= 0 and <= 1 + 1e-9
                ? Math.Sqrt(Math.Max(0, 1 - share))
                : throw new InputException("u and v do not bound the weights; pass those of the fit");
        }

        // The derivative does not depend on the scale, and the squares in G'G might overflow.
        double largest = Math.Abs(TensorPrimitives.MaxMagnitude<double>(target.Span));
        InputException.ThrowUnless(
            double.IsFinite(largest),
            "fitted, u and v are too large to belong to these data; pass those of the fit"
        );
        Vectors.Scale(1 / Math.Max(largest, 1e-300), target.Span, target.Span);
    }

    // The eigenpairs of G'G, or of G if it is symmetric, in increasing order.
    private double[] DecomposeTarget()
    {
        if (isSymmetric)
        {
            target.Span.CopyTo(axes.Span);
        }
        else
        {
            blas.MultiplyHermitian(target, target, axes, Adjoint.Left);
        }

        return blas.Decompose(axes);
    }

    private int CountKept(int rank)
    {
        int count = isSymmetric ? Math.Min(rank, values.Count(value => value > 0)) : rank;
        int dropped = values.Length - count;
        InputException.ThrowUnless(
            count > 0 && (dropped == 0 || values[dropped] - values[dropped - 1] > 1e-12 * values[^1]),
            "the map has no derivative at this fit, whose last dimension is empty or tied with the next; "
                + $"lower {Named.Rank}"
        );
        return count;
    }

    // The truncation is G L L'. For a change H of G, L turns by T, and the result by (H L + G T) L' + G L T'.
    private void Differentiate(Block<double> result)
    {
        blas.Multiply(change, kept, tall);
        blas.Multiply(target, tall, thin, Adjoint.Left);
        blas.Multiply(change, targetKept, thin, Adjoint.Left, keep: 1);
        Turn(within: 0);
        blas.Multiply(target, thin, tall, keep: 1);
        blas.Multiply(tall, kept, result, Adjoint.Right);
        blas.Multiply(targetKept, thin, result, Adjoint.Right, keep: 1);
    }

    // The truncation is L diag(values) L', and changes by T (G L)' plus its transpose.
    private void DifferentiateSymmetric(Block<double> result)
    {
        change.MakeHermitian();
        blas.Multiply(change, kept, thin);
        Turn(within: 0.5);
        blas.Multiply(thin, targetKept, result, Adjoint.Right, factor: 2);
        result.MakeHermitian();
    }

    // First-order perturbation: the part along a dropped axis k turns the kept axis s by 1 / (value_s - value_k).
    private void Turn(double within)
    {
        blas.Multiply(axes, thin, turn, Adjoint.Left);
        int dropped = values.Length - kept.Columns;
        for (int s = 0; s < kept.Columns; s++)
        {
            for (int k = 0; k < values.Length; k++)
            {
                turn[k, s] *=
                    k < dropped ? 1 / (values[dropped + s] - values[k])
                    : within == 0 ? 0
                    : within / values[dropped + s];
            }
        }

        blas.Multiply(axes, turn, thin);
    }
}
