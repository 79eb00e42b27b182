using System.Numerics;
using Wynn.Iteration;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.SparseEigen;

/// <summary>
/// Maximise the sum of d_j u_j^H S u_j over orthonormal U with at most card_j non-zeros in column j, for S = factor
/// times a stored matrix. It is only read, so the starts of a search share it.
/// </summary>
internal sealed class SupportProblem<T>(Block<T> matrix, double factor, double[] weights, int[] cardinality)
    where T : unmanaged, INumberBase<T>
{
    private const double RefitTolerance = 1e-8;
    private const int MostRefitEvaluations = 200;

    public int Size => matrix.Rows;

    /// <summary>The number of columns, q.</summary>
    public int Count => weights.Length;

    public int[] Cardinality => cardinality;

    /// <summary>The operations in one move of a search: the pulls, and a few fits of some ten products each.</summary>
    public double WorkOfMove => cardinality.Sum(size => size * (Size + (30.0 * size) + (100.0 * Count)));

    public T this[int row, int column] => Scalar.Times(factor, matrix[row, column]);

    public Candidate<T> Weigh(SparseVector<T>[] columns)
    {
        double value = 0;
        for (int j = 0; j < columns.Length; j++)
        {
            value += weights[j] * columns[j].Variance;
        }

        return new Candidate<T>(columns, value);
    }

    public void CopyPart(int[] variables, Span<T> part)
    {
        for (int b = 0, entry = 0; b < variables.Length; b++)
        {
            foreach (int row in variables)
            {
                part[entry++] = this[row, variables[b]];
            }
        }
    }

    public void Multiply(SparseVector<T> vector, Span<T> product)
    {
        Cancellation.Check((long)Size * vector.Support.Length);
        product.Clear();
        for (int a = 0; a < vector.Support.Length; a++)
        {
            Scalar.AddScaled(Scalar.Times(factor, vector.Entries[a]), matrix.Column(vector.Support[a]), product);
        }
    }

    public SparseVector<T> ToVector(int[] support, T[] entries)
    {
        T variance = T.Zero;
        for (int b = 0; b < support.Length; b++)
        {
            for (int a = 0; a < support.Length; a++)
            {
                variance += Scalar.Conjugate(entries[a]) * this[support[a], support[b]] * entries[b];
            }
        }

        return new SparseVector<T>(support, entries, Scalar.Real(variance));
    }

    /// <summary>Moves all the columns together, on their supports, to the nearest maximum.</summary>
    public Candidate<T> Refit(Candidate<T> candidate, Job job)
    {
        using var arena = new Arena();
        int[] variables = [.. candidate.Columns.SelectMany(column => column.Support).Distinct().Order()];
        var part = new Block<T>(arena, variables.Length, variables.Length);
        CopyPart(variables, part.Span);
        var vectors = new Block<T>(arena, variables.Length, Count);
        ref T Entry(int variable, int column) => ref vectors[Array.BinarySearch(variables, variable), column];
        for (int j = 0; j < Count; j++)
        {
            foreach ((int variable, T entry) in candidate.Columns[j].Support.Zip(candidate.Columns[j].Entries))
            {
                Entry(variable, j) = Scalar.Magnitude(entry) > 1e-12 ? entry : T.Zero;
            }
        }

        Covariance<T> covariance = DenseCovariance<T>.OfChecked(part, unit: 1, means: [], arena, job);
        double[] scales = [.. candidate.Columns.Select(column => Math.Max(column.Variance / covariance.Unit, 1e-12))];
        var map = new SparseMap<T>(covariance, weights, scales, arena, job);
        if (!(covariance.Unit > 0) || !map.TryFixSupport(vectors))
        {
            return candidate;
        }

        FixedPointDriver.Run(map, vectors.Reals, Accelerator.Auto, RefitTolerance, MostRefitEvaluations, job);
        return Weigh([
            .. candidate.Columns.Select(
                (column, j) => ToVector(column.Support, [.. column.Support.Select(variable => Entry(variable, j))])
            ),
        ]);
    }
}
