namespace Wynn.Labels;

/// <summary>What is suspect about the labels of a column, in words that follow its name.</summary>
internal static class LabelDoubts
{
    private const string AsMissing = "correct those, or list them in na_values if they mean missing";

    // What programs and people write in an empty cell, folded. "None" is often an answer.
    private static readonly string[] Placeholders =
    [
        .. "|-|--|?|n/a|na|n.a|n / a|<na>|nan|null|missing|#n/a|#na|#null!|#div/0!|#value!|#ref!|#num!|#nv".Split('|'),
    ];

    private static readonly (char Mark, string Name)[] Separators =
    [
        (';', "semicolons"),
        ('\t', "tabs"),
        ('|', "vertical bars"),
        (',', "commas"),
    ];

    public static bool IsPlaceholder(string label) => Placeholders.Contains(LabelText.Folded(label));

    /// <summary>
    /// The labels that are not numbers in any notation, sorted so that no message depends on the rows.
    /// </summary>
    public static string[] Words(string[] labels) =>
        [.. labels.Where(label => !IsNumber(label)).Order(LabelText.CodePointOrder)];

    public static string KeptApart(string[] clashing) =>
        $"has labels that differ but are the same number ({LabelText.Quoted(clashing)}), and they are kept apart; "
        + "convert it to numbers if they mean the same, or give it the level 'nominal'";

    public static string Merged(string[] clashing) =>
        $"has labels that differ but are read as the same number ({LabelText.Quoted(clashing)}); "
        + "if they are codes, give it the level 'nominal'";

    /// <summary>Stops at a column that holds whole rows of a file.</summary>
    public static void RequireOneField(LabelColumn column, string[] labels, bool isAlone)
    {
        foreach ((char mark, string name) in Separators)
        {
            int inHeader = column.Name.Count(mark);
            bool holdsRows = isAlone
                ? inHeader > 0 || IsMostly(labels, label => label.Contains(mark, StringComparison.Ordinal))
                : inHeader > 1 && mark != ',' && IsMostly(labels, label => label.Count(mark) == inHeader);
            if (holdsRows)
            {
                throw column.Error(
                    $"seems to hold whole rows, with {name} between their cells; read the file again with "
                        + $"sep = \"{(mark == '\t' ? "\\t" : mark)}\""
                );
            }
        }
    }

    /// <summary>What keeps labels that are mostly numbers, amounts or dates from being numbers; else null.</summary>
    public static string? WhyText(string[] labels)
    {
        string[] words = Words(labels);
        if (words.Length == 0)
        {
            return "has numbers in more than one notation, such as decimal points beside decimal commas; use one";
        }

        if (IsMostly(words, IsAmount))
        {
            return $"is text because its numbers carry a sign ({LabelText.Quoted(words)}); write them without it, "
                + "and negative ones with a leading minus";
        }

        if (IsMostly(words, IsDate))
        {
            return $"holds dates or times as text ({LabelText.Quoted(words)}); convert it to a type for them";
        }

        return 2 * words.Length <= labels.Length
            ? $"is text because it has {LabelText.Quoted(words)} among its numbers; {AsMissing}"
            : null;
    }

    /// <param name="doubt">Why the column is not numbers, if it looks like them.</param>
    public static IEnumerable<string> Warnings(LabelColumn column, string[] labels, string? doubt, LabelUse use)
    {
        string[] twins =
        [
            .. labels
                .Distinct()
                .GroupBy(LabelText.Folded)
                .Where(group => group.Skip(1).Any())
                .OrderBy(group => group.Key, LabelText.CodePointOrder)
                .SelectMany(group => group.Order(LabelText.CodePointOrder)),
        ];
        if (twins.Length > 0)
        {
            yield return "has labels that differ only by case or spaces, a full stop or Unicode form "
                + $"({LabelText.Quoted(twins)}), and they are kept apart; spell them alike if they mean the same";
        }

        HashSet<string> declared = [.. column.Missing.Texts.Select(LabelText.Folded)];
        string[] absent =
        [
            .. labels.Where(label => IsPlaceholder(label) || declared.Contains(LabelText.Folded(label))),
        ];
        bool areCodes = use == LabelUse.Nominal && doubt?.EndsWith(AsMissing, StringComparison.Ordinal) == false;
        if (doubt is not null && column.Kind != LabelKind.Ordered && !areCodes)
        {
            yield return doubt;
        }
        else if (absent.Length > 0 && !labels.Contains("+") && !AreAbbreviations(labels))
        {
            Array.Sort(absent, LabelText.CodePointOrder);
            yield return $"has {LabelText.Quoted(absent)} among its answers, fitted as a category; {AsMissing}";
        }
    }

    // Among regions or elements, "NA" and "Na" are names.
    private static bool AreAbbreviations(string[] labels) =>
        labels.Length > 3 && labels.All(label => label.Length <= 2 && label.All(char.IsAsciiLetter));

    private static bool IsMostly(string[] labels, Func<string, bool> holds) =>
        labels.Length > 0 && labels.Count(holds) >= 0.8 * labels.Length;

    private static bool IsNumber(string label) =>
        !double.IsNaN(NumberReading.Read(label, Notation.Point))
        || !double.IsNaN(NumberText.Written(label, ','))
        || (!double.IsNaN(NumberText.Captioned(label, out _, out bool isMarked)) && isMarked);

    // As in "$5" and "5%", or an accountant's "(5)" and "5-".
    private static bool IsAmount(string label)
    {
        string text = LabelText.Trim(label);
        string bare = string.Concat(text.Split('%', '$', '€', '£', '¥', '₹', '(', ')')).TrimEnd('-');
        return bare != text && IsNumber(bare);
    }

    // Three groups of digits with one of them a year, or hours and minutes.
    private static bool IsDate(string label)
    {
        string first = LabelText.Plain(label).Split(' ', 'T')[0];
        static bool IsDigits(string part) => part.Length is 1 or 2 or 4 && part.All(char.IsAsciiDigit);
        return (first.Split('-', '/', '.') is { Length: 3 } parts && parts.All(IsDigits) && first.Length >= 6)
            || (first.Split(':') is [_, { Length: 2 }, ..] clock && clock.All(IsDigits));
    }
}
