using System.Numerics;
using Wynn.OptimalScaling;
using Wynn.OptimalScaling.Counting;

namespace Wynn.Labels;

/// <summary>Decides what the labels of a column stand for: places in a given order, numbers, or categories.</summary>
internal sealed class LabelEncoder
{
    private readonly LabelColumn column;
    private readonly LabelOptions options;
    private readonly int[] present;
    private readonly string[] labels;

    private LabelEncoder(LabelColumn column, LabelOptions options)
    {
        this.column = column;
        this.options = options;
        present = column.Present();
        labels = [.. present.Select(k => column.Labels[k])];
    }

    private bool NeedsDistances => options.Use is LabelUse.Spaced or LabelUse.Numbers;

    public static LabelCoding Encode(LabelColumn column, LabelOptions options) =>
        new LabelEncoder(column, options).Encode();

    private LabelCoding Encode()
    {
        if (options.IsBlock && column.IsDeclared)
        {
            return AsCategories(Declared());
        }

        if (GivenOrder.For(column, labels, options) is { } order)
        {
            return new LabelCoding(CodesOf(order.Places(labels)), Level.Ordinal)
            {
                Labels = order.Labels,
                FollowsOrder = true,
            };
        }

        var reading = NumberReading.Of(labels);
        if (reading.Notation != Notation.None && AreMeantAsNumbers(reading))
        {
            return AsNumbers(reading);
        }

        LabelDoubts.RequireOneField(column, labels, options.IsAlone);
        string? doubt = reading.Notation == Notation.None ? reading.Doubt ?? LabelDoubts.WhyText(labels) : null;
        return options.Use == LabelUse.Numbers
            ? throw column.Error(
                doubt ?? $"has the text {LabelText.Quoted(LabelDoubts.Words(labels))}; give numbers only"
            )
            : AsText(doubt);
    }

    private bool AreMeantAsNumbers(NumberReading reading) =>
        options.Use switch
        {
            LabelUse.Numbers => true,
            LabelUse.Term => !column.IsDeclared && reading.Notation != Notation.Captioned && !labels.Any(IsPadded),
            LabelUse.Nominal when reading.Notation is Notation.Point or Notation.Comma => false,
            _ => !OverridesNumbers(reading),
        };

    private static bool IsPadded(string label) => LabelText.Trim(label) is ['0', >= '0' and <= '9', ..];

    // Only an order that someone plainly chose overrides that of the numbers.
    private bool OverridesNumbers(NumberReading reading)
    {
        bool IsSortedBy(Func<double, double, bool> follows) =>
            reading.Numbers.Zip(reading.Numbers.Skip(1), follows).All(holds => holds);
        bool isChosen = column.Kind switch
        {
            LabelKind.Ordered => !IsSortedBy((first, second) => first <= second),
            LabelKind.Factor => reading.Notation == Notation.Captioned && IsSortedBy((first, second) => first > second),
            _ => false,
        };
        return isChosen && !LabelText.IsAlphabetical(labels);
    }

    private LabelCoding AsNumbers(NumberReading reading)
    {
        // Only now can a code be recognised in "-9,0".
        double[] numbers = [.. reading.Numbers.Select(number => column.Missing.Contains(number) ? double.NaN : number)];
        Level level = ImpliedLevel.Of(column.Kind, numbers);
        string[] clashing = Clashing(numbers);
        bool areTooLong = labels.Where((label, k) => NumberText.IsTooLong(label, numbers[k])).Any();
        bool areMany = labels.Length > ImpliedLevel.MostOrdinalValues;
        bool areMeasures =
            NeedsDistances || (options.Use is LabelUse.Inferred or LabelUse.Term && level == Level.Numeric && areMany);
        if ((clashing.Length > 0 || areTooLong) && !areMeasures)
        {
            return areTooLong ? AsLongCodes(numbers, level) : AsClashingCodes(numbers, clashing, areMany);
        }

        bool keepsLabels =
            (reading.Notation == Notation.Captioned && options.Use != LabelUse.Numbers)
            || (options.IsBlock && labels.Length <= ColumnTally.MostValues);
        int[] kept = keepsLabels ? [.. ByNumber(numbers).DistinctBy(k => numbers[k])] : [];
        bool warns = clashing.Length > 0 && !options.IsBlock && (areTooLong || !NeedsDistances);
        return new LabelCoding(CodesOf(numbers), level)
        {
            Labels = keepsLabels ? [.. kept.Select(k => labels[k])] : null,
            Values = keepsLabels ? [.. kept.Select(k => numbers[k])] : null,
            Notation = reading.Notation,
            Warnings = warns ? [column.About(LabelDoubts.Merged(clashing))] : [],
        };
    }

    // Different labels with the same number, such as "042" and "0042".
    private string[] Clashing(double[] numbers)
    {
        Dictionary<double, string> first = [];
        foreach (int k in Enumerable.Range(0, labels.Length).Where(k => !double.IsNaN(numbers[k])))
        {
            if (
                !first.TryAdd(numbers[k], labels[k])
                && LabelText.Plain(first[numbers[k]]) != LabelText.Plain(labels[k])
            )
            {
                return [.. new[] { first[numbers[k]], labels[k] }.Order(LabelText.CodePointOrder)];
            }
        }

        return [];
    }

    private IEnumerable<int> ByNumber(double[] numbers) =>
        Enumerable
            .Range(0, labels.Length)
            .Where(k => !double.IsNaN(numbers[k]))
            .OrderBy(k => numbers[k])
            .ThenBy(k => BigInteger.TryParse(LabelText.Plain(labels[k]), out BigInteger exact) ? exact : 0)
            .ThenBy(k => labels[k], LabelText.CodePointOrder);

    // Spaces around a number never part it from its like.
    private LabelCoding InOrderOfNumbers(double[] numbers, Level level)
    {
        string[] kept = [.. ByNumber(numbers).Select(k => LabelText.Plain(labels[k])).Distinct()];
        return new LabelCoding(CodesOf(PlacesIn(kept, labels.Select(LabelText.Plain))), level) { Labels = kept };
    }

    private LabelCoding AsLongCodes(double[] numbers, Level level) =>
        InOrderOfNumbers(numbers, level == Level.Numeric ? Level.Ordinal : level);

    private LabelCoding AsClashingCodes(double[] numbers, string[] clashing, bool areMany)
    {
        bool hasOrder = column.Kind == LabelKind.Ordered || (areMany && options.Use != LabelUse.Inferred);
        string doubt = column.About(LabelDoubts.KeptApart(clashing));
        return InOrderOfNumbers(numbers, ImpliedLevel.Of(column.Kind, null)) with
        {
            Order = hasOrder ? LabelOrder.Given : LabelOrder.None,
            Doubt = doubt,
            Warnings = options.IsBlock || options.Use == LabelUse.Nominal ? [] : [doubt],
        };
    }

    private LabelCoding AsText(string? doubt)
    {
        bool keepsGaps = options.Use == LabelUse.Spaced && column.Kind is LabelKind.Factor or LabelKind.Ordered;
        LabelCoding coding = AsCategories(
            keepsGaps ? Declared()
            : column.IsDeclared ? [.. labels.Distinct()]
            : [.. labels.Distinct().Order(LabelText.CodePointOrder)]
        );
        if (options.IsBlock)
        {
            return coding;
        }

        bool isChosen =
            column.Kind == LabelKind.Ordered || (column.Kind == LabelKind.Factor && !LabelText.IsAlphabetical(labels));
        return coding with
        {
            // Two labels fit the same in either order.
            Order =
                isChosen || labels.Distinct().Count() <= 2 ? LabelOrder.Given
                : column.Kind == LabelKind.Factor ? LabelOrder.Alphabetical
                : LabelOrder.None,
            HasArbitrarySign = !isChosen && LabelText.IsAlphabetical(coding.Labels!),
            Doubt = doubt is null ? null : column.About(doubt),
            Warnings = [.. LabelDoubts.Warnings(column, labels, doubt, options.Use).Select(column.About)],
        };
    }

    private string[] Declared() => [.. column.Labels.Where(label => !column.Missing.Contains(label)).Distinct()];

    private LabelCoding AsCategories(string[] kept) =>
        new(CodesOf(PlacesIn(kept, labels)), ImpliedLevel.Of(column.Kind, null)) { Labels = kept };

    private static double[] PlacesIn(string[] kept, IEnumerable<string> labels)
    {
        Dictionary<string, double> places = kept.Index().ToDictionary(entry => entry.Item, entry => entry.Index + 1.0);
        return [.. labels.Select(label => places.GetValueOrDefault(label, double.NaN))];
    }

    private double[] CodesOf(double[] ofPresent)
    {
        double[] codes = [.. Enumerable.Repeat(double.NaN, column.Labels.Length)];
        for (int k = 0; k < present.Length; k++)
        {
            codes[present[k]] = ofPresent[k];
        }

        return codes;
    }
}
