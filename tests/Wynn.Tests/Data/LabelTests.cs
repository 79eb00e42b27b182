using System.Globalization;
using CsCheck;
using Wynn.Labels;
using Wynn.OptimalScaling;

namespace Wynn.Tests;

public sealed class LabelTests
{
    private static readonly Gen<string> Label = Gen.OneOf(
        Gen.Int[-20, 2000].Select(number => $"{number}"),
        Gen.String[Gen.Char["012,.- \u00A0aAé\u0301([/'"], 0, 6]
    );

    private static readonly Gen<string[]> Labels = Label.Array[0, 8].Select(labels => labels.Distinct().ToArray());

    [Theory]
    [InlineData("1|\u00A02\t|\uFEFF+3|\u22124|.5|6.|7e1|\uFF18|\u0669", "1 2 3 -4 0.5 6 70 8 9")]
    [InlineData("1,5|2|-0,25|1.234,5", "1.5 2 -0.25 1234.5")]
    [InlineData("1,234|0,125", "1.234 0.125")]
    [InlineData("1,234|1,234,567|12,34,567|9", "1234 1234567 1234567 9")]
    [InlineData("1\u202F234|5'678.5", "1234 5678.5")]
    [InlineData("1.234|1.234.567", "1234 1234567")]
    [InlineData("1 - Not at all|2|3=Some|4. Much|[5] Very|-9: Refused|10 (best)", "1 2 3 4 5 -9 10")]
    [InlineData("1 Never|2 Often|3 Always", "1 2 3")]
    [InlineData("0|1|2 or more", "0 1 2")]
    public void NumbersAreReadInTheNotationThatFitsThemAll(string labels, string expected) =>
        Assert.Equal(expected, string.Join(' ', Encode(labels.Split('|'), LabelUse.Numbers).Codes));

    [Theory]
    [InlineData("1,234|987", "decimals or thousands")]
    [InlineData("1,2|3|2,4", "part two answers")]
    [InlineData("1,5|2.5|3", "more than one notation")]
    [InlineData("$5|$1,200.50", "carry a sign")]
    [InlineData("1|2|(1)|2-", "carry a sign")]
    [InlineData("2020-06-01|2020-06-02T10:00", "dates or times")]
    [InlineData("1|2|3|n/a", "'n/a' among its numbers")]
    [InlineData("2 weeks|3 days|1 year", "has the text")]
    [InlineData("1 Day|2 Weeks|6 Months", "has the text")]
    [InlineData("18-24|25-34|35 to 44", "has the text")]
    [InlineData("0x1A|1d2|nan|Infinity|3e", "has the text")]
    public void WhatOnlyLooksLikeNumbersIsNamed(string labels, string expected) =>
        Assert.Contains(
            expected,
            Assert.Throws<InputException>(() => Encode(labels.Split('|'), LabelUse.Numbers)).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("Très", "Tre\u0300s")]
    [InlineData("Việt", "VIE\u0302\u0323T")]
    [InlineData("Strongly agree", "strongly\u00A0 agree.")]
    [InlineData("Don't", "Don\u2019t\u200B")]
    [InlineData("Straße", "STRASSE")]
    [InlineData("ΌΧΙ ΊΣΩΣ", "όχι ίσως")]
    [InlineData("ガ", "\uFF76\uFF9E")]
    public void TwinsStayApartWithAWarning(string first, string second)
    {
        LabelCoding coding = Encode([first, second, "other"], LabelUse.Categories);
        Assert.Equal(3, coding.Codes.Distinct().Count());
        Assert.Contains("differ only by", Assert.Single(coding.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("None|Some|All")]
    [InlineData("NA|EU|AS|AF")]
    [InlineData("+|-")]
    [InlineData("ou|où|oui")]
    public void SoundLabelsGetNoWarning(string labels) =>
        Assert.Empty(Encode(labels.Split('|'), LabelUse.Categories).Warnings);

    [Fact]
    public void PrintedNumbersComeBackInEveryNotation()
    {
        NumberFormatInfo comma = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "." };
        Gen.Select(
                Gen.Int[-99_999_999, 99_999_999].Array[1, 6],
                Gen.Bool.Select(point => point ? NumberFormatInfo.InvariantInfo : comma)
            )
            .ForAll(300, sample =>
            {
                double[] numbers = [.. sample.Item1.Distinct().Select(cents => cents / 100.0), 1000.5];
                string[] labels = [.. numbers.Select(number => number.ToString("N2", sample.Item2))];
                Assert.Equal(numbers, Encode(labels, LabelUse.Numbers).Codes);
            });
    }

    [Fact]
    public void LabelsThatDifferAreDifferentCategoriesInAnyRowOrder() => Labels.ForAll(2000, labels =>
        {
            double[] codes = Encode(labels, LabelUse.Nominal).Codes;
            Assert.Equal(labels.Select(LabelText.IsBlank), codes.Select(double.IsNaN));
            Assert.Equal(codes.Reverse(), Encode([.. labels.Reverse()], LabelUse.Nominal).Codes);
            Assert.All(labels.Zip(codes).GroupBy(pair => pair.Second, pair => LabelText.Plain(pair.First)), group =>
                Assert.Single(group.Distinct())
            );
        });

    [Fact]
    public void EachLabelOfAFitIsMatchedToItsOwnCode() =>
        Gen.Select(Labels, Gen.Int[0, (int)LabelUse.Spaced].Select(use => (LabelUse)use))
            .ForAll(2000, sample =>
            {
                (string[] labels, LabelUse use) = sample;
                LabelCoding coding = Encode(labels, use);
                var fit = new LabelMatcher(coding.Labels, coding.Values, coding.Notation);
                Assert.Equal(coding.Codes, labels.Select(label => fit.Match(Text([label]), false)[0]));
            });

    [Theory]
    [InlineData("1|2|5", Level.Ordinal)]
    [InlineData("1|2.5", Level.Numeric)]
    [InlineData("1 - Low|2|3 - High", Level.Ordinal)]
    [InlineData("042|0042|7", Level.Nominal)]
    [InlineData("low|high", Level.Nominal)]
    public void LabelsImplyALevel(string labels, Level expected) =>
        Assert.Equal(expected, Encode(labels.Split('|'), LabelUse.Inferred).Level);

    private static LabelColumn Text(string[] labels) => new("x", labels, [], LabelKind.Text, NaValues.None);

    private static LabelCoding Encode(string[] labels, LabelUse use) =>
        LabelEncoder.Encode(Text(labels), new LabelOptions { Use = use });
}
