using Wynn.Data;
using Wynn.LowRank;
using Wynn.Runtime;

namespace Wynn.Native;

/// <summary>The arguments data, na_values, weights and row_weights of the low-rank functions.</summary>
internal static class WeightedMatrixReader
{
    public static WeightedMatrix Read(Arguments arguments)
    {
        MatrixCodes codes = MatrixCodes.None;
        return Read(arguments, ref codes);
    }

    /// <param name="codes">Those that mean missing, to which the argument na_values is added.</param>
    public static WeightedMatrix Read(Arguments arguments, ref MatrixCodes codes)
    {
        Argument data = arguments.Required("data");
        Argument? weights = arguments.Optional("weights");
        WeightedMatrix matrix;
        if (data.IsCompressed)
        {
            bool areCompressed = weights is { IsCompressed: true };
            SparseColumns cells = data.AsSparseColumns();
            codes = codes.And(arguments, cells.Columns);
            matrix = WeightedMatrix.OfSparse(codes.Apply(cells), areCompressed ? weights?.AsSparseColumns() : null);
            weights = areCompressed ? null : weights;
        }
        else
        {
            (ReadOnlyMemory<double> entries, int rows, int columns) = data.AsMatrix<double>();
            codes = codes.And(arguments, columns);
            matrix = new WeightedMatrix(codes.Apply(entries), rows, columns);
        }

        matrix = weights is { } given ? WithWeights(matrix, given) : matrix;
        if (arguments.Numbers("row_weights") is not { } rowWeights)
        {
            return matrix;
        }

        InputException.ThrowUnless(
            matrix.RowWeights.IsEmpty,
            $"{Named.Weights} has a weight for each row, and so has {Named.RowWeights}; give one of them"
        );
        InputException.ThrowUnless(
            rowWeights.Length == matrix.Rows,
            $"{Named.RowWeights} has {rowWeights.Length} entries; give {matrix.Rows}, one for each row"
        );
        return matrix with { RowWeights = rowWeights };
    }

    private static WeightedMatrix WithWeights(WeightedMatrix data, Argument weights)
    {
        if (weights.IsText)
        {
            return data with { HasPoissonWeights = weights.AsChoice([("poisson", true)]) };
        }

        InputException.ThrowUnless(
            !weights.IsCompressed,
            $"{Named.Weights} is sparse but the data are not; give a dense matrix"
        );
        if (!weights.IsMatrix)
        {
            return WithLineWeights(data, weights.AsEach(entry => entry.AsNumber()));
        }

        (ReadOnlyMemory<double> entries, int rows, int columns) = weights.AsMatrix<double>();
        return (rows, columns) == (data.Rows, data.Columns) && !data.IsSparse ? data with { Weights = entries }
            : (rows, columns) == (data.Rows, 1) ? data with { RowWeights = entries }
            : (rows, columns) == (1, data.Columns) ? data with { ColumnWeights = entries }
            : throw new InputException(
                $"{Named.Weights} is {rows} x {columns}; give {data.Rows} x {data.Columns}, a weight for each cell"
                    + $"{(data.IsSparse ? " and sparse like the data" : "")}, or one for each row or each column"
            );
    }

    private static WeightedMatrix WithLineWeights(WeightedMatrix data, double[] weights) =>
        (weights.Length == data.Rows, weights.Length == data.Columns) switch
        {
            (true, false) => data with { RowWeights = weights },
            (false, true) => data with { ColumnWeights = weights },
            (true, true) => throw new InputException(
                $"{Named.Weights} has {weights.Length} entries, which could be for the rows or the columns; "
                    + $"give a matrix of {data.Rows} x 1 for the rows, or of 1 x {data.Columns} for the columns"
            ),
            _ => throw new InputException(
                $"{Named.Weights} has {weights.Length} entries; give {data.Rows} for the rows, {data.Columns} for the "
                    + "columns, or a matrix with a weight for each cell"
            ),
        };
}
