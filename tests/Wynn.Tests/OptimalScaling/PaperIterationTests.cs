using Wynn.Iteration;
using Wynn.OptimalScaling;

namespace Wynn.Tests;

/// <summary>"none" and "vepsilon" against the papers' algorithms on the whole table.</summary>
public class PaperIterationTests
{
    private static readonly Level[] Levels = [.. Enumerable.Range(0, 15).Select(j => (Level)(j % 3))];
    private static readonly Dense Data = Surveys.Items(70, Levels.Length, 6, seed: 5, signal: 0.4);

    private static NonlinearPcaOptions Options(Accelerator accelerator, Level[] levels) =>
        new()
        {
            Accelerator = accelerator,
            Variables = [.. levels.Select(level => new VariableOptions { Level = level })],
        };

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void PrincipalsFollowsThePaperIterateByIterate(bool usesBurtMatrix)
    {
        Dense x = PlainAls.Start(Data);
        for (int t = 1; t <= 12; t++)
        {
            x = PlainAls.PrincipalsStep(Data, Levels, x, 2);
            NonlinearPcaResult fit = NonlinearPca.Fit(
                Data.ToTable(),
                Options(Accelerator.None, Levels) with
                {
                    MaxEvaluations = t,
                    UsesBurtMatrix = usesBurtMatrix,
                }
            );
            Close(x.PointwiseAbs(), fit.Model.Apply(Data).Transformed.PointwiseAbs(), 1e-8);
            Close(PlainAls.Loss(x, 2), fit.Loss, 1e-8);
            Close(fit.Loss, fit.History.Trace[t - 1].Loss, 1e-9);
            Close(
                (PlainAls.PrincipalsStep(Data, Levels, x, 2) - x).FrobeniusNorm(),
                fit.History.Trace[t - 1].Step,
                1e-8
            );
        }
    }

    [Fact]
    public void BothStoppingRulesAreThePapers()
    {
        static Dense Inverse(Dense y) => y / Math.Pow(y.FrobeniusNorm(), 2);
        List<Dense> plain = [PlainAls.Start(Data)];
        do
        {
            plain.Add(PlainAls.PrincipalsStep(Data, Levels, plain[^1], 2));
        } while (Math.Abs(PlainAls.Loss(plain[^1], 2) - PlainAls.Loss(plain[^2], 2)) >= 1e-8);
        Assert.Equal(
            plain.Count - 1,
            NonlinearPca.Fit(Data.ToTable(), Options(Accelerator.None, Levels)).History.Trace.Count
        );

        Dense Extrapolated(int t) =>
            plain[t - 1] + Inverse(Inverse(plain[t - 2] - plain[t - 1]) + Inverse(plain[t] - plain[t - 1]));
        int stop = Enumerable
            .Range(3, plain.Count - 3)
            .First(t => Math.Pow((Extrapolated(t) - Extrapolated(t - 1)).FrobeniusNorm(), 2) < 1e-8);
        NonlinearPcaResult fit = NonlinearPca.Fit(Data.ToTable(), Options(Accelerator.VectorEpsilon, Levels));
        Assert.Equal(stop, fit.History.Trace.Count);
        Close(Extrapolated(stop).PointwiseAbs(), fit.Model.Apply(Data).Transformed.PointwiseAbs(), 1e-5);
    }

    [Fact]
    public void PrincalsFollowsThePaperIterateByIterate()
    {
        // Two categories beyond the first make two copies the whole basis, so the start needs no arbitrary direction.
        Dense data = Surveys.Items(70, 6, 3, seed: 8),
            x = PlainAls.Start(data);
        Level[] levels =
        [
            Level.MultipleNominal,
            Level.MultipleNominal,
            Level.Ordinal,
            Level.Nominal,
            Level.Numeric,
            Level.Ordinal,
        ];
        Dense[] projectors =
        [
            .. data.EnumerateColumns().Select(Surveys.Indicator).Select(g => g * g.PseudoInverse() - (1.0 / 70)),
        ];
        Dense Multiple(int j, Dense scores) => projectors[j] * scores;
        Dense Single(int j, DenseVector loadings) => x.Column(j).OuterProduct(loadings);
        Dense z = (
            projectors[0] + projectors[1] + (x.SubMatrix(0, 70, 2, 4) * x.SubMatrix(0, 70, 2, 4).Transpose() / 70)
        )
            .Svd()
            .U.SubMatrix(0, 70, 0, 2);
        Dense[] fitted =
        [
            .. levels.Select(
                (level, j) => j < 2 ? Multiple(j, z) : Single(j, z.TransposeThisAndMultiply(x.Column(j)) / 70)
            ),
        ];

        IReadOnlyList<TraceEntry> trace = NonlinearPca
            .Fit(
                data.ToTable(),
                Options(Accelerator.None, levels) with
                {
                    Method = Method.Princals,
                    Tolerance = 0,
                    MaxEvaluations = 8,
                }
            )
            .History.Trace;
        for (int t = 0; t <= 8; t++)
        {
            z = fitted.Aggregate((a, b) => a + b).QR().Q;
            double loss = 0;
            for (int j = 0; j < 6; j++)
            {
                DenseVector loadings = z.TransposeThisAndMultiply(x.Column(j)) / 70;
                loss += Math.Pow((z - (j < 2 ? Multiple(j, z) : Single(j, loadings))).FrobeniusNorm(), 2) / 12;
                x.SetColumn(j, PlainAls.Scale(data.Column(j), levels[j], z * loadings));
                fitted[j] = j < 2 ? Multiple(j, z) : Single(j, loadings);
            }

            Close(loss, t == 0 ? loss : trace[t - 1].Loss, 1e-10);
        }
    }

    [Fact]
    public void AutoNeedsUnderAQuarterOfThePlainEvaluationsOnNominalNoise()
    {
        int Count(Accelerator accelerator) =>
            Enumerable
                .Range(0, 10)
                .Select(seed => new Random(seed))
                .Sum(random =>
                    NonlinearPca
                        .Fit(
                            Dense.Build.Dense(60, 40, (_, _) => random.Next(10)).ToTable(),
                            Options(accelerator, [Level.Nominal])
                        )
                        .History.Trace.Count
                );
        Assert.InRange(Count(Accelerator.Auto), 1, Count(Accelerator.None) / 4);
    }
}
