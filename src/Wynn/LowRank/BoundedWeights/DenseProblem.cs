using System.Numerics.Tensors;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>Data and weights in full, with zeros in cells that do not count, and a bound u_i v_j >= w_ij.</summary>
internal sealed class DenseProblem
{
    public DenseProblem(WeightedMatrix data, bool isSymmetric, Arena arena)
    {
        data.Validate();
        InputException.ThrowUnless(
            !data.IsSparse,
            $"{Named.Data} is sparse, but plain majorization needs a dense matrix"
        );
        Values = new(arena, data.Rows, data.Columns);
        Weights = new(arena, data.Rows, data.Columns);
        IsSymmetric = isSymmetric;
        for (int j = 0; j < data.Columns; j++)
        {
            Cancellation.Check(Values.Span.Length);
            data.GetWeights(j, Weights.Column(j));
            ReadOnlySpan<double> column = data.Column(j);
            for (int i = 0; i < data.Rows; i++)
            {
                Weights[i, j] *= data.RowWeights.IsEmpty ? 1 : data.RowWeights.Span[i];
                Values[i, j] = Weights[i, j] > 0 ? column[i] : 0;
            }
        }

        InputException.ThrowUnless(
            Weights.Span.ContainsAnyExcept(0),
            $"{Named.Weights} are all zero, or all the data are missing; give some cell a positive weight"
        );
        double value = Math.Abs(TensorPrimitives.MaxMagnitude<double>(Values.Span));
        double weight = TensorPrimitives.Max<double>(Weights.Span);
        InputException.ThrowUnless(
            value is 0 or (> 1e-40 and < 1e40) && weight is > 1e-40 and < 1e40,
            $"{Named.Data} or {Named.Weights} are too large or too small to compute with; rescale them"
        );
        if (isSymmetric)
        {
            Symmetrize(Values, value, Named.Data);
            Symmetrize(Weights, weight, Named.Weights);
        }
    }

    public Block<double> Values { get; }

    public Block<double> Weights { get; }

    public bool IsSymmetric { get; }

    public double Loss(ReadOnlySpan<double> fitted)
    {
        ReadOnlySpan<double> values = Values.Span;
        ReadOnlySpan<double> weights = Weights.Span;
        double loss = 0;
        for (int k = 0; k < values.Length; k++)
        {
            loss += weights[k] * (values[k] - fitted[k]) * (values[k] - fitted[k]);
        }

        return loss;
    }

    /// <summary>
    /// G = sqrt(u v') * (Z + (W / u v') * (X - Z)), whose unweighted approximation is the next iterate.
    /// </summary>
    public void GetTarget(ReadOnlySpan<double> fitted, double[] rowRoots, double[] columnRoots, Block<double> target)
    {
        for (int j = 0; j < target.Columns; j++)
        {
            Cancellation.Check(fitted.Length);
            ReadOnlySpan<double> values = Values.Column(j);
            ReadOnlySpan<double> weights = Weights.Column(j);
            ReadOnlySpan<double> current = fitted.Slice(j * target.Rows, target.Rows);
            Span<double> column = target.Column(j);
            for (int i = 0; i < column.Length; i++)
            {
                double root = rowRoots[i] * columnRoots[j];
                column[i] = (root * current[i]) + (weights[i] * (values[i] - current[i]) / root);
            }
        }
    }

    private static void Symmetrize(Block<double> matrix, double size, string name)
    {
        bool symmetric = matrix.Rows == matrix.Columns;
        for (int k = 0; symmetric && k < matrix.Span.Length; k++)
        {
            symmetric = Math.Abs(matrix.Span[k] - matrix[k / matrix.Rows, k % matrix.Rows]) <= 1e-8 * size;
        }

        InputException.ThrowUnless(
            symmetric,
            $"{name} is not symmetric, in its values or its missing cells; "
                + "give a symmetric matrix or turn symmetric off"
        );
        matrix.MakeHermitian();
    }
}
