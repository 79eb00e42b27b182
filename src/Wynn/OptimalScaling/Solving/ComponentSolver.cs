using System.Numerics.Tensors;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Products;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Solving;

/// <summary>
/// The PCA step, equation (5) of Kuroda et al. (2011). For the transformed variables X* = Q U it finds the r leading
/// eigenpairs (L, V) of X*' X* / n = U' C U, and from the standardised scores Z = X* V L^(-1/2) the targets
/// T = Q' Z / n, without forming X* or Z.
/// </summary>
internal sealed class ComponentSolver : ISymmetricOperator
{
    /// <summary>The residual of an eigenpair that counts as exact, relative to the top eigenvalue.</summary>
    public const double Exact = 1e-12;

    private const int MostProducts = 20_000;

    // Up to this width the products are cheap at any order.
    private const int NarrowWidth = 16;

    private readonly Transformations transformations;
    private readonly ICrossProduct product;
    private readonly Blas blas;
    private readonly LeadingEigensolver? iterative;
    private readonly NarrowProduct? reduced;
    private readonly Panel correlations;
    private readonly Panel spread;
    private readonly Buffer<double> eigenvalues;
    private readonly double productsPerDecomposition;
    private Func<double[]>? decompose;
    private bool isWarm;

    public ComponentSolver(Design design, Transformations transformations, ICrossProduct product, Arena arena, Job job)
    {
        this.transformations = transformations;
        this.product = product;
        blas = new Blas(arena, job);
        int columns = transformations.Columns;
        int width = design.PanelWidth;
        productsPerDecomposition =
            width <= NarrowWidth ? double.PositiveInfinity : Costs.ProductsPerDecomposition(columns, width);

        // A block that is a large part of the matrix is no cheaper than all of it.
        bool iterates = columns >= 3 * width;
        if (!iterates || product.ShouldReduce(transformations))
        {
            correlations = NarrowProduct.Allocate(arena, columns, columns);
            reduced = new NarrowProduct(correlations, width, arena, job);
            iterates &= productsPerDecomposition > (design.CanScale ? 2 * Costs.ProductsPerEigensolve : ColdProducts);
        }

        iterative = iterates ? new LeadingEigensolver(columns, design.Dimensions, arena, job) : null;
        eigenvalues = arena.Doubles(design.Dimensions);
        ScoreWeights = Panel.Allocate(arena, columns, width);
        spread = Panel.Allocate(arena, design.Coordinates, width);
        Targets = Panel.Allocate(arena, design.Coordinates, width);
    }

    public ReadOnlySpan<double> Eigenvalues => eigenvalues;

    /// <summary>All eigenvalues, increasing, if the last solve came by them.</summary>
    public double[]? Spectrum { get; private set; }

    /// <summary>V L^(-1/2), zero-padded.</summary>
    public Panel ScoreWeights { get; }

    public Panel Targets { get; }

    /// <summary>Whether the last solve met its tolerance.</summary>
    public bool Converged { get; private set; }

    // From random vectors to the last digit, where many eigenvalues lie close together.
    private static double ColdProducts => 2 * Costs.ProductsPerColdEigensolve;

    /// <summary>Returns the sum of the eigenvalues.</summary>
    public double Solve(double tolerance)
    {
        if (reduced is not null)
        {
            product.Reduce(transformations, correlations);
        }

        if (!TrySolveIteratively(tolerance))
        {
            SolveDensely();
        }

        isWarm = true;
        ScaleToUnitVariance();

        // T = C U V L^(-1/2)
        transformations.Spread(ScoreWeights, spread);
        product.Multiply(spread, Targets);
        return TensorPrimitives.Sum(Eigenvalues);
    }

    public void Multiply(Panel vectors, Panel products)
    {
        if (reduced is not null)
        {
            reduced.Multiply(vectors, products);
            return;
        }

        transformations.Spread(vectors, spread);
        product.Multiply(spread, Targets);
        transformations.Gather(Targets, products);
    }

    // False if the dense solver is to take over.
    private bool TrySolveIteratively(double tolerance)
    {
        if (iterative is null || (reduced is not null && !isWarm && productsPerDecomposition < ColdProducts))
        {
            return false;
        }

        // Past about this many products the dense solver is cheaper, and it cannot stall.
        double budget = Math.Min(200 + (2 * correlations.Rows), 2 * productsPerDecomposition);
        Converged = iterative.Solve(this, tolerance, reduced is null ? MostProducts : (int)budget);
        if (!Converged && reduced is not null)
        {
            return false;
        }

        Spectrum = null;
        iterative.Values[..eigenvalues.Length].CopyTo(eigenvalues);
        iterative.Eigenvectors.Span.CopyTo(ScoreWeights.Span);
        return true;
    }

    private void SolveDensely()
    {
        int size = correlations.Rows;
        decompose ??= blas.PrepareDecomposition(correlations, wantsVectors: true);
        Spectrum = decompose();
        for (int s = 0; s < Math.Min(ScoreWeights.Width, size); s++)
        {
            for (int i = 0; i < size; i++)
            {
                ScoreWeights[i, s] = correlations[size - 1 - s, i];
            }
        }

        for (int s = 0; s < eigenvalues.Length; s++)
        {
            eigenvalues[s] = Spectrum[size - 1 - s];
        }

        if (iterative is not null)
        {
            // The next solve starts from these vectors.
            ScoreWeights.Span.CopyTo(iterative.Eigenvectors.Span);
        }

        Converged = true;
    }

    private void ScaleToUnitVariance()
    {
        for (int s = 0; s < ScoreWeights.Width; s++)
        {
            bool isUsed = s < eigenvalues.Length && eigenvalues[s] > 1e-12 * eigenvalues[0];
            double scale = isUsed ? 1 / Math.Sqrt(eigenvalues[s]) : 0;
            for (int i = 0; i < ScoreWeights.Rows; i++)
            {
                ScoreWeights[i, s] *= scale;
            }
        }
    }
}
