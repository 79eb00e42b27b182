namespace Wynn.SparseEigen;

/// <summary>
/// The noise variance, about 1 / n, that best splits the entries of all the vectors into zeros and others.
/// </summary>
/// <param name="Evidence">Twice the log-likelihood gained over no zeros at all.</param>
/// <param name="HasZeros">By vector.</param>
internal sealed record NoiseFit(double Variance, double Evidence, bool[] HasZeros)
{
    // Down to a millionth of the ceiling.
    private const int Trials = 40;

    public static NoiseFit Best(ZeroGroup[] columns, int size, double ceiling) =>
        Enumerable
            .Range(0, ceiling > 0 ? Trials : 0)
            .Select(trial => At(columns, size, ceiling * Math.Pow(2, -0.5 * trial)))
            .Prepend(new NoiseFit(Variance: 0, Evidence: 0, new bool[columns.Length]))
            .MaxBy(fit => fit.Evidence)!;

    /// <summary>
    /// Evidence that chance does not give among so many entries, even with the vectors turned to favour it.
    /// </summary>
    public static double Overwhelming(double entries) => 20 + entries;

    private static NoiseFit At(ZeroGroup[] columns, int size, double variance)
    {
        bool[] hasZeros = new bool[columns.Length];
        double total = 0;
        double toll = 0;
        for (int j = 0; j < columns.Length; j++)
        {
            double evidence = columns[j].Split(variance).Evidence - toll;
            hasZeros[j] = evidence > 0;
            total += Math.Max(evidence, 0);

            // A vector can look sparse at the expense of an earlier, dense one, which takes up the strain unseen.
            toll = hasZeros[j] ? toll : Overwhelming(size);
        }

        return new NoiseFit(variance, total, hasZeros);
    }
}
