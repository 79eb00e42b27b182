using System.Numerics;
using Wynn.Runtime;

namespace Wynn.LinearAlgebra;

/// <summary>A real or complex positive semidefinite matrix, known by its products.</summary>
internal interface IHermitianOperator<T>
    where T : unmanaged, INumberBase<T>
{
    int Size { get; }

    void Multiply(Block<T> vectors, Block<T> products);
}

/// <summary>
/// The leading eigenpairs of a real or complex operator, warm-started. A complex vector is a real one of twice the
/// length, under which every eigenvalue appears twice: for v and for i v.
/// </summary>
internal sealed class HermitianEigensolver<T> : ISymmetricOperator
    where T : unmanaged, INumberBase<T>
{
    private readonly IHermitianOperator<T> matrix;
    private readonly LeadingEigensolver? iterative;
    private readonly Block<T> input;
    private readonly Block<T> output;
    private readonly Blas blas;

    public HermitianEigensolver(IHermitianOperator<T> matrix, int count, Arena arena, Job job)
    {
        this.matrix = matrix;
        Values = arena.Doubles(count);
        Eigenvectors = new Block<T>(arena, matrix.Size, count);
        int parts = Scalar.Parts<T>();
        int width = LeadingEigensolver.WidthFor(parts * count);
        iterative = matrix.Size >= 8 * width ? new(parts * matrix.Size, parts * count, arena, job) : null;
        width = iterative is null ? matrix.Size : width;
        input = new Block<T>(arena, matrix.Size, width);
        output = new Block<T>(arena, matrix.Size, width);
        blas = new Blas(arena, job);
    }

    public Buffer<double> Values { get; }

    public Block<T> Eigenvectors { get; }

    /// <summary>False if the residuals did not fall below tolerance times the top value.</summary>
    public bool Solve(double tolerance)
    {
        if (iterative is null)
        {
            SolveDensely();
            return true;
        }

        bool converged = iterative.Solve(this, tolerance, mostProducts: 20_000);
        ToColumns(iterative.Eigenvectors, input);
        for (int k = 0, found = 0; k < input.Columns && found < Values.Length; k++)
        {
            input.Column(k).CopyTo(Eigenvectors.Column(found));
            if (Eigenvectors.Orthonormalize(found) > 0.02)
            {
                Values[found++] = iterative.Values[k];
            }
        }

        return converged;
    }

    public void Multiply(Panel vectors, Panel products)
    {
        ToColumns(vectors, input);
        matrix.Multiply(input, output);
        AsRows(output).TransposeTo(products);
    }

    private static unsafe Panel AsRows(Block<T> block) =>
        new((double*)block.Data, block.Columns, Scalar.Parts<T>() * block.Rows);

    private static void ToColumns(Panel vectors, Block<T> columns) => vectors.TransposeTo(AsRows(columns));

    private void SolveDensely()
    {
        input.Span.Clear();
        for (int i = 0; i < matrix.Size; i++)
        {
            input[i, i] = T.One;
        }

        matrix.Multiply(input, output);
        double[] spectrum = blas.Decompose(output);
        for (int k = 0; k < Values.Length; k++)
        {
            Values[k] = spectrum[matrix.Size - 1 - k];
            output.Column(matrix.Size - 1 - k).CopyTo(Eigenvectors.Column(k));
        }
    }
}
