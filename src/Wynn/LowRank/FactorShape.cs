using Wynn.LinearAlgebra;

namespace Wynn.LowRank;

/// <summary>
/// The layout of the factors A and B: panels with a row for each row and column of the data. The first Rank lanes are
/// the factors proper. With means, one more holds the fixed t_i in A and the unpenalised mean in B, so that a fitted
/// cell is always one dot product. Further lanes are zero.
/// </summary>
/// <param name="Ridge">In the units of the cells.</param>
internal readonly record struct FactorShape(int Rank, bool HasMeans, double Ridge)
{
    public int Lanes => Rank + (HasMeans ? 1 : 0);

    public double Penalty(Panel factors)
    {
        double squares = 0;
        for (int line = 0; Ridge > 0 && line < factors.Rows; line++)
        {
            squares += Vectors.Dot(factors[line][..Rank], factors[line]);
        }

        return Ridge * squares;
    }

    /// <summary>pull -= ridge * factors: then it is minus half the gradient of a line's penalised loss.</summary>
    public void AddPenaltyPull(ReadOnlySpan<double> factors, Span<double> pull) =>
        Vectors.AddScaled(-Ridge, factors, pull[..Rank]);
}
