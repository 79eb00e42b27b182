using System.Globalization;

namespace Wynn.Labels;

/// <summary>Reads one label as a number. Each method gives NaN for a label that is not one.</summary>
internal static class NumberText
{
    private const NumberStyles Style =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    /// <summary>With a decimal point and no separators, as in "-1.5e3".</summary>
    public static double Plain(string label)
    {
        string text = Ascii(label);
        if (text.AsSpan(text is ['+' or '-', ..] ? 1 : 0).Equals("inf", StringComparison.OrdinalIgnoreCase))
        {
            return text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
        }

        bool endsLikeOne = text is [.., (>= '0' and <= '9') or '.'];
        return endsLikeOne && double.TryParse(text, Style, CultureInfo.InvariantCulture, out double number)
            ? number + 0.0
            : double.NaN;
    }

    /// <summary>With this decimal mark, and thousands parted by the other mark, spaces or apostrophes.</summary>
    public static double Written(string label, char mark)
    {
        string text = Ascii(label);
        int end = text.IndexOf(mark, StringComparison.Ordinal) is >= 0 and var found ? found : text.Length;
        int start = text is ['+' or '-', ..] ? 1 : 0;
        string[] groups = text[start..end].Split(mark == '.' ? ',' : '.', ' ', '\'');
        return groups.Length == 1 || AreThousands(groups)
            ? Plain(text[..start] + string.Concat(groups) + (end < text.Length ? "." + text[(end + 1)..] : ""))
            : double.NaN;
    }

    /// <summary>The whole number that a label such as "5 - Very much" or "[5] Very much" starts with.</summary>
    /// <param name="isMarked">Whether a sign sets the words apart. Without one they may be a unit: "5 days".</param>
    public static double Captioned(string label, out string caption, out bool isMarked)
    {
        string text = Ascii(label);
        int start = text is ['[' or '(', ..] ? 1 : 0;
        int end = start + (text.AsSpan(start) is ['+' or '-', ..] ? 1 : 0);
        while (end < text.Length && char.IsAsciiDigit(text[end]))
        {
            end++;
        }

        caption = text[end..].TrimStart([' ', '-', ':', '=', '.', ')', ']', '|', '(', '[', '"', '\'']);
        string between = text[end..^caption.Length];
        isMarked = between is not (" " or "-");
        caption = caption.TrimEnd(')', ']', '"');
        return between.Length > 0 && caption.Length > 0 && char.IsLetter(caption[0]) && !IsRange(caption)
            ? Plain(text[start..end])
            : double.NaN;
    }

    /// <summary>As R and Python print it.</summary>
    public static string Print(double number) =>
        number.ToString(double.IsInteger(number) && Math.Abs(number) < 1e21 ? "F0" : "R", CultureInfo.InvariantCulture);

    /// <summary>Whether a double cannot tell this whole number from its neighbours.</summary>
    public static bool IsTooLong(string label, double number) =>
        Math.Abs(number) >= 1L << 53 && !Ascii(label).AsSpan(1).ContainsAnyExceptInRange('0', '9');

    // As in "1 to 2 years".
    private static bool IsRange(string caption) => caption.Split(' ') is [_, [>= '0' and <= '9', ..], ..];

    // India groups by two above the thousands.
    private static bool AreThousands(string[] groups) =>
        groups.All(group => group.All(char.IsAsciiDigit))
        && groups[0] is { Length: <= 3 } and [not '0', ..]
        && groups[^1].Length == 3
        && (groups[1..^1].All(group => group.Length == 3) || groups[1..^1].All(group => group.Length == 2));

    private static string Ascii(string label)
    {
        string text = LabelText.Plain(label);
        return System.Text.Ascii.IsValid(text)
            ? text
            : new([.. text.Select(unit => char.IsDigit(unit) ? (char)('0' + char.GetNumericValue(unit)) : unit)]);
    }
}
