using CsCheck;
using Wynn.Data;
using Wynn.Nonresponse;
using static Wynn.Tests.Nonresponse.Samples;

namespace Wynn.Tests.Nonresponse;

public class FactorTests
{
    private static readonly string[] Names = ["a", "b", "c", "d"];

    public static TheoryData<ResponseModel> Models => [.. Enum.GetValues<ResponseModel>()];

    [Theory]
    [MemberData(nameof(Models))]
    public void NoCodingChangesAWeight(ResponseModel model) =>
        Gen.Select(Gen.Int[0, 9999], Gen.Int[2, 4])
            .ForAll(3, input =>
            {
                (int seed, int count) = input;
                double[] x = [.. Normals(150, seed).Select(value => Math.Round(2 * value))];
                double[] k =
                [
                    .. Normals(150, seed + 1).Select(value => 1 + Math.Min(Math.Floor(2 * Math.Abs(value)), count - 1)),
                ];
                double[] y = Thinned(
                    [.. Normals(150, seed + 2).Select((e, i) => e + x[i] + k[i] + (i % 2 * 9))],
                    x,
                    seed
                );
                double[][] dummies = [.. Enumerable.Range(1, count).Select(level => Indicator(k, level))];
                double[][] powers =
                [
                    .. Enumerable.Range(1, count - 1).Select(power => Each(150, i => Math.Pow(k[i], power))),
                ];
                SurveySample[] codings =
                [
                    new(y, Columns(k, x)) { Levels = [Names, []] },
                    new(y, Columns([.. k.Select(code => 5 - code)], x)) { Levels = [Names, []] },
                    new(y, Columns([.. dummies, x])),
                    new(y, Columns([.. dummies[1..], x])),
                    new(y, Columns([dummies[0], x, .. dummies[1..^1]])),
                    new(y, Columns([.. powers, x])),
                ];
                var options = new NonresponseOptions
                {
                    Model = model,
                    MaxGroups = 2,
                    Starts = 3,
                    Replicates = 2,
                };
                NonresponseResult[] results = [.. codings.Select(sample => NonresponseWeighting.Fit(sample, options))];
                Assert.All(results, result => Assert.Equal(results[0].Weights, result.Weights));
                Assert.All(results, result => Assert.Equal(results[0].MeanUncertainty, result.MeanUncertainty));
                Close(results[3].Balance.ToDense().Row(count - 2), results[0].Balance.ToDense().Row(count - 2), 1e-12);
            });

    [Fact]
    public void TwoLevelsLieTheSumOfTheirInverseSharesApart()
    {
        double[][] x = Gaussian(60, 12, 1).ToColumnArrays();
        double[] k = Each(60, i => i < 6 ? 1
            : i < 24 ? 2
            : 3);
        double[] y = Each(60, i => i % 2 == 0 ? double.NaN : i % 7);
        double Distance(int i, int j) =>
            x.Sum(column => Math.Pow(column[i] - column[j], 2) / (Variance(column) * 59 / 60))
            + (k[i] == k[j] ? 0 : (60 / Indicator(k, k[i]).Sum()) + (60 / Indicator(k, k[j]).Sum()));
        var sample = new SurveySample(y, Columns([Indicator(k, 2), Indicator(k, 3), .. x])) { Groups = new("g", y) };
        Assert.Equal(
            Each(60, unit => y[Enumerable.Range(0, 60).Where(i => i % 2 == 1).MinBy(i => Distance(unit, i))]),
            NonresponseWeighting.Fit(sample, new() { Model = ResponseModel.Groups }).Groups
        );
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void ALevelWithoutRespondentsIsNamed(ResponseModel model)
    {
        double[] k = Each(90, i => 1 + (i / 30));
        double[] x = Normals(90, 1);
        double[] y = Each(90, i => k[i] == 1 || i % 4 == 0 ? double.NaN : x[i] + Math.Sin(i));
        NonresponseResult Fit(SurveySample sample) =>
            NonresponseWeighting.Fit(sample, new() { Model = model, GroupCount = 1 });
        NonresponseResult declared = Fit(
            new(y, Columns(x, k))
            {
                Levels =
                [
                    [],
                    Names,
                ],
            }
        );
        WarnsOnce("no respondent in level 'a' of 'x2' (separation)", declared);
        WarnsOnce("these 30 unit(s)", declared);
        WarnsOnce("the level of 'x2' to 'x3' in row 1 ", Fit(new(y, Columns(x, Indicator(k, 2), Indicator(k, 3)))));
        WarnsOnce("level 1 of 'x2'", Fit(new(y, Columns(x, Indicator(k, 1)))));
    }

    [Fact]
    public void ALevelWithoutRespondentsIsImputedByTheOthersMeanEffect()
    {
        // The levels hold 20, 30 and 10 units, and the first has none of the values 1 and 5: it gets (30 + 50) / 40.
        double[] k = Each(60, i => i < 20 ? 1
            : i < 50 ? 2
            : 3);
        double Level(int i) =>
            k[i] == 1 ? 2
            : k[i] == 2 ? 1
            : 5;
        double[] y = Each(60, i => k[i] == 1 || i % 5 == 0 ? double.NaN : Level(i));
        var sample = new SurveySample(y, Columns(k)) { Levels = [Names] };
        Close(
            Logistic(WithIntercept(Each(60, Level)), y),
            NonresponseWeighting.Fit(sample, new() { GroupCount = 1 }).Propensities,
            1e-7
        );
    }

    [Fact]
    public void NumbersThatSeparateGiveAWarning()
    {
        double[] x = Each(40, i => i);
        var sample = new SurveySample(Each(40, i => i < 10 ? double.NaN : i), Columns(x));
        Assert.Contains(
            "no respondent resembles 10 nonrespondent(s)",
            NonresponseWeighting.Fit(sample, ByAuxiliaries).Warnings[0],
            StringComparison.Ordinal
        );
    }

    // Response that is lowest in the middle level cannot be linear in a variable that rises with the level.
    [Theory]
    [InlineData(100, 30, 80, "worsen the balance of level 'c' of 'x1'")]
    [InlineData(90, 20, 90, "do not restore the balance of level 'b' of 'x1'")]
    [InlineData(90, 80, 90, null)]
    [InlineData(90, 70, 50, null)]
    public void WeightsThatMissTheBalanceGiveAWarning(int first, int second, int third, string? warning)
    {
        int[] answers = [first, second, third];
        double[] k = Each(300, i => 1 + (i / 100));
        var sample = new SurveySample(
            Each(300, i => i % 100 < answers[i / 100] ? (10 * k[i]) + (i % 5) : double.NaN),
            Columns(k)
        )
        {
            Levels = [Names[..3]],
        };
        NonresponseResult result = NonresponseWeighting.Fit(sample, new() { GroupCount = 1 });
        Assert.Equal(warning is null ? 0 : 1, result.Warnings.Count);
        Assert.All(result.Warnings, text => Assert.Contains(warning!, text, StringComparison.Ordinal));
        Assert.Empty(NonresponseWeighting.Fit(sample, ByAuxiliaries).Warnings);

        Table levels = Columns(Indicator(k, 1), Indicator(k, 2), Indicator(k, 3));
        SurveySample calibrated = sample with { Calibration = new(levels, Each(3, _ => 100)) };
        Assert.Empty(NonresponseWeighting.Fit(calibrated, new() { GroupCount = 1 }).Warnings);
    }

    // Half of the rows have z = 1 and the weight 2 (1 + shift), the others -1 and 2 (1 - shift), and every other row
    // responds. The difference is then shift, and its noise sqrt((1 + 2 shift^2) / rows).
    [Theory]
    [InlineData(96, 0.19, false, false)]
    [InlineData(96, 0.22, false, true)]
    [InlineData(96, 0.22, true, false)]
    [InlineData(96, 0.26, true, true)]
    [InlineData(4000, 0.09, false, false)]
    [InlineData(4000, 0.11, false, true)]
    public void ADifferenceMustExceedItsNoise(int rows, double shift, bool asFactor, bool warns)
    {
        double[] z = Each(rows, i => (i < rows / 2 ? 1 : -1) + (asFactor ? 0 : 1e-9 * i));
        double[] y = Each(rows, i => i % 2 == 0 ? 1 : double.NaN);
        using var arena = new Wynn.Runtime.Arena();
        var balance = new Balance(
            new Units(new(y, Columns(z)), arena),
            Each(rows, i => i % 2 == 0 ? 2 * (1 + (shift * z[i])) : 0)
        );
        Assert.Equal(warns, balance.Warning() is not null);
    }

    [Fact]
    public void BadFactorsAreRefused()
    {
        double[] y = Normals(200, 1);
        Refused("levels has 2 entries", new(y, Columns(y)) { Levels = [Names, Names] });
        Refused("nearly every unit", new(y, Columns(y)) { Levels = [Names] });
        foreach (double code in new[] { 0, 1.5, 5 })
        {
            Refused($"is {code} in row 1", new(y, Columns(Each(200, _ => code))) { Levels = [Names] });
        }
    }
}
