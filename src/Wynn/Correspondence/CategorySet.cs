namespace Wynn.Correspondence;

/// <summary>The categories that a column has among the rows of the fit.</summary>
internal sealed class CategorySet
{
    /// <param name="values">Increasing, then NaN if some cell is missing; empty for a numeric column.</param>
    /// <param name="missingRows">The rows in which it is missing.</param>
    public CategorySet(string name, int index, McaOptions options, double[] values, double[] shares, double missingRows)
    {
        Name = name;
        Options = options.Column(index);
        Values = values;
        Shares = shares;
        MissingRows = missingRows;
        HashSet<double> excluded = [.. Options.Excluded];
        if (options.Missing == McaMissing.Exclude)
        {
            excluded.Add(double.NaN);
        }

        // A share that equals the bar is kept, however its sum was rounded.
        double least = options.MinShare * (1 - 1e-10);
        IsKept = [.. values.Select((value, k) => IsActive && shares[k] >= least && !excluded.Contains(value))];
        Kept = [.. Enumerable.Range(0, Count).Where(k => IsKept[k])];
    }

    public string Name { get; }

    public McaColumn Options { get; }

    public double[] Values { get; }

    /// <summary>They sum to one.</summary>
    public double[] Shares { get; }

    public double MissingRows { get; }

    public bool[] IsKept { get; }

    public int[] Kept { get; }

    public int Count => Values.Length;

    public int Observed => Count - (Count > 0 && double.IsNaN(Values[^1]) ? 1 : 0);

    public bool IsActive => Options.Role == McaRole.Active;

    public bool IsNumeric => Options.Role == McaRole.Numeric;

    /// <summary>Whether no category is excluded.</summary>
    public bool IsComplete => Kept.Length == Count;

    public double KeptShare => IsComplete ? 1 : Kept.Sum(k => Shares[k]);

    /// <summary>Those that its centred indicators span.</summary>
    public int Dimensions => IsComplete ? Count - 1 : Kept.Length;

    /// <summary>1 - share, without the cancellation where one category has nearly all the weight.</summary>
    public double Rest(int category) =>
        Shares[category] < 0.75 ? 1 - Shares[category] : Shares.Where((_, k) => k != category).Sum();
}
