using System.Numerics.Tensors;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.OptimalScaling;

/// <summary>
/// The PCA step. For the transformed variables X = Q U it finds the r leading eigenpairs (L, V) of U' C U, and from the
/// standardised scores Z = X V L^(-1/2) the targets T = Q' Z, without forming X or Z.
/// </summary>
internal sealed class ComponentSolver : ISymmetricOperator
{
    /// <summary>The residual of an eigenpair that counts as exact, relative to the top eigenvalue.</summary>
    public const double Exact = 1e-12;

    private const int MostProducts = 20_000;

    private readonly Transformations transformations;
    private readonly ICrossProduct product;
    private readonly Blas blas;
    private readonly LeadingEigensolver? iterative;
    private readonly Panel correlations,
        spread;
    private readonly Buffer<double> eigenvalues;
    private Func<double[]>? decompose;

    public ComponentSolver(Design design, Transformations transformations, ICrossProduct product, Arena arena, Job job)
    {
        (this.transformations, this.product, blas) = (transformations, product, new Blas(arena, job));
        int columns = transformations.Columns,
            width = design.PanelWidth;

        // A block that is a large part of the matrix is no cheaper than all of it.
        iterative = columns >= 3 * width ? new LeadingEigensolver(columns, design.Dimensions, arena, job) : null;
        if (iterative is null || product.ShouldReduce(transformations))
        {
            correlations = Panel.Allocate(arena, columns, columns);
        }

        (eigenvalues, ScoreWeights) = (arena.Doubles(design.Dimensions), Panel.Allocate(arena, columns, width));
        (spread, Targets) = (
            Panel.Allocate(arena, design.Coordinates, width),
            Panel.Allocate(arena, design.Coordinates, width)
        );
    }

    public ReadOnlySpan<double> Eigenvalues => eigenvalues;

    /// <summary>V L^(-1/2), zero-padded.</summary>
    public Panel ScoreWeights { get; }

    public Panel Targets { get; }

    /// <summary>Whether the last solve met its tolerance.</summary>
    public bool Converged { get; private set; }

    private bool IsReduced => correlations.Rows > 0;

    /// <summary>Returns the sum of the eigenvalues.</summary>
    public double Solve(double tolerance)
    {
        if (IsReduced)
        {
            product.Reduce(transformations, correlations);
        }

        // Past about this many products the dense solver is cheaper, and it cannot stall.
        int budget = IsReduced ? 200 + (2 * correlations.Rows) : MostProducts;
        Converged = iterative?.Solve(this, tolerance, budget) ?? false;
        if (Converged || !IsReduced)
        {
            iterative!.Values[..eigenvalues.Length].CopyTo(eigenvalues);
            iterative.Eigenvectors.Span.CopyTo(ScoreWeights.Span);
        }
        else
        {
            SolveDensely();
        }

        for (int s = 0; s < ScoreWeights.Width; s++)
        {
            double scale =
                s < eigenvalues.Length && eigenvalues[s] > 1e-12 * eigenvalues[0] ? 1 / Math.Sqrt(eigenvalues[s]) : 0;
            for (int i = 0; i < ScoreWeights.Rows; i++)
            {
                ScoreWeights[i, s] *= scale;
            }
        }

        transformations.Spread(ScoreWeights, spread);
        product.Multiply(spread, Targets);
        return TensorPrimitives.Sum(Eigenvalues);
    }

    public void Multiply(Panel vectors, Panel products)
    {
        if (IsReduced)
        {
            Panel.Multiply(correlations, vectors, products);
            return;
        }

        transformations.Spread(vectors, spread);
        product.Multiply(spread, Targets);
        transformations.Gather(Targets, products);
    }

    private void SolveDensely()
    {
        int size = correlations.Rows;
        decompose ??= blas.PrepareDecomposition(correlations, wantsVectors: true);
        double[] spectrum = decompose();
        for (int s = 0; s < eigenvalues.Length; s++)
        {
            eigenvalues[s] = spectrum[size - 1 - s];
            for (int i = 0; i < size; i++)
            {
                ScoreWeights[i, s] = correlations[size - 1 - s, i];
            }
        }

        Converged = true;
    }
}
