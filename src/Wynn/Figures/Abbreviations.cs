using System.Globalization;
using Wynn.Runtime;

namespace Wynn.Figures;

/// <summary>
/// Shortens labels so that those that differ still do. A label loses its end, unless it shares a long stem with
/// another, as the questions of a battery do: then it loses the middle of the stem.
/// </summary>
internal static class Abbreviations
{
    public const int LeastWidth = 10;

    // Not the single character, which R's PostScript and PDF fonts lack.
    private const string Dots = "...";

    /// <param name="width">The most characters, as a reader counts them.</param>
    public static string[] Of(string[] labels, int width, Job job)
    {
        job.Report("shortening labels", 0, 1);
        string[] distinct = [.. labels.Distinct().Order(StringComparer.Ordinal)];
        string[][] letters = [.. distinct.Select(Letters)];
        var taken = distinct.Where((_, i) => letters[i].Length <= width).ToHashSet();
        var shortened = new Dictionary<string, string>();
        var repeats = new Dictionary<string, int>();
        for (int i = 0; i < distinct.Length; i++)
        {
            Cancellation.CheckAt(i);
            string text = distinct[i];
            if (letters[i].Length > width)
            {
                // In sorted order, the longest stem is shared with a neighbour.
                int stem = Math.Max(SharedStem(letters, i, i - 1), SharedStem(letters, i, i + 1));
                string first = Shorten(letters[i], stem, width);
                text = first;
                while (!taken.Add(text))
                {
                    repeats[first] = repeats.GetValueOrDefault(first, 1) + 1;
                    string number = string.Create(CultureInfo.InvariantCulture, $" #{repeats[first]}");
                    text = Shorten(letters[i], stem, Math.Max(Dots.Length + 1, width - number.Length)) + number;
                }
            }

            shortened[distinct[i]] = text;
        }

        return [.. labels.Select(label => shortened[label])];
    }

    private static string[] Letters(string text)
    {
        var letters = new List<string>();
        TextElementEnumerator elements = StringInfo.GetTextElementEnumerator(text);
        while (elements.MoveNext())
        {
            letters.Add(elements.GetTextElement());
        }

        return [.. letters];
    }

    private static int SharedStem(string[][] letters, int i, int other) =>
        other < 0 || other >= letters.Length ? 0 : letters[i].AsSpan().CommonPrefixLength(letters[other]);

    private static string Shorten(string[] letters, int stem, int width)
    {
        if (stem < width / 2 || width < LeastWidth)
        {
            return Cut(letters, width);
        }

        int head = WordEnd(letters, width / 4);
        int room = width - head - Dots.Length;

        // The rest starts at the word that differs, or at an earlier one if all from there fits.
        int start = Math.Min(stem, letters.Length - 1);
        int earliest = Math.Max(head, Math.Min(letters.Length - room, start - (room - Dots.Length - 1)));
        int word = -1;
        for (int at = start; at >= earliest && (word < 0 || letters.Length - at <= room); at--)
        {
            word = IsBreak(letters[at - 1]) && !IsBreak(letters[at]) ? at : word;
        }

        start = word >= 0 ? word : Math.Min(start, letters.Length - room);
        return string.Concat(letters.AsSpan(0, head)) + Dots + Cut(letters.AsSpan(start), room);
    }

    private static string Cut(ReadOnlySpan<string> letters, int width) =>
        letters.Length <= width
            ? string.Concat(letters)
            : string.Concat(letters[..WordEnd(letters, width - Dots.Length)]) + Dots;

    /// <summary>How many letters to keep: up to the end of a word, unless that gives up over a quarter.</summary>
    private static int WordEnd(ReadOnlySpan<string> letters, int most)
    {
        for (int end = most; end > 0 && end >= most - Math.Max(most / 4, Math.Min(4, most - 3)); end--)
        {
            if (IsBreak(letters[end]) && !IsBreak(letters[end - 1]))
            {
                return end;
            }
        }

        return most;
    }

    private static bool IsBreak(string letter) => letter is " " or "_" or "." or "," or "-" or "/" or ":";
}
