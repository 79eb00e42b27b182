using System.Buffers;

namespace Wynn.Data;

/// <summary>The numbers and words that surveys use for "no answer".</summary>
internal static class MissingCodes
{
    private static readonly HashSet<string> Labels =
    [
        "dk",
        "na",
        "nan",
        "dkna",
        "dkref",
        "ref",
        "rf",
        "nr",
        "iap",
        "nap",
        "niu",
        "null",
        "unknown",
        "blank",
        "skip",
        "skipped",
        "nsnc",
        "nsnr",
        "nsp",
        "ka",
    ];

    // Looked for anywhere in a label that is stripped to its letters.
    private static readonly SearchValues<string> Phrases = SearchValues.Create(
        [
            "dontknow",
            "donotknow",
            "doesntknow",
            "doesnotknow",
            "refused",
            "refusal",
            "declined",
            "noanswer",
            "notanswered",
            "noresponse",
            "nonresponse",
            "notapplicable",
            "inapplicable",
            "doesnotapply",
            "notasked",
            "prefernot",
            "rathernot",
            "cantsay",
            "cannotsay",
            "cantchoose",
            "noopinion",
            "notsure",
            "notstated",
            "notascertained",
            "missing",
            "weißnicht",
            "weissnicht",
            "keineangabe",
            "nesaitpas",
            "nosabe",
            "nocontesta",
        ],
        StringComparison.Ordinal
    );

    public static bool LooksMissing(string label)
    {
        string letters = string.Concat(label.Where(char.IsLetter).Select(char.ToLowerInvariant));
        return Labels.Contains(letters) || letters.AsSpan().ContainsAny(Phrases);
    }

    /// <summary>7, 8 or 9; 77, 888, 97, 998, 9999 and their like; the same below zero; and -1 to -6.</summary>
    public static bool LooksMissing(double code)
    {
        if (!double.IsInteger(code) || Math.Abs(code) > 1e10)
        {
            return false;
        }

        long size = (long)Math.Abs(code);
        for (long ones = 1; ones <= size; ones = (10 * ones) + 1)
        {
            bool endsInNines = ones > 1 && size >= (9 * ones) - 3 && size <= 9 * ones;
            if (endsInNines || size == 7 * ones || size == 8 * ones || size == 9 * ones)
            {
                return true;
            }
        }

        return code is < 0 and > -7;
    }
}
