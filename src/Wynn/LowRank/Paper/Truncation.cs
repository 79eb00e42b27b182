using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>The nearest matrix of a given rank, or the nearest positive semidefinite one, to a matrix that changes a little between calls.</summary>
internal sealed class Truncation : IHermitianOperator<double>
{
    private readonly IProvider provider = Providers.Current;
    private readonly Block<double> matrix, scores, gram;
    private readonly HermitianEigensolver<double>? eigensolver;
    private readonly double[] spectrum = [];
    private readonly Arena arena;
    private Block<double> rowProducts;

    public Truncation(Block<double> matrix, int rank, bool isSymmetric, Arena arena, Job job)
    {
        (this.matrix, this.arena, scores) = (matrix, arena, new Block<double>(arena, matrix.Rows, rank));
        if (isSymmetric)
        {
            (gram, spectrum) = (new Block<double>(arena, Size, Size), new double[Size]);
            return;
        }

        // G'G costs as much as this many columns of products, about what a warm solve takes.
        gram = Size <= Math.Min(matrix.Rows, 20 * LeadingEigensolver.WidthFor(rank)) ? new Block<double>(arena, Size, Size) : default;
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
            provider.Multiply(matrix, matrix, gram, Adjoint.Left);
        }

        eigensolver.Solve(1e-13);
        provider.Multiply(matrix, eigensolver.Eigenvectors, scores);
        provider.Multiply(scores, eigensolver.Eigenvectors, nearest, Adjoint.Right);
    }

    public void Multiply(Block<double> vectors, Block<double> products)
    {
        if (gram.Rows > 0)
        {
            provider.Multiply(gram, vectors, products);
            return;
        }

        rowProducts = rowProducts.Rows > 0 ? rowProducts : new Block<double>(arena, matrix.Rows, vectors.Columns);
        provider.Multiply(matrix, vectors, rowProducts);
        provider.Multiply(matrix, rowProducts, products, Adjoint.Left);
    }

    private void ApplySymmetric(Block<double> nearest)
    {
        matrix.Span.CopyTo(gram.Span);
        provider.Decompose(gram, spectrum);
        for (int s = 0; s < scores.Columns; s++)
        {
            Vectors.Scale(Math.Sqrt(Math.Max(spectrum[Size - 1 - s], 0)), gram.Column(Size - 1 - s), scores.Column(s));
        }

        provider.Multiply(scores, scores, nearest, Adjoint.Right);
    }
}
