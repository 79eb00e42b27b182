using Wynn.LinearAlgebra;

namespace Wynn.BinomialGlm;

/// <summary>
/// Tells a column that is a combination of earlier ones from one that is merely close, as the cube of a year is to its
/// lower powers. For unit columns, x = X c + r; rounding alone leaves a residual of about epsilon (1 + sum |c|).
/// </summary>
internal sealed class Aliasing
{
    // Bounds on |r| / (1 + sum |c|). Above the first, r has about four good digits. Below the second it has none.
    private const double Resolved = 1e-12;
    private const double Rounding = 1e-15;

    // Each orthonormal column, as a combination of the unit columns that were kept.
    private readonly List<double[]> combinations = [];
    private int columnsSeen;

    /// <summary>The dropped columns, counted from 1, that may have had a part of their own.</summary>
    public List<int> Doubtful { get; } = [];

    /// <summary>Makes the unit column <paramref name="rank"/> orthonormal to those before it, if it can be.</summary>
    public bool TryOrthonormalize(Block<double> basis, int rank)
    {
        // r = x - X c, as a combination of the columns.
        double[] combination = new double[rank + 1];
        combination[rank] = 1;
        for (int k = 0; k < rank; k++)
        {
            double projection = Vectors.Dot(basis.Column(k), basis.Column(rank));
            Vectors.AddScaled(-projection, combinations[k], combination.AsSpan(0, k + 1));
        }

        columnsSeen++;
        double residual = basis.Orthonormalize(rank);
        double ownPart = residual / combination.Sum(Math.Abs);
        if (ownPart > Resolved)
        {
            Vectors.Scale(1 / residual, combination, combination);
            combinations.Add(combination);
            return true;
        }

        if (ownPart > Rounding)
        {
            Doubtful.Add(columnsSeen);
        }

        return false;
    }
}
