using Wynn.Data;
using Wynn.Iteration;
using Wynn.Runtime;

namespace Wynn.OptimalScaling;

/// <summary>
/// The loss that is traced and compared with the tolerance, and the plain iteration. Both have the same optimum.
/// </summary>
public enum Method
{
    /// <summary>The residual sum of squares theta; a full PCA in each step.</summary>
    Principals,

    /// <summary>Gifi's meet loss f; one update of the object scores in each plain step.</summary>
    Princals,
}

/// <summary>What becomes of missing cells.</summary>
public enum MissingRule
{
    /// <summary>They form one extra free category.</summary>
    Category,

    /// <summary>Each is free by itself.</summary>
    Multiple,

    /// <summary>They take the average of the basis functions.</summary>
    Average,

    /// <summary>They take no part in the loss.</summary>
    Passive,

    /// <summary>Their rows are left out of the fit.</summary>
    Listwise,

    /// <summary>They take the mean of the column's transformed observed cells, which is zero.</summary>
    Mean,

    /// <summary>
    /// <see cref="Category"/>, unless those categories then carry a dimension; else <see cref="Mean"/>.
    /// </summary>
    Auto,
}

/// <summary>What an ordinal variable without a spline requires of rows with the same value.</summary>
public enum TieRule
{
    /// <summary>They stay tied.</summary>
    Secondary,

    /// <summary>They may part, but not pass a row with another value.</summary>
    Primary,

    /// <summary>Only the means of the categories are ordered.</summary>
    Tertiary,
}

/// <summary>How the components are turned toward simple structure.</summary>
public enum RotationMethod
{
    /// <summary>Principal axes.</summary>
    None,

    /// <summary>Orthogonal, with Kaiser's normalisation.</summary>
    Varimax,

    /// <summary>Oblique, toward the fourth power of the varimax loadings.</summary>
    Promax,
}

/// <summary>How a nonlinear PCA is fitted.</summary>
public sealed record NonlinearPcaOptions
{
    /// <summary>The number of components.</summary>
    public int Dimensions { get; init; } = 2;

    /// <summary>One entry for all columns, or one for each.</summary>
    public IReadOnlyList<VariableOptions> Variables { get; init; } = [new()];

    /// <summary>Case weights, or empty. A row of weight zero is supplementary.</summary>
    public ReadOnlyMemory<double> Weights { get; init; }

    /// <summary>What becomes of missing cells.</summary>
    public MissingRule Missing { get; init; }

    /// <summary>
    /// The strength of the roughness penalty for the ordinal columns or, if there is none, for nominal ones without
    /// labels. Null is 0, but lets a captured fit be smoothed: see <see cref="VariableOptions.HasDefaultLevel"/>.
    /// </summary>
    public double? Smooth { get; init; }

    /// <summary>Whether to choose <see cref="Smooth"/> by cross-validation.</summary>
    public bool ChoosesSmooth { get; init; }

    /// <summary>For the ordinal columns without a spline.</summary>
    public TieRule Ties { get; init; }

    /// <summary>Applied to the loadings and the scores after the fit.</summary>
    public RotationMethod Rotation { get; init; }

    /// <summary>PRINCIPALS or PRINCALS.</summary>
    public Method Method { get; init; }

    /// <summary>How the plain iteration is sped up.</summary>
    public Accelerator Accelerator { get; init; }

    /// <summary>The change of the <see cref="Method"/>'s loss at which the iteration stops.</summary>
    public double Tolerance { get; init; } = 1e-8;

    /// <summary>The most evaluations of the iteration's map.</summary>
    public int MaxEvaluations { get; init; } = 10_000;

    /// <summary>The first start is the standardised data; the others are random.</summary>
    public int Starts { get; init; } = 1;

    /// <summary>Fixes the random draws.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Object scores for the first start, rows x dimensions by column; or empty.</summary>
    public ReadOnlyMemory<double> InitialScores { get; init; }

    /// <summary>Scores of that shape, with which each dimension is signed to correlate positively; or empty.</summary>
    public ReadOnlyMemory<double> Signs { get; init; }

    /// <summary>Whether to compute every eigenvalue, which costs the cube of the number of variables.</summary>
    public bool WantsSpectrum { get; init; }

    /// <summary>Whether to return the correlations of the transformed variables.</summary>
    public bool WantsCorrelations { get; init; }

    /// <summary>Overrides the choice by cost between the Burt matrix and the rows.</summary>
    internal bool? UsesBurtMatrix { get; init; }

    internal ReplayOptions? Replay { get; init; }

    /// <summary>Gifi and correspondence analysis fit a row that is missing throughout like any other.</summary>
    internal bool KeepsEmptyRows
    {
        get => field || (Replay is not null && Missing.ScoresWholeRow);
        init;
    }

    /// <summary>The tie rule applies to ordinal columns without a spline.</summary>
    internal TieRule TiesOf(VariableOptions column) =>
        column is { Level: Level.Ordinal, Degree: null } ? Ties : TieRule.Secondary;

    internal VariableOptions Variable(int column) => Variables[Variables.Count == 1 ? 0 : column];

    internal void Validate(Table data)
    {
        InputException.ThrowUnless(Dimensions >= 1, $"{Named.Dimensions} is {Dimensions}; give at least 1");
        FixedPointDriver.Validate(Tolerance, MaxEvaluations);
        BestOfStarts.Validate(Starts);
        ValidateScores(InitialScores.Span, data.Rows, Dimensions, Named.InitialScores);
        ValidateScores(Signs.Span, data.Rows, Dimensions, "signs");
        Replay?.Validate(this);
        InputException.ThrowUnless(Smooth is null or >= 0, $"smooth is {Smooth}; give 0 or more, or 'auto'");
        InputException.ThrowUnless(
            Variables.Count == 1 || Variables.Count == data.Columns.Count,
            $"there are options for {Variables.Count} variables but {Named.Data} has {data.Columns.Count} columns; "
                + "give one set, or one per column"
        );
        for (int j = 0; j < data.Columns.Count; j++)
        {
            string? problem = Variable(j) switch
            {
                { Copies: < 1 } => "has copies below 1; give at least 1",
                { Degree: < 0 or > 20 } => $"has {Named.Degree} outside 0 to 20; give a spline degree in that range",
                { Degree: not null, Level: Level.Numeric } => $"is numeric but has {Named.Degree}; "
                    + "use the level 'ordinal' for a monotone spline or 'nominal' for a free one",
                { KnotCount: < 0 or > 1000 } => "has a knot count outside 0 to 1000; give fewer knots",
                { Knots: { } knots } when !knots.All(double.IsFinite) =>
                    "has knots that are not finite; give finite knots",
                _ => null,
            };
            if (problem is not null)
            {
                throw data.Columns[j].Error(problem);
            }
        }
    }

    private static void ValidateScores(ReadOnlySpan<double> scores, int rows, int dimensions, string name)
    {
        InputException.ThrowUnless(
            scores.IsEmpty || rows > 0,
            $"{name} needs the rows, and this fit is from counts; leave it out, or fit in memory"
        );
        InputException.ThrowUnless(
            scores.IsEmpty || scores.Length == (long)rows * dimensions,
            $"{name} has {scores.Length} numbers; give a matrix of {rows} rows and {dimensions} column(s)"
        );
        foreach (double score in scores)
        {
            if (!double.IsFinite(score))
            {
                throw new InputException($"{name} has the value {score}; give finite scores");
            }
        }
    }
}
