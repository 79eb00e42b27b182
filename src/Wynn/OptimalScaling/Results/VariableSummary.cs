using System.Numerics.Tensors;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Models;
using Wynn.OptimalScaling.Products;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Results;

/// <summary>Turns a variable's coordinates into tables by category, for the reader and for the stored model.</summary>
internal static class VariableSummary
{
    /// <param name="structure">The correlations of the copies with the scores.</param>
    /// <param name="scoreWeights">No rows for a supplementary variable.</param>
    public static (VariableResult Result, VariableModel Model) Build(
        Design design,
        int index,
        Transformations copies,
        Matrix structure,
        Matrix scoreWeights
    )
    {
        Variable variable = design.Variables[index];
        Cells cells = variable.Cells;
        using var arena = new Arena();
        Buffer<double>[] cellValues =
        [
            .. Enumerable.Range(0, variable.Copies).Select(c => CellValues(variable, copies.Copy(index, c), c, arena)),
        ];
        Matrix? coefficients = variable.Basis.Spline is { } spline ? Coefficients(spline, copies, index) : null;

        bool listsExtremes = !cells.Column.IsSorted;
        bool quantifiesMissing = cells.HasMissing && variable.Missing.IsQuantified;
        double[] extremes = [variable.Range.Low, variable.Range.High];
        double[] observed = listsExtremes ? extremes : [.. cells.Column.Values.Span];
        Matrix table = listsExtremes
            ? coefficients!
            : Matrix.Create(observed.Length, variable.Copies, (k, c) => cells.CategoryMean(k, cellValues[c]));
        Matrix basis = coefficients ?? table;
        double[] missing =
        [
            .. cellValues.Select(
                (values, c) =>
                    quantifiesMissing ? cells.CategoryMean(cells.Categories, values)
                    : variable.Missing.AveragesBasis ? TensorPrimitives.Average<double>(basis.Column(c))
                    : 0
            ),
        ];

        int rows = observed.Length + (quantifiesMissing ? 1 : 0);
        Matrix quantifications = Matrix.Create(rows, variable.Copies, (k, c) =>
            k < observed.Length ? table[k, c] : missing[c]
        );
        int[] missingCells = FreeMissingCells(variable, design.Rows);
        Matrix basisValues = Matrix.Create(basis.Rows + missingCells.Length, variable.Copies, (k, c) =>
            k < basis.Rows ? basis[k, c] : cellValues[c][missingCells[k - basis.Rows]]
        );
        var result = new VariableResult
        {
            CategoryValues = quantifiesMissing ? [.. observed, double.NaN] : observed,
            Shares = [.. Enumerable.Range(0, rows).Select(k => listsExtremes ? 1.0 / rows : cells.CategoryShare(k))],
            Quantifications = quantifications,
            Structure = structure,
            BasisValues = basisValues,
            Knots = variable.Knots,
        };
        (ulong[] keys, Matrix keyedValues) = KeyedCells(cells, cellValues);
        var model = new VariableModel(
            variable.IsLinear ? NewValueRule.Extrapolate
                : variable.IsUnordered ? NewValueRule.Reject
                : NewValueRule.Interpolate,
            variable.IsLinear ? extremes : observed,
            variable.IsLinear ? coefficients! : table,
            missing,
            structure,
            scoreWeights,
            keys,
            keyedValues
        );
        return (result, model);
    }

    private static Buffer<double> CellValues(Variable variable, Buffer<double> coordinates, int copy, Arena arena)
    {
        Buffer<double> values = arena.Doubles(variable.Cells.Count);
        variable.Basis.Expand(Panel.OfColumn(coordinates), Panel.OfColumn(values));
        if (copy == 0 && variable is { HasCone: true, Ties: TieRule.Secondary })
        {
            // Pooled categories differ by rounding on the way out of the coordinates; make them equal.
            for (int cell = 1; cell < variable.Cells.Observed; cell++)
            {
                values[cell] = values[cell] < values[cell - 1] + 1e-13 ? values[cell - 1] : values[cell];
            }
        }

        return values;
    }

    private static Matrix Coefficients(SplineTable spline, Transformations copies, int index)
    {
        var coefficients = new Matrix(spline.SplineCount, copies.ColumnsOf(index));
        for (int c = 0; c < coefficients.Columns; c++)
        {
            spline.GetCoefficients(copies.Copy(index, c), coefficients.Column(c));
        }

        return coefficients;
    }

    public static int[] FreeMissingCells(Variable variable, int rows)
    {
        Cells cells = variable.Cells;
        if (!cells.SplitsMissing)
        {
            return variable.HasFreeMissingCategory ? [cells.Observed] : [];
        }

        int[] found = new int[cells.Column.MissingRows];
        for (int row = 0, count = 0; row < rows && count < found.Length; row++)
        {
            found[count] = cells.Codes[row];
            count += found[count] >= cells.Observed ? 1 : 0;
        }

        return found;
    }

    private static (ulong[] Keys, Matrix Values) KeyedCells(Cells cells, Buffer<double>[] cellValues)
    {
        int first = cells.SplitsObserved ? 0 : cells.Observed,
            end = cells.SplitsMissing ? cells.Count : cells.Observed;
        int[] order = [.. Enumerable.Range(first, end - first)];
        ulong[] keys = order.Length == 0 ? [] : [.. cells.Keys.Slice(first, order.Length).Span];
        if (cells.SplitsObserved)
        {
            // The cells of each category are in order already.
            RowKeys.Sort(keys, order);
        }

        return (keys, Matrix.Create(order.Length, cellValues.Length, (k, c) => cellValues[c][order[k]]));
    }
}
