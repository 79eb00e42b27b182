using System.Numerics.Tensors;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.VariableSelection;

/// <summary>
/// The r combinations of a subset that explain most of all p variables, equation (9) of Kuroda et al. (2011):
///     (S_11^2 + S_12 S_21) A = S_11 A D.
/// After <see cref="Whitening"/> that is W W' V = V D, with the coefficients A = L'^-1 V and the loadings W' V.
/// </summary>
internal sealed class SubsetComponents : ISymmetricOperator
{
    private readonly int[] subset;
    private readonly Whitening whitening;
    private readonly Panel gram;
    private readonly Buffer<double> column;

    // A large subset has the iterative solver, and a small one the rest.
    private readonly LeadingEigensolver? iterative;
    private readonly Panel turned;
    private readonly Panel axes;
    private readonly Panel previous;
    private readonly Buffer<double> small;
    private readonly Buffer<double> values;
    private readonly Buffer<double> rotation;

    public SubsetComponents(int variables, int[] subset, int dimensions, Arena arena, Job job)
    {
        int size = subset.Length;
        this.subset = subset;
        whitening = new Whitening(variables, subset, arena);
        gram = Panel.Allocate(arena, size, size);
        column = arena.Doubles(gram.Width);
        Eigenvalues = arena.Doubles(dimensions);
        Coefficients = Panel.Allocate(arena, variables, dimensions);
        Loadings = Panel.Allocate(arena, variables, dimensions);
        if (size >= 3 * LeadingEigensolver.WidthFor(dimensions))
        {
            iterative = new LeadingEigensolver(size, dimensions, arena, job);
            return;
        }

        turned = Panel.Allocate(arena, size, size);
        axes = Panel.Allocate(arena, size, size);
        previous = Panel.Allocate(arena, size, size);
        small = arena.Doubles(size * size);
        values = arena.Doubles(size);
        rotation = arena.Doubles(size * size);
        for (int k = 0; k < size; k++)
        {
            axes[k, k] = 1;
        }
    }

    public Buffer<double> Eigenvalues { get; }

    /// <summary>Variables x dimensions, zero outside the subset.</summary>
    public Panel Coefficients { get; }

    public Panel Loadings { get; }

    /// <summary>P = sum of D / p, or RV = sqrt(sum of D^2 / sum of S^2).</summary>
    public static double Value(
        Criterion criterion,
        ReadOnlySpan<double> eigenvalues,
        int variables,
        double squaredCorrelations
    ) =>
        criterion == Criterion.RV
            ? Math.Sqrt(Vectors.Dot(eigenvalues, eigenvalues) / squaredCorrelations)
            : TensorPrimitives.Sum(eigenvalues) / variables;

    /// <summary>Reads only the subset's rows of the correlations.</summary>
    public void Solve(Panel correlations)
    {
        whitening.Compute(correlations);
        Window<double> whitened = whitening.Rows.Transposed(correlations.Rows);
        DenseProduct.Multiply(whitened, whitened, gram.Transposed(gram.Rows), Adjoint.Left, below: 0);
        gram.MirrorLowerTriangle();
        iterative?.Solve(this, 1e-11, mostProducts: 20_000);
        Panel vectors = iterative?.Eigenvectors ?? SolveSmall();
        (iterative is null ? values.Span : iterative.Values)[..Eigenvalues.Length].CopyTo(Eigenvalues);
        Panel.TransposeMultiply(whitening.Rows, vectors, Loadings);
        for (int s = 0; s < Eigenvalues.Length; s++)
        {
            Eigenvalues[s] = Eigenvalues[s] > 1e-12 ? Eigenvalues[s] : 0;
            for (int j = 0; j < Loadings.Rows && Eigenvalues[s] == 0; j++)
            {
                Loadings[j, s] = 0;
            }

            for (int k = 0; k < subset.Length; k++)
            {
                column[k] = Eigenvalues[s] > 0 ? vectors[k, s] : 0;
            }

            SmallCholesky.Unwhiten(whitening.Factor, column);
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
