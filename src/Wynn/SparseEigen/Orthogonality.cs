using System.Numerics;
using System.Numerics.Tensors;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.SparseEigen;

/// <summary>
/// Keeps U (m x q) orthonormal while moving each entry only in proportion to its mobility D. A polar factor would
/// spread every correction over all entries and fill in the zeros. Corrections have the form D * (U L), for the
/// Hermitian multipliers L that solve herm(U^H (D * (U L))) = R.
/// </summary>
internal sealed class Orthogonality<T>(int size, int count, Arena arena, Job job)
    where T : unmanaged, INumberBase<T>
{
    private const int MostNewtonSteps = 60;

    // Column j of the operator is K_j L_j, with K_j = U^H diag(D_j) U. Forming all K_j takes m q^3 operations, as much
    // as q / 2 steps that apply them through U. So beyond this q they are formed only when that many are needed.
    private const int MostAlwaysStored = 16;

    private readonly Blas blas = new(arena, job);
    private readonly Block<T> scratch = new(arena, size, count);
    private readonly Block<T> grams = new(arena, count, count * count);
    private readonly Block<T> residual = new(arena, count, count);
    private readonly Block<T> multipliers = new(arena, count, count);
    private readonly Block<T> search = new(arena, count, count);
    private readonly Block<T> image = new(arena, count, count);
    private readonly Block<T> diagonal = new(arena, count, count);
    private readonly Block<double> squareSums = new(arena, count, count);
    private bool isStored;
    private int lastSteps;

    /// <summary>D, repeated for the imaginary parts if complex. Zero pins an entry.</summary>
    public Block<T> Mobility { get; } = new(arena, size, count);

    /// <summary>Removes from a step what would break the constraint to first order.</summary>
    public void MakeTangent(Block<T> point, Block<T> step)
    {
        blas.Multiply(point, step, residual, Adjoint.Left);
        Correct(point, step, accuracy: 1e-10);
    }

    /// <summary>Newton's method on U^H U = I; false if the pinned entries do not allow it.</summary>
    public bool TryRestore(Block<T> point)
    {
        for (int step = 0; step < MostNewtonSteps; step++)
        {
            for (int j = 0; j < count; j++)
            {
                Vectors.Normalize(Scalar.Reals(point.Column(j)));
            }

            blas.Multiply(point, point, residual, Adjoint.Left, factor: 0.5);
            for (int j = 0; j < count; j++)
            {
                residual[j, j] -= Scalar.From<T>(0.5);
            }

            double violation = Math.Abs(TensorPrimitives.MaxMagnitude<double>(residual.Reals));
            if (!(violation > 2e-15 * Math.Sqrt(size)))
            {
                return !double.IsNaN(violation);
            }

            Correct(point, point, accuracy: 1e-6);
        }

        return false;
    }

    private void Correct(Block<T> point, Block<T> target, double accuracy)
    {
        isStored = false;
        if (count <= MostAlwaysStored || lastSteps > count / 2)
        {
            Store(point);
        }

        residual.MakeHermitian();
        SetDiagonal(point);
        SolveMultipliers(point, accuracy);
        blas.Multiply(point, multipliers, scratch, factor: -1);
        TensorPrimitives.MultiplyAdd<double>(scratch.Reals, Mobility.Reals, target.Reals, target.Reals);
    }

    private void Store(Block<T> point)
    {
        for (int j = 0; j < count; j++)
        {
            ReadOnlySpan<double> mobility = Scalar.Reals(Mobility.Column(j));
            for (int k = 0; k < count; k++)
            {
                TensorPrimitives.Multiply(mobility, Scalar.Reals(point.Column(k)), Scalar.Reals(scratch.Column(k)));
            }

            blas.Multiply(point, scratch, grams.Slice(j * count, count), Adjoint.Left);
        }

        isStored = true;
    }

    // The reciprocals of the operator's diagonal, ((K_j)_kk + (K_k)_jj) / 2.
    private void SetDiagonal(Block<T> point)
    {
        if (!isStored)
        {
            TensorPrimitives.Multiply(point.Reals, point.Reals, scratch.Reals);
            blas.Multiply(scratch.AsReal(), Mobility.AsReal(), squareSums, Adjoint.Left);
        }

        double Own(int j, int k) => isStored ? Scalar.Real(grams[k, (j * count) + k]) : squareSums[k, j];
        for (int j = 0; j < count; j++)
        {
            for (int k = 0; k < count; k++)
            {
                double entry = (Own(j, k) + Own(k, j)) / 2;
                Scalar.Reals(new Span<T>(ref diagonal[k, j])).Fill(entry > 1e-200 ? 1 / entry : 0);
            }
        }
    }

    // Conjugate gradients, scaled by the diagonal: columns with disjoint supports make the system singular, but
    // consistent.
    private void SolveMultipliers(Block<T> point, double accuracy)
    {
        multipliers.Span.Clear();
        search.Span.Clear();
        double last = 1;
        double goal = 0;
        for (int step = 0; step < 20 + (2 * residual.Reals.Length); step++)
        {
            TensorPrimitives.Multiply(diagonal.Reals, residual.Reals, image.Reals);
            double size = Vectors.Dot(residual.Reals, image.Reals);
            goal = step == 0 ? accuracy * accuracy * size : goal;
            TensorPrimitives.MultiplyAdd<double>(search.Reals, size / last, image.Reals, search.Reals);
            double curvature = size > goal ? Apply(point) : 0;
            if (!(curvature > 1e-14 * size))
            {
                return;
            }

            lastSteps = step + 1;
            if (!isStored && lastSteps > count / 2)
            {
                Store(point);
            }

            Vectors.AddScaled(size / curvature, search.Reals, multipliers.Reals);
            Vectors.AddScaled(-size / curvature, image.Reals, residual.Reals);
            last = size;
        }
    }

    // image = herm(U^H (D * (U search))); returns its inner product with the search direction.
    private double Apply(Block<T> point)
    {
        image.Span.Clear();
        if (!isStored)
        {
            blas.Multiply(point, search, scratch);
            TensorPrimitives.Multiply(scratch.Reals, Mobility.Reals, scratch.Reals);
            blas.Multiply(point, scratch, image, Adjoint.Left);
        }

        for (int j = 0; j < count && isStored; j++)
        {
            for (int k = 0; k < count; k++)
            {
                Scalar.AddScaled(search[k, j], grams.Column((j * count) + k), image.Column(j));
            }
        }

        image.MakeHermitian();
        return Vectors.Dot(search.Reals, image.Reals);
    }
}
