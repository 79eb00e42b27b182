namespace Wynn.Labels;

/// <summary>Turns the labels of new rows into the numbers that a fit knows.</summary>
/// <param name="Known">The fit's labels, blank where it did not see one; null if it had bare numbers.</param>
/// <param name="Values">The numbers that they spell, or null if they were coded 1, 2, ...</param>
internal sealed record LabelMatcher(string[]? Known, double[]? Values, Notation Notation)
{
    public double[] Match(LabelColumn column, bool unseenIsMissing)
    {
        InputException.ThrowUnless(
            Values is null || Values.Length == Known?.Length,
            column.About("must have as many values as known labels")
        );
        int[] present = column.Present();
        string[] labels = [.. present.Select(k => column.Labels[k])];
        double[] found = Known is null || Values is not null ? Numbers(labels) : Places(labels, column.Kind);
        string[] unseen = [.. labels.Where((_, k) => double.IsNaN(found[k])).Order(LabelText.CodePointOrder)];
        if (unseen.Length > 0 && !unseenIsMissing)
        {
            throw column.Error(
                $"has the category {LabelText.Quoted(unseen)}, which the fit has not seen; recode it, or set unseen to "
                    + "'missing'"
            );
        }

        double[] codes = [.. Enumerable.Repeat(double.NaN, column.Labels.Length)];
        for (int k = 0; k < present.Length; k++)
        {
            bool isCode = (Known is null || Values is not null) && column.Missing.Contains(found[k]);
            codes[present[k]] = isCode ? double.NaN : found[k];
        }

        return codes;
    }

    private double[] Numbers(string[] labels)
    {
        // A few new rows may not show their notation, so the fit's goes first.
        Notation notation = Notation > Notation.Plain ? Notation : NumberReading.Of(labels).Notation;
        return
        [
            .. labels.Select(label =>
                LabelText.Trim(label) switch
                {
                    "TRUE" or "True" or "true" => 1,
                    "FALSE" or "False" or "false" => 0,
                    _ => NumberReading.Read(label, notation),
                }
            ),
        ];
    }

    private double[] Places(string[] labels, LabelKind kind)
    {
        // Each key is looser than the one before. A file or Dask may have turned 2 into "2.0", or "042" into 42.
        Func<string, string>[] keys =
        [
            label => label,
            LabelText.Plain,
            label => WithoutPointZero(LabelText.Plain(label)),
            .. kind == LabelKind.Numbers ? [AsPrintedNumber] : Array.Empty<Func<string, string>>(),
        ];
        double[] places = [.. Enumerable.Repeat(double.NaN, labels.Length)];
        foreach (Func<string, string> key in keys.TakeWhile(_ => places.Any(double.IsNaN)))
        {
            ILookup<string, int> known = Enumerable.Range(0, Known!.Length).ToLookup(k => key(Known[k]));
            foreach (int k in Enumerable.Range(0, labels.Length).Where(k => double.IsNaN(places[k])))
            {
                places[k] = known[key(labels[k])].ToArray() is [int only] ? only + 1 : double.NaN;
            }
        }

        return places;
    }

    private static string WithoutPointZero(string label) =>
        label.EndsWith(".0", StringComparison.Ordinal) && !double.IsNaN(NumberText.Plain(label)) ? label[..^2] : label;

    private static string AsPrintedNumber(string label) =>
        NumberText.Plain(label) is var number && Math.Abs(number) < 1L << 53 ? NumberText.Print(number) : label;
}
