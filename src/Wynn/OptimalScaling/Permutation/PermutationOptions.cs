namespace Wynn.OptimalScaling.Permutation;

/// <summary>What the two permutation tests share.</summary>
internal sealed record PermutationOptions
{
    private const int MostReplicates = 1_000_000;

    public int Replicates { get; init; } = 199;

    public double Alpha { get; init; } = 0.05;

    public long Seed { get; init; } = 1;

    public Resampling Resampling { get; init; }

    /// <summary>The most replicates that may reach a statistic whose p-value is still at most alpha.</summary>
    public int Tolerated => (int)((Alpha * (Replicates + 1)) + 1e-9) - 1;

    public void Validate()
    {
        InputException.ThrowUnless(Alpha is > 0 and <= 0.5, $"alpha is {Alpha}; give a level above 0, up to 0.5");
        InputException.ThrowUnless(
            Replicates <= MostReplicates && Tolerated >= 0,
            $"replicates is {Replicates}; with alpha = {Alpha}, give from {Math.Ceiling((1 / Alpha) - 1 - 1e-9)} "
                + $"to {MostReplicates}"
        );
    }
}
