using Wynn.Data;
using Wynn.OptimalScaling.Counting;
using Wynn.OptimalScaling.Products;
using Wynn.Runtime;

namespace Wynn.OptimalScaling;

/// <summary>
/// All that nonlinear PCA needs of some rows, in a size that does not depend on their number. Counts of blocks merge in
/// any order.
/// </summary>
public sealed class Counts
{
    internal Counts(ColumnTally[] tallies, MissingRule rule, double emptyRows)
    {
        Tallies = tallies;
        Rule = rule;
        EmptyRows = emptyRows;
        Starts = new int[tallies.Length + 1];
        for (int j = 0; j < tallies.Length; j++)
        {
            Starts[j + 1] = Starts[j] + tallies[j].Features;
            InputException.ThrowUnless(
                Starts[j + 1] <= Costs.MostBurtSize,
                $"{Named.Data} has over {Costs.MostBurtSize} categories in all, too many to count; "
                    + "declare the continuous columns, or merge categories"
            );
        }

        Products = new double[Size * Size];
    }

    /// <summary>The number of columns.</summary>
    public int Columns => Tallies.Length;

    /// <summary>The rows that take part in a fit.</summary>
    public double Rows => Tallies[0].Slots.Sum(slot => slot.Rows) + Tallies[0].Missing.Rows;

    internal double Weight => Tallies[0].Slots.Sum(slot => slot.Weight) + Tallies[0].Missing.Weight;

    internal ColumnTally[] Tallies { get; }

    /// <summary>Passive, listwise, or category for the rules that count alike.</summary>
    internal MissingRule Rule { get; }

    internal double EmptyRows { get; }

    /// <summary>For each column, the codes that were counted as missing; empty if no column has any.</summary>
    internal double[][] NaValues
    {
        get;
        set => field = value.Any(codes => codes.Length > 0) ? value : [];
    } = [];

    internal int[] Starts { get; }

    internal int Size => Starts[^1];

    /// <summary>The weighted products of all pairs of features.</summary>
    internal double[] Products { get; }

    /// <summary>Counts one block of rows.</summary>
    public static Counts Of(Table block, CountOptions? options = null, Execution? execution = null)
    {
        ArgumentNullException.ThrowIfNull(block);
        using var arena = new Arena();
        using Job job = Job.Start(execution);
        Counts counts = new BlockCounter(block, options ?? new(), arena, job).Count();
        counts.NaValues = [.. block.Rules.Select(rule => rule.NaValues)];
        return counts;
    }

    /// <param name="recodings">
    /// For each part, null or, for each column, new values for its <see cref="Categories"/> (none to keep them).
    /// </param>
    /// <param name="names">Of the columns, for errors.</param>
    public static Counts Merge(
        IReadOnlyList<Counts> parts,
        IReadOnlyList<IReadOnlyList<double[]>?>? recodings = null,
        IReadOnlyList<string>? names = null,
        Execution? execution = null
    )
    {
        ArgumentNullException.ThrowIfNull(parts);
        using Job job = Job.Start(execution);
        return CountsMerger.Merge(parts, recodings, names, areCodes: null, job);
    }

    /// <summary>Restores what <see cref="ToArray"/> gave, in this or an earlier release.</summary>
    public static Counts FromArray(ReadOnlySpan<double> stored) => CountsFormat.Read(stored);

    /// <summary>Plain numbers with a format version, to be stored.</summary>
    public double[] ToArray() => CountsFormat.Write(this);

    /// <summary>Whether only a line between its knots can be fitted to a column.</summary>
    public bool IsBinned(int column) => Tallies[column].IsBinned;

    /// <summary>A column's values, increasing; if it is binned, the extremes between each pair of knots.</summary>
    public double[] Categories(int column) =>
        [.. Tallies[column].Slots.SelectMany(slot => (double[])[slot.Low, slot.High]).Distinct()];

    internal static MissingRule RuleFor(MissingRule missing) =>
        missing.Counted
        ?? throw new InputException(
            "missing cannot give each cell its own category without the rows; use another rule, or fit in memory"
        );
}
