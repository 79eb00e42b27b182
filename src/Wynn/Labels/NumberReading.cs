using Wynn.Runtime;

namespace Wynn.Labels;

internal enum Notation
{
    /// <summary>The labels are not all numbers.</summary>
    None,

    /// <summary>"1234.5"</summary>
    Plain,

    /// <summary>"1,234.5"</summary>
    Point,

    /// <summary>"1.234,5"</summary>
    Comma,

    /// <summary>"5 - Very much"</summary>
    Captioned,
}

/// <summary>The labels of a column as numbers, in the one notation that fits them all.</summary>
/// <param name="Doubt">If they look like numbers and are not read as such, why not and what to do.</param>
internal sealed record NumberReading(Notation Notation, double[] Numbers, string? Doubt = null)
{
    private const int LongestScale = 11;

    public static NumberReading Of(string[] labels)
    {
        if (All(labels, NumberText.Plain) is { } plain)
        {
            return new(Notation.Plain, plain);
        }

        double[]? point = All(labels, label => NumberText.Written(label, '.'));
        double[]? comma = All(labels, label => NumberText.Written(label, ','));
        if (point is not null && comma is not null && !point.SequenceEqual(comma))
        {
            return Doubtful(
                labels.Where((_, k) => point[k] != comma[k]),
                "in which the comma may mark decimals or thousands; read the file with the right decimal mark and "
                    + "thousands separator"
            );
        }

        if (comma is not null && point is null && labels.All(IsOneOrTwoChoices))
        {
            return Doubtful(
                labels.Where(label => label.Contains(',', StringComparison.Ordinal)),
                "in which the comma may mark decimals or part two answers; if they are numbers, read the file with "
                    + "the comma as its decimal mark"
            );
        }

        return point is not null ? new(Notation.Point, point)
            : comma is not null ? new(Notation.Comma, comma)
            : OfCaptioned(labels);
    }

    /// <summary>One label in a known notation, or else in the plain one.</summary>
    public static double Read(string label, Notation notation)
    {
        double number = notation switch
        {
            Notation.Point => NumberText.Written(label, '.'),
            Notation.Comma => NumberText.Written(label, ','),
            Notation.Captioned => NumberText.Captioned(label, out _, out _),
            _ => double.NaN,
        };
        return double.IsNaN(number) ? NumberText.Plain(label) : number;
    }

    // "2 weeks" and "3 days" are not in the order of their numbers, so words without a sign count only on a short
    // scale, and only if they start like a caption or stand among bare numbers.
    private static NumberReading OfCaptioned(string[] labels)
    {
        if (All(labels, label => Read(label, Notation.Captioned)) is not { } numbers)
        {
            return new(Notation.None, []);
        }

        bool isScale = numbers.All(number => double.IsInteger(number) && Math.Abs(number) <= LongestScale);
        bool hasBare = labels.Any(label => !double.IsNaN(NumberText.Plain(label)));
        bool hasGaps = numbers.Max() - numbers.Min() >= numbers.Distinct().Count();
        bool IsSafe(string label) =>
            double.IsNaN(NumberText.Captioned(label, out string caption, out bool isMarked))
            || isMarked
            || (isScale && (hasBare || (!char.IsLower(caption[0]) && !hasGaps)));
        return labels.All(IsSafe) ? new(Notation.Captioned, numbers) : new(Notation.None, []);
    }

    private static bool IsOneOrTwoChoices(string label) =>
        LabelText.Trim(label) is var text
        && (text is [>= '1' and <= '9'] || (text is [>= '1' and <= '9', ',', >= '1' and <= '9'] && text[0] < text[2]));

    private static NumberReading Doubtful(IEnumerable<string> examples, string doubt) =>
        new(Notation.None, [], $"has {LabelText.Quoted(examples)}, {doubt}");

    private static double[]? All(string[] labels, Func<string, double> read)
    {
        double[] numbers = new double[labels.Length];
        for (int k = 0; k < labels.Length; k++)
        {
            Cancellation.CheckAt(k);
            numbers[k] = read(labels[k]);
            if (double.IsNaN(numbers[k]))
            {
                return null;
            }
        }

        return numbers;
    }
}
