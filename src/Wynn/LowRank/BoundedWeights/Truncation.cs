using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>
/// The nearest matrix of a given rank, or the nearest positive semidefinite one, to a matrix that changes a little
/// between calls.
/// </summary>
internal sealed class Truncation : IHermitianOperator<double>
{
    private readonly Blas blas;
    private readonly Block<double> matrix;
    private readonly Block<double> scores;
    private readonly Block<double> gram;
    private readonly HermitianEigensolver<double>? eigensolver;
    private readonly Arena arena;
    private Block<double> rowProducts;

    public Truncation(Block<double> matrix, int rank, bool isSymmetric, Arena arena, Job job)
    {
        this.matrix = matrix;
        this.arena = arena;
        blas = new Blas(arena, job);
        scores = new Block<double>(arena, matrix.Rows, rank);
        if (isSymmetric)
        {
            gram = new Block<double>(arena, Size, Size);
            return;
        }

        // G'G costs as much as this many columns of products, about what a warm solve takes.
        gram =
            Size <= Math.Min(matrix.Rows, 20 * LeadingEigensolver.WidthFor(rank))
                ? new Block<double>(arena, Size, Size)
                : default;
        eigensolver = new HermitianEigensolver<double>(this, rank, arena, job);
    }

    public int Size => matrix.Columns;

    public void Apply(Block<double> nearest)
    {
        if (eigensolver is null)
        {
            ApplySymmetric(nearest);
            return;
        }

        if (gram.Rows > 0)
        {
            blas.MultiplyHermitian(matrix, matrix, gram, Adjoint.Left);
        }

        eigensolver.Solve(1e-13);
        blas.Multiply(matrix, eigensolver.Eigenvectors, scores);
        blas.Multiply(scores, eigensolver.Eigenvectors, nearest, Adjoint.Right);
    }

    public void Multiply(Block<double> vectors, Block<double> products)
    {
        if (gram.Rows > 0)
        {
            blas.Multiply(gram, vectors, products);
            return;
        }

        rowProducts = rowProducts.Rows > 0 ? rowProducts : new Block<double>(arena, matrix.Rows, vectors.Columns);
        blas.Multiply(matrix, vectors, rowProducts);
        blas.Multiply(matrix, rowProducts, products, Adjoint.Left);
    }

    private void ApplySymmetric(Block<double> nearest)
    {
        matrix.Span.CopyTo(gram.Span);
        double[] spectrum = blas.Decompose(gram);
        for (int s = 0; s < scores.Columns; s++)
        {
            Vectors.Scale(Math.Sqrt(Math.Max(spectrum[Size - 1 - s], 0)), gram.Column(Size - 1 - s), scores.Column(s));
        }

        blas.MultiplyHermitian(scores, scores, nearest, Adjoint.Right);
    }
}
