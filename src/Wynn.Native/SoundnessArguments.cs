using Wynn.OptimalScaling;

namespace Wynn.Native;

/// <summary>The arguments that decide how a fit with optimal scaling is smoothed, examined and mended.</summary>
internal sealed class SoundnessArguments
{
    public static readonly (string Text, MissingRule Rule)[] MissingRules =
    [
        ("auto", MissingRule.Auto),
        ("category", MissingRule.Category),
        ("mean", MissingRule.Mean),
        ("multiple", MissingRule.Multiple),
        ("average", MissingRule.Average),
        ("passive", MissingRule.Passive),
        ("listwise", MissingRule.Listwise),
    ];

    private readonly Argument? smoothByColumn;
    private readonly Argument? defaultLevels;
    private readonly Argument? labels;
    private readonly Argument? labelCodes;
    private readonly bool leavesLevelsOpen;

    /// <summary>To be made before anything reads "levels".</summary>
    /// <param name="mends">Whether what the caller leaves out is left to the fit.</param>
    public SoundnessArguments(Arguments arguments, int columns, bool mends)
    {
        Missing = ReadMissing(arguments, mends ? MissingRule.Auto : MissingRule.Category);
        leavesLevelsOpen = mends && !arguments.Has("levels");
        defaultLevels = arguments.PerColumn("default_levels", columns);
        labels = arguments.PerColumn("labels", columns);
        labelCodes = arguments.PerColumn("label_codes", columns);
        if (arguments.PerColumn("smooth", columns) is not { } smooth)
        {
            return;
        }

        ChoosesSmooth = smooth.IsText && smooth.AsChoice([("auto", true)]);
        Smooth = !smooth.IsText && smooth.Count == 1 ? smooth[0].AsNumber() : null;
        smoothByColumn = smooth.Count > 1 ? smooth : null;
    }

    public MissingRule Missing { get; }

    public double? Smooth { get; }

    public bool ChoosesSmooth { get; }

    public static MissingRule ReadMissing(Arguments arguments, MissingRule fallback) =>
        arguments.Optional("missing")?.AsChoice(MissingRules) ?? fallback;

    public VariableOptions Complete(VariableOptions options, int column) =>
        options with
        {
            Smooth = smoothByColumn?[column].AsNumber(),
            HasDefaultLevel = defaultLevels?[column].AsFlag() ?? leavesLevelsOpen,
            Labels = ReadLabels(column),
        };

    private Dictionary<double, string>? ReadLabels(int column)
    {
        if (labels?[column] is not { Count: > 0 } given)
        {
            return null;
        }

        string[] texts = given.AsTexts();
        double[] codes = labelCodes?[column].AsEach(code => code.AsNumber()) ?? [];
        InputException.ThrowUnless(
            codes.Length == 0 || codes.Length == texts.Length,
            $"label_codes has {codes.Length} codes for the {texts.Length} labels of column {column + 1}; give one each"
        );
        Dictionary<double, string> byCode = [];
        for (int k = 0; k < texts.Length; k++)
        {
            byCode[codes.Length == 0 ? k + 1 : codes[k]] = texts[k];
        }

        return byCode;
    }
}
