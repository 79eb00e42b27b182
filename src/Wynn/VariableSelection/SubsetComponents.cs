using System.Numerics.Tensors;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.VariableSelection;

/// <summary>
/// Equation (9) of Kuroda et al. (2011): the r combinations of a subset that explain most of all p variables. With S_11 = L L' and
/// W = L^-1 S_1., they are the leading eigenvectors of W W'. A variable that depends on earlier ones in the subset gets no coefficient.
/// </summary>
internal sealed class SubsetComponents : ISymmetricOperator
{
    /// <summary>A variable is dependent if less than this share of its variance is its own.</summary>
    public const double Dependent = 1e-9;

    private readonly int[] subset;
    private readonly Panel factor,
        whitened,
        gram,
        turned,
        axes,
        previous;
    private readonly Buffer<double> small,
        values,
        rotation,
        column;
    private readonly LeadingEigensolver? iterative;

    public SubsetComponents(int variables, int[] subset, int dimensions, Arena arena, Job job)
    {
        int size = (this.subset = subset).Length;
        (factor, gram, whitened) = (
            Panel.Allocate(arena, size, size),
            Panel.Allocate(arena, size, size),
            Panel.Allocate(arena, variables, size)
        );
        (Eigenvalues, column) = (arena.Doubles(dimensions), arena.Doubles(factor.Width));
        (Coefficients, Loadings) = (
            Panel.Allocate(arena, variables, dimensions),
            Panel.Allocate(arena, variables, dimensions)
        );
        iterative =
            size >= 3 * LeadingEigensolver.WidthFor(dimensions)
                ? new LeadingEigensolver(size, dimensions, arena, job)
                : null;
        if (iterative is null)
        {
            (turned, axes, previous) = (
                Panel.Allocate(arena, size, size),
                Panel.Allocate(arena, size, size),
                Panel.Allocate(arena, size, size)
            );
            (small, values, rotation) = (arena.Doubles(size * size), arena.Doubles(size), arena.Doubles(size * size));
            for (int k = 0; k < size; k++)
            {
                axes[k, k] = 1;
            }
        }
    }

    public Buffer<double> Eigenvalues { get; }

    /// <summary>Variables x dimensions, zero outside the subset.</summary>
    public Panel Coefficients { get; }

    public Panel Loadings { get; }

    public static double Value(
        Criterion criterion,
        ReadOnlySpan<double> eigenvalues,
        int variables,
        double squaredCorrelations
    ) =>
        criterion == Criterion.RV
            ? Math.Sqrt(Vectors.Dot(eigenvalues, eigenvalues) / squaredCorrelations)
            : TensorPrimitives.Sum(eigenvalues) / variables;

    /// <summary>Sets the rows of <paramref name="whitened"/> to the columns of W, and the factor to L.</summary>
    public static void Whiten(Panel correlations, int[] subset, Panel factor, Panel whitened)
    {
        for (int j = 0; j < correlations.Rows; j++)
        {
            for (int k = 0; k < subset.Length; k++)
            {
                whitened[j, k] = correlations[j, subset[k]];
            }
        }

        for (int k = 0; k < subset.Length; k++)
        {
            whitened[subset[k]].CopyTo(factor[k]);
        }

        SmallCholesky.Factor(factor, Dependent);
        for (int j = 0; j < correlations.Rows; j++)
        {
            SmallCholesky.Whiten(factor, whitened[j]);
        }
    }

    public void Solve(Panel correlations)
    {
        Whiten(correlations, subset, factor, whitened);
        Panel.TransposeMultiply(whitened, whitened, gram);
        iterative?.Solve(this, 1e-11, mostProducts: 20_000);
        Panel vectors = iterative?.Eigenvectors ?? SolveSmall();
        (iterative is null ? values.Span : iterative.Values)[..Eigenvalues.Length].CopyTo(Eigenvalues);
        for (int s = 0; s < Eigenvalues.Length; s++)
        {
            Eigenvalues[s] = Eigenvalues[s] > 1e-12 ? Eigenvalues[s] : 0;
            for (int k = 0; k < subset.Length; k++)
            {
                column[k] = Eigenvalues[s] > 0 ? vectors[k, s] : 0;
            }

            for (int j = 0; j < correlations.Rows; j++)
            {
                Loadings[j, s] = Vectors.Dot(column, whitened[j]);
            }

            SmallCholesky.Unwhiten(factor, column);
            for (int k = 0; k < subset.Length; k++)
            {
                Coefficients[subset[k], s] = column[k];
            }
        }
    }

    public void Multiply(Panel vectors, Panel products) => Panel.Multiply(gram, vectors, products);

    // In the last call's axes the matrix is nearly diagonal, so Jacobi needs a sweep or two.
    private Panel SolveSmall()
    {
        int size = subset.Length;
        Panel.Multiply(gram, axes, turned);
        Panel.TransposeMultiply(axes, turned, gram);
        for (int k = 0; k < size; k++)
        {
            gram[k][..size].CopyTo(small.Slice(k * size, size));
        }

        SmallMatrices.Decompose(small, values, rotation);
        for (int k = 0; k < size * size; k++)
        {
            turned[k % size, k / size] = rotation[k];
        }

        axes.Span.CopyTo(previous.Span);
        Panel.Multiply(previous, turned, axes);
        return axes;
    }
}
