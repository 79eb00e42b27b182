namespace Wynn.Labels;

/// <summary>The codes and labels that the user says mean missing. Blank labels always do.</summary>
internal sealed class NaValues
{
    private readonly HashSet<string> texts;
    private readonly HashSet<double> numbers;

    public NaValues(IEnumerable<string> labels, IEnumerable<double> codes)
    {
        texts = [.. labels.Select(LabelText.Plain)];

        // R turns the 99 of c(99, "Refused") into text.
        numbers = [.. codes, .. texts.Where(IsPrintedNumber).Select(NumberText.Plain)];
        numbers.Remove(double.NaN);
    }

    public static NaValues None { get; } = new([], []);

    public IEnumerable<string> Texts => texts;

    /// <summary>"9 - Refused" is missing if 9 is, or if "Refused" is.</summary>
    public bool Contains(string label)
    {
        if (LabelText.IsBlank(label) || (texts.Count == 0 && numbers.Count == 0))
        {
            return LabelText.IsBlank(label);
        }

        double leading = NumberText.Captioned(label, out string caption, out bool isMarked);
        bool isCaptioned = !double.IsNaN(leading) && (isMarked || !char.IsLower(caption[0]));
        return texts.Contains(LabelText.Plain(label))
            || numbers.Contains(NumberText.Plain(label))
            || (isCaptioned && (numbers.Contains(leading) || texts.Contains(caption)));
    }

    public bool Contains(double number) => numbers.Contains(number);

    private static bool IsPrintedNumber(string text) => NumberText.Print(NumberText.Plain(text)) == text;
}
