using System.Numerics;
using MathNet.Numerics.Providers.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LinearAlgebra;

/// <summary>The provider that is always there. It also stands in for routines that a native one lacks.</summary>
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

    public void Decompose(Panel matrix, Span<double> values, int threads)
    {
        int n = matrix.Rows;
        Matrix symmetric = Matrix.Create(n, n, (i, j) => matrix[Math.Max(i, j), Math.Min(i, j)]),
            vectors = new(n, n);
        var eigenvalues = new Complex[n];
        ManagedLinearAlgebraProvider.Instance.EigenDecomp(
            true,
            n,
            symmetric.Data,
            vectors.Data,
            eigenvalues,
            new double[n * n]
        );
        for (int k = 0; k < n; k++)
        {
            values[k] = eigenvalues[k].Real;
            vectors.Column(k).CopyTo(matrix[k]);
        }
    }

    public void Multiply<T>(
        Window<T> left,
        Window<T> right,
        Window<T> product,
        Adjoint adjoint,
        double factor,
        double keep
    )
        where T : unmanaged, INumberBase<T>
    {
        for (int j = 0; j < product.Columns; j++)
        {
            Span<T> column = product.Column(j);
            for (int i = 0; i < column.Length; i++)
            {
                column[i] =
                    (keep == 0 ? T.Zero : Scalar.Times(keep, column[i]))
                    + (
                        adjoint == Adjoint.Left
                            ? Scalar.Times(factor, Scalar.Dot<T>(left.Column(i), right.Column(j)))
                            : T.Zero
                    );
            }

            for (int k = 0; k < left.Columns && adjoint != Adjoint.Left; k++)
            {
                Scalar.AddScaled(
                    Scalar.Times(factor, adjoint == Adjoint.Right ? Scalar.Conjugate(right[j, k]) : right[k, j]),
                    left.Column(k),
                    column
                );
            }
        }
    }

    public bool TryCholesky<T>(Block<T> matrix, int threads)
        where T : unmanaged, INumberBase<T>
    {
        for (int j = 0; j < matrix.Columns; j++)
        {
            Span<T> column = matrix.Column(j);
            for (int i = 0; i < j; i++)
            {
                column[i] = Scalar.Times(
                    1 / Scalar.Real(matrix[i, i]),
                    column[i] - Scalar.Dot<T>(matrix.Column(i)[..i], column)
                );
            }

            double pivot = Scalar.Real(column[j] - Scalar.Dot<T>(column[..j], column));
            if (!(pivot > 0))
            {
                return false;
            }

            column[j] = Scalar.From<T>(Math.Sqrt(pivot));
        }

        return true;
    }

    public unsafe void Decompose<T>(Block<T> matrix, Span<double> values, int threads)
        where T : unmanaged, INumberBase<T>
    {
        int n = matrix.Rows;
        if (!Scalar.IsComplex<T>())
        {
            Decompose(new Panel((double*)matrix.Data, n, n), values, threads);
            return;
        }

        matrix.MakeHermitian();
        Span<Complex> entries = new(matrix.Data, n * n);
        Complex[] vectors = new Complex[n * n],
            eigenvalues = new Complex[n];

        // MathNet's complex routine applies its rotations to what it is given.
        for (int k = 0; k < n; k++)
        {
            vectors[k * (n + 1)] = 1;
        }

        ManagedLinearAlgebraProvider.Instance.EigenDecomp(
            true,
            n,
            entries.ToArray(),
            vectors,
            eigenvalues,
            new Complex[n * n]
        );
        vectors.CopyTo(entries);
        for (int k = 0; k < n; k++)
        {
            values[k] = eigenvalues[k].Real;
        }
    }
}
