using System.Globalization;
using System.Text;

namespace Wynn.Labels;

/// <summary>When two labels are the same to a reader, and how labels sort.</summary>
internal static class LabelText
{
    /// <summary>By code point, which is the same in every locale.</summary>
    public static readonly Comparer<string> CodePointOrder = Comparer<string>.Create(CompareCodePoints);

    /// <summary>Without spaces of any kind, visible or not, at either end.</summary>
    public static string Trim(string label)
    {
        int start = 0;
        int end = label.Length;
        while (start < end && IsSpace(label[start]))
        {
            start++;
        }

        while (end > start && IsSpace(label[end - 1]))
        {
            end--;
        }

        return label[start..end];
    }

    public static bool IsBlank(string label) => Trim(label).Length == 0;

    /// <summary>Equal for labels that differ only in spaces, Unicode form or the shape of dashes and quotes.</summary>
    public static string Plain(string label)
    {
        label = Trim(label);
        if (!label.AsSpan().ContainsAnyExceptInRange(' ', '~') && !label.Contains("  ", StringComparison.Ordinal))
        {
            return label;
        }

        var text = new StringBuilder(label.Length);
        foreach (char character in label.Where(character => !IsInvisible(character)))
        {
            if (!char.IsWhiteSpace(character))
            {
                Decompositions.Append(Straightened(character), text);
            }
            else if (text[^1] != ' ')
            {
                text.Append(' ');
            }
        }

        return WithSortedMarks(text.ToString());
    }

    /// <summary>Equal for labels that differ only as in <see cref="Plain"/>, by case or by a final full stop.</summary>
    public static string Folded(string label) =>
        Plain(label)
            .TrimEnd('.', ' ')
            .ToUpperInvariant()
            .ToLowerInvariant()
            .Replace("ß", "ss", StringComparison.Ordinal);

    /// <summary>Whether a program, in some usual locale, could have put the labels in this order by sorting.</summary>
    public static bool IsAlphabetical(IReadOnlyList<string> labels) =>
        IsSorted(labels)
        || IsSorted(labels.Select(label => SortKey(label, character => !IsMark(character))))
        || IsSorted(labels.Select(label => SortKey(label, char.IsLetterOrDigit)));

    /// <summary>The first few, for a message, with what cannot be seen in them spelled out.</summary>
    public static string Quoted(IEnumerable<string> labels)
    {
        const int Shown = 5;
        string[] first = [.. labels.Take(Shown + 1)];
        return string.Join(", ", first.Take(Shown).Select(Quoted)) + (first.Length > Shown ? ", ..." : "");
    }

    public static string Quoted(string label)
    {
        const int Longest = 60;
        var text = new StringBuilder("'");
        foreach (Rune rune in label.EnumerateRunes().Take(Longest))
        {
            bool isHidden = rune.Value is not ' ' and <= char.MaxValue && IsHidden((char)rune.Value);
            text.Append(isHidden ? $"<U+{rune.Value:X4}>" : rune.ToString());
        }

        return text.Append(label.EnumerateRunes().Skip(Longest).Any() ? "...'" : "'").ToString();
    }

    private static bool IsHidden(char character) => IsSpace(character) || character is >= '\u0300' and <= '\u036F';

    private static bool IsSpace(char character) => char.IsWhiteSpace(character) || IsInvisible(character);

    // Zero-width spaces, direction marks, the soft hyphen and the byte-order mark.
    private static bool IsInvisible(char character) =>
        character >= '\u00AD' && char.GetUnicodeCategory(character) == UnicodeCategory.Format;

    private static bool IsMark(char character) => char.GetUnicodeCategory(character) == UnicodeCategory.NonSpacingMark;

    private static char Straightened(char character) =>
        character switch
        {
            '\u2018' or '\u2019' or '\u00B4' => '\'',
            '\u201C' or '\u201D' => '"',
            (>= '\u2010' and <= '\u2015') or '\u2212' => '-',
            _ => character,
        };

    // The marks on one letter may have been typed in any order.
    private static string WithSortedMarks(string text)
    {
        char[] characters = text.ToCharArray();
        for (int start = 0; start < characters.Length; start++)
        {
            int end = start;
            while (end < characters.Length && IsMark(characters[end]))
            {
                end++;
            }

            characters.AsSpan(start..end).Sort();
            start = end;
        }

        return new string(characters);
    }

    private static string SortKey(string label, Func<char, bool> counts) => new([.. Folded(label).Where(counts)]);

    private static bool IsSorted(IEnumerable<string> labels)
    {
        string previous = "";
        foreach (string label in labels)
        {
            if (CompareCodePoints(previous, label) > 0)
            {
                return false;
            }

            previous = label;
        }

        return true;
    }

    // In UTF-16 the surrogates come before characters that their code points follow.
    private static int CompareCodePoints(string left, string right)
    {
        static int Rank(char unit) => char.IsSurrogate(unit) ? unit + 0x10000 : unit;
        int shared = left.AsSpan().CommonPrefixLength(right);
        return shared < left.Length && shared < right.Length
            ? Rank(left[shared]) - Rank(right[shared])
            : left.Length - right.Length;
    }
}
