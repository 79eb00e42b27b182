using Wynn.Runtime;

namespace Wynn.LinearAlgebra;

/// <summary>A positive semidefinite matrix, known by its products.</summary>
internal interface ISymmetricOperator
{
    void Multiply(Panel vectors, Panel products);
}

/// <summary>
/// The leading eigenpairs of a positive semidefinite operator, by Chebyshev-filtered subspace iteration
/// (Zhou and Saad, 2007). Each solve starts from the last one's vectors and allocates nothing.
/// Shapes: the operator is size x size; the block is size x width, with at least one guard vector.
/// </summary>
internal sealed class LeadingEigensolver
{
    private const int MostDegree = 48;

    // The filter may lift the top vector this far above the guards before they would lose their digits.
    private static readonly double MostGrowth = Math.Acosh(1e7);

    private readonly int size,
        count,
        width;
    private readonly Job job;
    private readonly Panel small;
    private readonly Panel coefficients;
    private readonly Panel transposed;
    private readonly Buffer<double> values;
    private readonly Buffer<double> residuals;
    private readonly Buffer<double> rotation;
    private readonly SplitMix random = new(seed: 0, stream: 0);
    private Panel block;
    private Panel image;
    private Panel previous;
    private Panel current;
    private Panel next;

    /// <param name="size">At least <see cref="WidthFor"/>(count).</param>
    public LeadingEigensolver(int size, int count, Arena arena, Job job)
    {
        this.size = size;
        this.count = count;
        this.job = job;
        width = WidthFor(count);
        block = Panel.Allocate(arena, size, width);
        image = Panel.Allocate(arena, size, width);
        previous = Panel.Allocate(arena, size, width);
        current = Panel.Allocate(arena, size, width);
        next = Panel.Allocate(arena, size, width);
        small = Panel.Allocate(arena, width, width);
        coefficients = Panel.Allocate(arena, width, width);
        transposed = Panel.Allocate(arena, width, size);
        values = arena.Doubles(width);
        residuals = arena.Doubles(width);
        rotation = arena.Doubles(width * width);
        foreach (ref double entry in block.Span)
        {
            entry = random.NextDouble() - 0.5;
        }

        Orthonormalize();
    }

    /// <summary>Decreasing Ritz values; the first count have converged.</summary>
    public ReadOnlySpan<double> Values => values;

    /// <summary>Their orthonormal vectors, one per column.</summary>
    public Panel Eigenvectors => block;

    public static int WidthFor(int count) => Panel.WidthFor(count + 1);

    /// <summary>
    /// Iterates until each residual |A v - value v| is below tolerance times the top value; false if the products run
    /// out first.
    /// </summary>
    public bool Solve(ISymmetricOperator matrix, double tolerance, int mostProducts)
    {
        for (int products = 1; ; products++)
        {
            job.Checkpoint();
            RayleighRitz(matrix);
            double goal = tolerance * values[0];
            int locked = 0;
            while (locked < count && residuals[locked] <= goal)
            {
                locked++;
            }

            if (locked == count || products >= mostProducts)
            {
                return locked == count;
            }

            products += Filter(matrix, locked, goal) - 1;
            Orthonormalize();
        }
    }

    private void RayleighRitz(ISymmetricOperator matrix)
    {
        matrix.Multiply(block, image);
        Panel.TransposeMultiply(block, image, small);
        SmallMatrices.Decompose(small.Span, values, rotation);
        for (int i = 0; i < width; i++)
        {
            for (int j = 0; j < width; j++)
            {
                coefficients[i, j] = rotation[(j * width) + i];
            }
        }

        Panel.Multiply(block, coefficients, next);
        Panel.Multiply(image, coefficients, current);
        (block, next, image, current) = (next, block, current, image);
        for (int k = 0; k < count; k++)
        {
            double sum = 0;
            double value = values[k];
            for (int i = 0; i < size; i++)
            {
                double residual = image[i, k] - (value * block[i, k]);
                sum += residual * residual;
            }

            residuals[k] = Math.Sqrt(sum);
        }
    }

    // Applies the Chebyshev polynomial that is at most 1 on [0, cut] and grows fastest above it; returns its degree.
    private int Filter(ISymmetricOperator matrix, int locked, double goal)
    {
        double top = Math.Max(values[locked], goal);
        double wanted = Math.Max(values[count - 1], 1e-3 * top);
        double cut = Math.Clamp(values[width - 1], 1e-2 * wanted, 0.999 * wanted);
        double needed = 1;
        for (int k = locked; k < count; k++)
        {
            double growth = Math.Acosh((2 * Math.Max(values[k], wanted) / cut) - 1);
            needed = Math.Max(needed, Math.Acosh(Math.Max(1, 2 * residuals[k] / goal)) / growth);
        }

        int degree = (int)
            Math.Clamp(Math.Min(Math.Ceiling(needed), MostGrowth / Math.Acosh((2 * top / cut) - 1)), 1, MostDegree);

        // T_1 = x T_0 and T_(m+1) = 2 x T_m - T_(m-1), with x = 2 A / cut - 1.
        block.Span.CopyTo(previous.Span);
        Deflate(block, image, locked);
        Vectors.Scale(2 / cut, image.Span, current.Span);
        Vectors.AddScaled(-1, block.Span, current.Span);
        for (int m = 1; m < degree; m++)
        {
            job.Checkpoint();
            matrix.Multiply(current, next);
            Deflate(current, next, locked);
            Vectors.Scale(4 / cut, next.Span, next.Span);
            Vectors.AddScaled(-2, current.Span, next.Span);
            Vectors.AddScaled(-1, previous.Span, next.Span);
            (previous, current, next) = (current, next, previous);
        }

        for (int i = 0; i < size && locked > 0; i++)
        {
            block[i][..locked].CopyTo(current[i]);
        }

        (block, current) = (current, block);
        return degree;
    }

    // Moves converged eigenvalues to zero, so that a dominant one does not cap the degree for the rest.
    private void Deflate(Panel vectors, Panel products, int locked)
    {
        if (locked == 0)
        {
            return;
        }

        Panel overlaps = small.Slice(0, locked);
        Panel.TransposeMultiply(block, vectors, overlaps);
        for (int k = 0; k < locked; k++)
        {
            Vectors.Scale(values[k], overlaps[k], overlaps[k]);
        }

        // products -= V diag(values) V' vectors, for the locked vectors V
        DenseProduct.Multiply(
            overlaps.Transposed(width),
            block.Transposed(locked),
            products.Transposed(width),
            factor: -1,
            keep: 1
        );
    }

    private void Orthonormalize()
    {
        block.TransposeTo(transposed);
        GramSchmidt.Complete(transposed.Span, size, random, transposed.Width);
        transposed.TransposeTo(block);
    }
}
