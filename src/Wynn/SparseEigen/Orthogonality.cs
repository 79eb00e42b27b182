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

    private readonly Blas blas = new(arena, job);
    private readonly Block<T> scratch = new(arena, size, count),
        grams = new(arena, count, count * count);
    private readonly Block<T> residual = new(arena, count, count),
        multipliers = new(arena, count, count);
    private readonly Block<T> search = new(arena, count, count),
        image = new(arena, count, count),
        diagonal = new(arena, count, count);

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
        // Column j of the operator is K_j L_j, with K_j = U^H diag(D_j) U.
        for (int j = 0; j < count; j++)
        {
            for (int k = 0; k < count; k++)
            {
                TensorPrimitives.Multiply(
                    Scalar.Reals(Mobility.Column(j)),
                    Scalar.Reals(point.Column(k)),
                    Scalar.Reals(scratch.Column(k))
                );
            }

            blas.Multiply(point, scratch, grams.Slice(j * count, count), Adjoint.Left);
        }

        residual.MakeHermitian();
        SolveMultipliers(accuracy);
        blas.Multiply(point, multipliers, scratch, factor: -1);
        TensorPrimitives.MultiplyAdd<double>(scratch.Reals, Mobility.Reals, target.Reals, target.Reals);
    }

    // Conjugate gradients, scaled by the diagonal: columns with disjoint supports make the system singular, but
    // consistent.
    private void SolveMultipliers(double accuracy)
    {
        for (int j = 0; j < count; j++)
        {
            for (int k = 0; k < count; k++)
            {
                double entry = Scalar.Real(grams[k, (j * count) + k] + grams[j, (k * count) + j]) / 2;
                Scalar.Reals(new Span<T>(ref diagonal[k, j])).Fill(entry > 1e-200 ? 1 / entry : 0);
            }
        }

        multipliers.Span.Clear();
        search.Span.Clear();
        double last = 1,
            goal = 0;
        for (int step = 0; step < 20 + (2 * residual.Reals.Length); step++)
        {
            TensorPrimitives.Multiply(diagonal.Reals, residual.Reals, image.Reals);
            double size = Vectors.Dot(residual.Reals, image.Reals);
            goal = step == 0 ? accuracy * accuracy * size : goal;
            TensorPrimitives.MultiplyAdd<double>(search.Reals, size / last, image.Reals, search.Reals);
            double curvature = size > goal ? Apply() : 0;
            if (!(curvature > 1e-14 * size))
            {
                return;
            }

            Vectors.AddScaled(size / curvature, search.Reals, multipliers.Reals);
            Vectors.AddScaled(-size / curvature, image.Reals, residual.Reals);
            last = size;
        }
    }

    private double Apply()
    {
        image.Span.Clear();
        for (int j = 0; j < count; j++)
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
