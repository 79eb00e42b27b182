using Wynn.Iteration;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>The iteration of a low-rank fit.</summary>
public enum LowRankRoute
{
    /// <summary>The one that is expected to be faster.</summary>
    Auto,

    /// <summary>A regression for each row, then for each column. It suits uneven weights.</summary>
    CrissCross,

    /// <summary>Sweeps under a rank-one bound on the weights. It suits high ranks.</summary>
    Majorization,
}

/// <summary>How a weighted low-rank approximation is fitted.</summary>
public sealed record LowRankOptions
{
    /// <summary>The number of factors.</summary>
    public int Rank { get; init; } = 2;

    /// <summary>Whether each column has a mean, which is fitted with the factors.</summary>
    public bool Centres { get; init; }

    /// <summary>Whether to divide each column by its standard deviation; uncentred, by its root mean square.</summary>
    public bool Scales { get; init; }

    /// <summary>Adds this times the squared norms of both factors, or twice the nuclear norm, to the loss.</summary>
    public double Ridge { get; init; }

    /// <summary>Whether to choose the ridge by cross-validation over cells, in place of <see cref="Ridge"/>.</summary>
    public bool ChoosesRidge { get; init; }

    /// <summary>The iteration. Each minimises the same loss.</summary>
    public LowRankRoute Route { get; init; }

    /// <summary>Relative to the loss.</summary>
    public double Tolerance { get; init; } = 1e-8;

    /// <summary>The most evaluations of the iteration's map.</summary>
    public int MaxEvaluations { get; init; } = 1000;

    /// <summary>The first start is spectral; the others are random.</summary>
    public int Starts { get; init; } = 1;

    /// <summary>Fixes the random draws.</summary>
    public long Seed { get; init; } = 1;

    internal void Validate(WeightedMatrix data)
    {
        data.Validate();
        ValidateRank(Named.Rank, Rank, data);
        InputException.ThrowUnless(
            double.IsFinite(Ridge) && Ridge >= 0,
            $"ridge is {Ridge}; give a finite number of 0 or more, or 'auto'"
        );
        FixedPointDriver.Validate(Tolerance, MaxEvaluations);
        BestOfStarts.Validate(Starts);
    }

    internal static void ValidateRank(string name, int rank, WeightedMatrix data) =>
        InputException.ThrowUnless(
            rank >= 1 && rank <= Math.Min(data.Rows, data.Columns),
            $"{name} is {rank}, but {Named.Data} has {data.Rows} row(s) and {data.Columns} column(s); "
                + "give a number from 1 to the smaller of those"
        );
}
