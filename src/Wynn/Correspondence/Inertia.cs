namespace Wynn.Correspondence;

/// <summary>
/// What the eigenvalues are shares of. Each column's table with itself adds inertia that says nothing of association,
/// so the raw shares are low. Both corrections leave it out.
/// </summary>
internal sealed class Inertia
{
    // An eigenvalue this near 1 / p is that, and rounding.
    private const double Rounding = 1e-10;

    public Inertia(Contrasts contrasts, Axes axes)
    {
        double columns = contrasts.Active.Length;
        double factor = columns / (columns - 1);

        // trace C = sum (1 - m_k) / p
        Total = contrasts.Active.Sum(column => column.Kept.Sum(column.Rest)) / columns;
        Shares = [.. axes.Eigenvalues.Select(value => value / Total)];

        // (p / (p - 1))^2 (l - 1 / p)^2, for l above 1 / p
        Adjusted =
        [
            .. axes
                .Eigenvalues.Select(value => value - (1 / columns))
                .Select(excess => excess > Rounding ? Math.Pow(factor * excess, 2) : 0),
        ];
        double sum = Adjusted.Sum();
        BenzecriShares = axes.IsWhole || Adjusted[^1] == 0 ? SharesOf(sum) : null;

        // p / (p - 1) times the squares of C outside its diagonal blocks. Only rounding can bring it below the sum.
        GreenacreShares = SharesOf(Math.Max(sum, factor * (axes.SumOfSquares - WithinColumns(contrasts))));
    }

    public double Total { get; }

    public double[] Shares { get; }

    public double[] Adjusted { get; }

    public double[]? BenzecriShares { get; }

    public double[] GreenacreShares { get; }

    /// <summary>The squares of the diagonal blocks of C, each (I - sqrt(m) sqrt(m)') / p.</summary>
    public static double WithinColumns(Contrasts contrasts) =>
        contrasts.Active.Sum(column => column.Kept.Length - 1 + Math.Pow(1 - column.KeptShare, 2))
        / Math.Pow(contrasts.Active.Length, 2);

    private double[] SharesOf(double total) => [.. Adjusted.Select(value => value > 0 ? value / total : 0)];
}
