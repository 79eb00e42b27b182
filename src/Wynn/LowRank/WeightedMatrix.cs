using System.Numerics;

namespace Wynn.LowRank;

/// <summary>
/// A column-major matrix with a weight for each cell, read in place. A cell that is NaN has weight zero, and the value of a
/// cell of weight zero is never used.
/// </summary>
/// <param name="Weights">The shape of the entries, or empty for all ones.</param>
public sealed record WeightedMatrix(
    ReadOnlyMemory<double> Entries,
    int Rows,
    int Columns,
    ReadOnlyMemory<double> Weights = default
)
{
    /// <summary>Weighs each count by its reciprocal, and a zero by one, in place of <see cref="Weights"/>.</summary>
    public bool HasPoissonWeights { get; init; }

    internal void Validate()
    {
        InputException.ThrowUnless(
            Rows >= 0 && Columns >= 1 && (long)Rows * Columns == Entries.Length,
            $"data is {Rows} x {Columns}; give a matrix with at least one column"
        );
        InputException.ThrowUnless(
            Weights.IsEmpty || Weights.Length == Entries.Length,
            $"weights has {Weights.Length} entries; give {Rows} x {Columns}, like the data"
        );
    }

    internal ReadOnlySpan<double> Column(int column) => Entries.Span.Slice(column * Rows, Rows);

    /// <summary>Checks one column, and writes the weights that count. Their zeros are all +0.</summary>
    internal void GetWeights(int column, Span<double> destination)
    {
        ReadOnlySpan<double> values = Column(column),
            given = Weights.IsEmpty ? [] : Weights.Span.Slice(column * Rows, Rows);
        int i = 0;
        for (; !HasPoissonWeights && i <= values.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            // Anything unusual is left to the loop below.
            Vector<double> value = new(values[i..]),
                weight = given.IsEmpty ? Vector<double>.One : new(given[i..]);
            if (
                !Vector.AllWhereAllBitsSet(
                    Vector.IsFinite(weight) & Vector.IsPositive(weight) & ~Vector.IsInfinity(value)
                )
            )
            {
                break;
            }

            Vector.AndNot(weight, Vector.IsNaN(value)).CopyTo(destination[i..]);
        }

        for (; i < values.Length; i++)
        {
            double value = values[i],
                weight = HasPoissonWeights ? (value == 0 ? 1 : 1 / value)
                : given.IsEmpty ? 1
                : given[i];

            // Weights computed from the data are NaN where the data are.
            if (!(weight is >= 0 and < double.PositiveInfinity) && !(double.IsNaN(weight) && double.IsNaN(value)))
            {
                throw new InputException(
                    HasPoissonWeights
                        ? $"data has {value} in row {i + 1}, column {column + 1}; Poisson weights need counts of 0 or more"
                        : $"weights has {weight} in row {i + 1}, column {column + 1}; give finite weights of 0 or more"
                );
            }

            if (double.IsInfinity(value) && (weight > 0 || HasPoissonWeights))
            {
                throw new InputException(
                    $"data has an infinite value in row {i + 1}, column {column + 1}; mark it missing or give it weight 0"
                );
            }

            destination[i] = double.IsNaN(value) || weight == 0 ? 0 : weight;
        }
    }
}
