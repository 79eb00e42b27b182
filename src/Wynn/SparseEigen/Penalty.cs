namespace Wynn.SparseEigen;

/// <summary>
/// The smooth stand-in g for "is not zero" of Benidis et al.: quadratic up to epsilon and logarithmic beyond, with g(1)
/// near 1.
/// </summary>
internal readonly struct Penalty(double epsilon)
{
    private readonly double scale = 1 / Math.Log(1 + (1 / epsilon));

    public double Epsilon => epsilon;

    /// <summary>
    /// sparseEigen's continuation, on which the meaning of rho depends: p = epsilon = 10^-e for 11 geometric steps of e
    /// from 1 to 7.
    /// </summary>
    public static Penalty[] Stages { get; } =
    [.. Enumerable.Range(0, 11).Select(k => new Penalty(Math.Pow(10, -Math.Pow(7, k / 10.0))))];

    /// <summary>
    /// g(x) = (log((p + x) / (p + epsilon)) + epsilon / (2 (p + epsilon))) / log(1 + 1 / p) above epsilon, with
    /// p = epsilon. Up to there it is Weight(0) times the square.
    /// </summary>
    public double ValueBeyond(double magnitude) => scale * (Math.Log((epsilon + magnitude) / (2 * epsilon)) + 0.25);

    /// <summary>
    /// w = 1 / (2 log(1 + 1 / p) x (x + p)), for which w x^2 plus a constant touches g from above at this magnitude.
    /// </summary>
    public double Weight(double magnitude)
    {
        magnitude = Math.Max(magnitude, epsilon);
        return scale / (2 * magnitude * (magnitude + epsilon));
    }
}
