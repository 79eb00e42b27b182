using MathNet.Numerics.Providers.LinearAlgebra;
using Wynn.Runtime;
using Complex = System.Numerics.Complex;

namespace Wynn.LinearAlgebra;

/// <summary>The provider that is always there.</summary>
internal sealed class ManagedProvider : IProvider, IDenseEigensolver
{
    public string Name => "managed";

    public string Description => "MathNet.Numerics, managed";

    // MathNet's product would copy every block of rows to the managed heap.
    public void AddGram(Panel rows, Panel gram)
    {
        for (int i = 0; i < rows.Rows; i++)
        {
            ReadOnlySpan<double> row = rows[i];
            for (int j = 0; j < gram.Rows; j++)
            {
                Vectors.AddScaled(row[j], row, gram[j][..Panel.WidthFor(j + 1)]);
            }
        }
    }

    public IDenseEigensolver CreateEigensolver(int size, bool wantsVectors, Arena arena) => this;

    public void Decompose(Panel matrix, Span<double> values)
    {
        int n = matrix.Rows;
        Matrix symmetric = Matrix.Create(n, n, (i, j) => matrix[Math.Max(i, j), Math.Min(i, j)]), vectors = new(n, n);
        var eigenvalues = new Complex[n];
        ManagedLinearAlgebraProvider.Instance.EigenDecomp(true, n, symmetric.Data, vectors.Data, eigenvalues, new double[n * n]);
        for (int k = 0; k < n; k++)
        {
            values[k] = eigenvalues[k].Real;
            vectors.Column(k).CopyTo(matrix[k]);
        }
    }
}
