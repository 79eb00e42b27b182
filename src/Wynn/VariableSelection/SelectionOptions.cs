using Wynn.Iteration;
using Wynn.OptimalScaling;

namespace Wynn.VariableSelection;

/// <summary>How well components built from a subset represent all the variables, by their eigenvalues L.</summary>
public enum Criterion
{
    /// <summary>The sum of L over the number of variables.</summary>
    Proportion,

    /// <summary>The root of the sum of L^2 over the sum of all squared correlations.</summary>
    RV,
}

/// <summary>The order in which subsets are searched.</summary>
public enum Direction
{
    /// <summary>From all variables, dropping the one missed least.</summary>
    Backward,

    /// <summary>From the best smallest subset, adding the variable that helps most.</summary>
    Forward,

    /// <summary>Backward, taking variables back while that beats the best subset of their size.</summary>
    BackwardForward,

    /// <summary>Forward, dropping variables while that beats the best subset of their size.</summary>
    ForwardBackward,

    /// <summary>Every subset.</summary>
    Exhaustive,
}

/// <summary>How variables are selected.</summary>
public sealed record SelectionOptions
{
    /// <summary>The number of components.</summary>
    public int Dimensions { get; init; } = 2;

    /// <summary>One level for all columns, or one for each; not multiple nominal.</summary>
    public IReadOnlyList<Level> Levels { get; init; } = [Level.Ordinal];

    /// <summary>What the search maximises.</summary>
    public Criterion Criterion { get; init; }

    /// <summary>The order of the search.</summary>
    public Direction Direction { get; init; }

    /// <summary>Columns that every subset has.</summary>
    public IReadOnlyList<int> Included { get; init; } = [];

    /// <summary>Columns that no subset has. They must still be represented.</summary>
    public IReadOnlyList<int> Excluded { get; init; } = [];

    /// <summary>Case weights, or empty.</summary>
    public ReadOnlyMemory<double> Weights { get; init; }

    /// <summary>Any rule but multiple and passive.</summary>
    public MissingRule Missing { get; init; }

    /// <summary>
    /// Auto ascends the criterion from the fit to all variables. The others run the published iteration from the
    /// standardised data.
    /// </summary>
    public Accelerator Accelerator { get; init; }

    /// <summary>For the fit to each subset.</summary>
    public double Tolerance { get; init; } = 1e-8;

    /// <summary>The most evaluations of the iteration's map.</summary>
    public int MaxEvaluations { get; init; } = 10_000;

    /// <summary>A search known to need more fits is refused.</summary>
    public double MaxFits { get; init; } = 200_000;

    /// <summary>As in <see cref="NonlinearPcaOptions"/>. A smoothed table is scaled once, for all subsets.</summary>
    public double? Smooth { get; init; }

    /// <summary>Whether to choose <see cref="Smooth"/> by cross-validation.</summary>
    public bool ChoosesSmooth { get; init; }

    /// <summary>Turns the <see cref="Shortlist"/> off, to check it.</summary>
    internal bool FitsEveryCandidate { get; init; }

    /// <summary>Stands in for <see cref="Levels"/>, with what else is known of the columns.</summary>
    internal IReadOnlyList<VariableOptions>? Variables { get; init; }
}
