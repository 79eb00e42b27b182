using Wynn.OptimalScaling;

namespace Wynn.Labels;

/// <summary>Where a column's labels come from, which says what their listed order is worth.</summary>
internal enum LabelKind
{
    /// <summary>They print numbers.</summary>
    Numbers,

    Text,

    /// <summary>Declared categories whose order counts unless it is alphabetical, as in a factor of R.</summary>
    Factor,

    /// <summary>Declared categories in no order.</summary>
    Unordered,

    Ordered,
}

/// <summary>What a column is read for.</summary>
internal enum LabelUse
{
    /// <summary>Categories, with their order if they have one.</summary>
    Categories,

    /// <summary>Whichever level the column implies.</summary>
    Inferred,

    Nominal,

    /// <summary>Distances matter, so a declared category that is not used still takes up a number.</summary>
    Spaced,

    /// <summary>Only numbers will do.</summary>
    Numbers,

    /// <summary>A term of a formula: bare numbers, or else categories.</summary>
    Term,
}

internal enum LabelOrder
{
    Given,
    Alphabetical,
    None,
}

/// <summary>The distinct labels of a column. The rows stay with the caller.</summary>
/// <param name="Used">Whether each label occurs; empty if all do.</param>
internal sealed record LabelColumn(string Name, string[] Labels, bool[] Used, LabelKind Kind, NaValues Missing)
{
    public bool IsDeclared => Kind >= LabelKind.Factor;

    /// <summary>The positions of the labels that occur and do not mean missing.</summary>
    public int[] Present() =>
        [
            .. Enumerable
                .Range(0, Labels.Length)
                .Where(k => (Used.Length == 0 || Used[k]) && !Missing.Contains(Labels[k])),
        ];

    public string About(string problem) => $"column '{Name}' {problem}";

    public InputException Error(string problem) => new(About(problem));
}

internal sealed record LabelOptions
{
    public LabelUse Use { get; init; }

    /// <summary>Whether these are only some of the rows, so that what the labels mean is decided later.</summary>
    public bool IsBlock { get; init; }

    /// <summary>Whether it is the only column of its table.</summary>
    public bool IsAlone { get; init; }

    /// <summary>The order that was given for this very column.</summary>
    public string[]? Order { get; init; }

    /// <summary>Orders for whichever columns use their labels.</summary>
    public string[][] Scales { get; init; } = [];
}

/// <summary>What a column's labels stand for.</summary>
/// <param name="Codes">The number for each label that was given; NaN if it means missing.</param>
internal sealed record LabelCoding(double[] Codes, Level Level)
{
    /// <summary>The categories in order, or null if the column is bare numbers.</summary>
    public string[]? Labels { get; init; }

    /// <summary>The numbers that <see cref="Labels"/> spell, or null if they are merely coded 1, 2, ...</summary>
    public double[]? Values { get; init; }

    public Notation Notation { get; init; }

    public LabelOrder Order { get; init; }

    /// <summary>Whether the direction of the codes, and so the sign of the loadings, says nothing.</summary>
    public bool HasArbitrarySign { get; init; }

    /// <summary>Whether one of the scales, or an order of its own, was applied.</summary>
    public bool FollowsOrder { get; init; }

    /// <summary>Why labels that look like numbers are text, as a whole message.</summary>
    public string? Doubt { get; init; }

    public string[] Warnings { get; init; } = [];
}
