namespace Wynn.Labels;

/// <summary>Labels from low to high, as the user listed them.</summary>
internal sealed class GivenOrder
{
    private readonly LabelColumn column;
    private readonly Dictionary<string, double> places = [];

    private GivenOrder(LabelColumn column, string[] labels)
    {
        this.column = column;
        Labels = [.. labels.Where(label => !column.Missing.Contains(label))];
        foreach (string label in Labels)
        {
            InputException.ThrowUnless(
                places.TryAdd(LabelText.Plain(label), places.Count + 1),
                $"order has {LabelText.Quoted(label)} twice; list each label once"
            );
        }
    }

    public string[] Labels { get; }

    /// <summary>The column's own order, or the scale that has the most of its labels if that is over half.</summary>
    public static GivenOrder? For(LabelColumn column, string[] labels, LabelOptions options)
    {
        if (options.Order is not null || options.Scales.Length == 0)
        {
            return options.Order is null ? null : new GivenOrder(column, options.Order);
        }

        // Case is overlooked here, so that a scale that is typed in another case is an error and is not ignored.
        string[] answers =
        [
            .. labels.Where(label => !LabelDoubts.IsPlaceholder(label)).Select(LabelText.Folded).Distinct(),
        ];
        int Shared(string[] scale) => answers.Intersect(scale.Select(LabelText.Folded)).Count();
        string[] best = options.Scales.MaxBy(Shared)!;
        return 2 * Shared(best) > answers.Length ? new GivenOrder(column, best) : null;
    }

    public double[] Places(string[] labels)
    {
        string[] lacking = [.. labels.Where(label => !places.ContainsKey(LabelText.Plain(label)))];
        if (lacking.Length == 0)
        {
            return [.. labels.Select(label => places[LabelText.Plain(label)])];
        }

        Array.Sort(lacking, LabelText.CodePointOrder);
        string? twin = Labels.FirstOrDefault(label => LabelText.Folded(label) == LabelText.Folded(lacking[0]));
        throw column.Error(
            $"has {LabelText.Quoted(lacking)}, which order lacks"
                + (twin is null ? "" : $" (it has {LabelText.Quoted(twin)})")
                + "; add each label to order, correct its spelling, or list it in na_values if it means missing"
        );
    }
}
