using Wynn.Runtime;

namespace Wynn.Correspondence;

/// <summary>How a column enters a multiple correspondence analysis.</summary>
public enum McaRole
{
    /// <summary>Its categories make the axes.</summary>
    Active,

    /// <summary>Its categories are placed on the axes, and have no say in them.</summary>
    Supplementary,

    /// <summary>Its numbers are correlated with the axes. A missing one counts as their mean.</summary>
    Numeric,
}

/// <summary>What becomes of the missing cells of the active columns.</summary>
public enum McaMissing
{
    /// <summary>They form one more category.</summary>
    Category,

    /// <summary>They form a category that is excluded.</summary>
    Exclude,

    /// <summary>Their rows are supplementary.</summary>
    Listwise,
}

/// <summary>The options of one column.</summary>
public sealed record McaColumn
{
    /// <summary>Whether it has a say in the axes.</summary>
    public McaRole Role { get; init; }

    /// <summary>The values whose categories are excluded, if it has them. NaN stands for the missing cells.</summary>
    public IReadOnlyList<double> Excluded { get; init; } = [];

    /// <summary>Whether its numbers are known to be codes, so that many of them draw no warning.</summary>
    public bool IsDeclaredCategorical { get; init; }

    /// <summary>What its values stand for, if they are codes. Warnings quote the labels.</summary>
    public IReadOnlyDictionary<double, string>? Labels { get; init; }
}

/// <summary>The options of a multiple correspondence analysis.</summary>
public sealed record McaOptions
{
    /// <summary>Beyond the rank of the table it is lowered, with a warning.</summary>
    public int Dimensions { get; init; } = 2;

    /// <summary>One for each column; empty if all are active.</summary>
    public IReadOnlyList<McaColumn> Columns { get; init; } = [];

    /// <summary>One for each row, or empty. A row of weight 0 is supplementary.</summary>
    public ReadOnlyMemory<double> Weights { get; init; }

    /// <summary>What becomes of missing cells.</summary>
    public McaMissing Missing { get; init; }

    /// <summary>Categories with a smaller share of the weight are excluded.</summary>
    public double MinShare { get; init; }

    /// <summary>Whether to find every eigenvalue. Left open, they are found if there are at most 2000.</summary>
    public bool? WantsSpectrum { get; init; }

    internal McaColumn Column(int index) => Columns.Count == 0 ? new() : Columns[index];

    internal void Validate(int columns)
    {
        InputException.ThrowUnless(Dimensions >= 1, $"{Named.Dimensions} is {Dimensions}; give 1 or more");
        InputException.ThrowUnless(
            MinShare is >= 0 and < 1,
            $"min_share is {MinShare}; give a share from 0 to below 1, such as 0.05"
        );
        InputException.ThrowUnless(
            Columns.Count == 0 || Columns.Count == columns,
            $"the options have {Columns.Count} columns but {Named.Data} has {columns}; give options for each"
        );
        int active = Enumerable.Range(0, columns).Count(j => Column(j).Role == McaRole.Active);
        InputException.ThrowUnless(active >= 2, $"{Named.Data} has {active} active column(s); give at least 2");
    }
}
