using CsCheck;
using Wynn.Iteration;
using Wynn.OptimalScaling;

namespace Wynn.Tests;

/// <summary>What must hold of any fit, over random data and every mix of options.</summary>
public class InvariantTests
{
    private static readonly Gen<VariableOptions> Variables = Gen.Select(
        Gen.Enum<Level>(),
        Gen.Int[-5, 3],
        Gen.Int[0, 3],
        Gen.Int[0, 5],
        (level, degree, knots, copies) =>
            new VariableOptions
            {
                Level = level,
                Degree = level == Level.Numeric || degree < 1 ? null : degree,
                KnotCount = knots,
                Copies = copies == 0 ? 2 : null,
            }
    );

    private static readonly Gen<(Dense Data, NonlinearPcaOptions Options)> Problems = Gen.Select(
        Variables.Array[5, 9],
        Gen.Int[1, 3],
        Gen.Enum<MissingRule>(),
        Gen.Int[0, 7],
        Gen.Enum<Method>(),
        Gen.Int[0, 99999],
        (variables, dimensions, missing, ties, method, seed) =>
            (
                Surveys.Items(
                    80 + (seed % 90),
                    variables.Length,
                    2 + (seed % 9),
                    seed,
                    missing: seed % 3 == 0 ? 0 : 0.04
                ),
                new NonlinearPcaOptions
                {
                    Variables = variables,
                    Dimensions = dimensions,
                    Missing = missing,
                    Ties = ties < 3 && dimensions == 1 ? (TieRule)ties : default,
                    Method = method,
                }
            )
    );

    [Theory]
    [InlineData(Accelerator.Auto, 600)]
    [InlineData(Accelerator.None, 100)]
    [InlineData(Accelerator.VectorEpsilon, 100)]
    public void TheResultIsAFeasiblePcaOfItsOwnTransformations(Accelerator accelerator, int cases) =>
        Problems.ForAll(cases, problem =>
        {
            (Dense data, NonlinearPcaOptions options) = problem;
            NonlinearPcaResult fit = NonlinearPca.Fit(
                data.ToTable(),
                options with
                {
                    Accelerator = accelerator,
                    MaxEvaluations = accelerator == Accelerator.Auto ? 10_000 : 300,
                }
            );
            Assert.True(
                fit.History.Converged || accelerator != Accelerator.Auto,
                $"unconverged after {fit.History.Trace.Count}"
            );
            double slack = accelerator == Accelerator.Auto ? 0 : 1e-9;
            Assert.All(fit.History.Trace.Zip(fit.History.Trace.Skip(1)), pair =>
                Assert.InRange(pair.Second.Loss, 0, pair.First.Loss + slack)
            );

            // Vector epsilon has no safeguard, so its last extrapolation can be a little worse than the plain iterate.
            double allowance = accelerator == Accelerator.VectorEpsilon ? 1e-6 * fit.History.Trace[^1].Loss : 0;
            Assert.InRange(
                options.Method == Method.Principals ? fit.Loss : fit.MeetLoss,
                0,
                fit.History.Trace[^1].Loss + allowance + 1e-6
            );
            for (int j = 0; j < data.ColumnCount; j++)
            {
                double[] values =
                [
                    .. fit.Variables[j]
                        .Quantifications.ToDense()
                        .Column(0)
                        .Where((_, k) => !double.IsNaN(fit.Variables[j].Categories[k])),
                ];
                Assert.True(
                    options.Variable(j).Level != Level.Ordinal
                        || values.Zip(values.Skip(1)).All(pair => pair.First <= pair.Second + 1e-9)
                );
            }

            data = data.Rows(
                Enumerable
                    .Range(0, data.RowCount)
                    .Where(i => options.Missing != MissingRule.Listwise || data.Row(i).All(double.IsFinite))
            );
            (Dense z, Dense x) = fit.Model.Apply(data);
            int n = data.RowCount;
            Close(Enumerable.Repeat(1.0, x.ColumnCount), x.ColumnNorms(2) / Math.Sqrt(n), 1e-8);
            Close(x.TransposeThisAndMultiply(z) / n, fit.Loadings.ToDense(), 1e-8);
            if (options.Missing != MissingRule.Passive)
            {
                Close(new double[x.ColumnCount], x.ColumnSums() / n, 1e-8);
                Close(Dense.Build.DenseIdentity(options.Dimensions), z.TransposeThisAndMultiply(z) / n, 1e-8);
                Close(Eigenvalues(x.TransposeThisAndMultiply(x) / n)[..options.Dimensions], fit.Eigenvalues, 1e-8);
                Close(Math.Pow((x - (z * fit.Loadings.ToDense().Transpose())).FrobeniusNorm(), 2), fit.Loss, 1e-6);
            }
        });

    [Fact]
    public void IntegerWeightsEqualRepeatedRows() => Problems.ForAll(80, problem =>
        {
            (Dense data, NonlinearPcaOptions options) = problem;

            // A fixed number of plain steps, so that rounding cannot choose between local optima.
            options = options with { Accelerator = Accelerator.None, Method = Method.Principals, MaxEvaluations = 5 };
            double[] weights = [.. Enumerable.Range(0, data.RowCount).Select(i => i % 4 * 1.0)];
            Dense repeated = data.Rows(weights.SelectMany((weight, i) => Enumerable.Repeat(i, (int)weight)));
            NonlinearPcaResult weighted = NonlinearPca.Fit(data.ToTable(), options with { Weights = weights }),
                expanded = NonlinearPca.Fit(repeated.ToTable(), options);
            Close(expanded.Loss, weighted.Loss, 1e-5);
            Close(
                expanded.Model.Apply(repeated, true).Scores.PointwiseAbs(),
                weighted.Model.Apply(repeated, true).Scores.PointwiseAbs(),
                1e-5
            );
        });

    [Fact]
    public void AStoredModelGivesEachRowAloneItsTrainingScore() => Problems.ForAll(40, problem =>
        {
            NonlinearPcaModel model = NonlinearPca.Fit(problem.Data.ToTable(), problem.Options).Model,
                restored = NonlinearPcaModel.FromArray(model.ToArray());
            Dense scores = model.Apply(problem.Data, true).Scores;
            for (int i = 0; i < scores.RowCount; i += 7)
            {
                Close(scores.Rows([i]), restored.Apply(problem.Data.Rows([i]), true).Scores, 1e-12);
            }
        });

    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 1)]
    [InlineData(false, 3)]
    public void TheThreadCountDoesNotChangeABit(bool usesBurtMatrix, int starts)
    {
        Data.Table data = Surveys.Items(20_000, 25, 5, seed: 2, missing: 0.01).ToTable();
        NonlinearPcaOptions options = new()
        {
            UsesBurtMatrix = usesBurtMatrix,
            Starts = starts,
            MaxEvaluations = 6,
        };
        Assert.Equal(
            NonlinearPca.Fit(data, options, new() { Threads = 1 }).Model.ToArray(),
            NonlinearPca.Fit(data, options, new() { Threads = 3 }).Model.ToArray()
        );
    }

    [Fact]
    public void SeveralStartsKeepTheBestAndFollowTheSeed()
    {
        Data.Table data = Surveys.Items(40, 20, 8, seed: 1, signal: 0).ToTable();
        NonlinearPcaResult Fit(int starts, long seed) =>
            NonlinearPca.Fit(data, Surveys.All(Level.Nominal) with { Starts = starts, Seed = seed });
        NonlinearPcaResult several = Fit(12, 1);
        Close(Fit(1, 1).Loss, several.StartLosses[0], 1e-8);
        Close(several.StartLosses.Min(), several.Loss, 1e-8);
        Assert.Equal(several.StartLosses, Fit(12, 1).StartLosses);
        Assert.NotEqual(several.StartLosses, Fit(12, 2).StartLosses);
    }

    [Theory]
    [InlineData(true, Accelerator.Auto)]
    [InlineData(false, Accelerator.Auto)]
    [InlineData(false, Accelerator.VectorEpsilon)]
    public void TheLoopAllocatesNothing(bool usesBurtMatrix, Accelerator accelerator)
    {
        Data.Table data = Surveys.Items(100, 50, 10, seed: 3, signal: 0).ToTable();
        long Allocated(int evaluations)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            NonlinearPca.Fit(
                data,
                new()
                {
                    UsesBurtMatrix = usesBurtMatrix,
                    Accelerator = accelerator,
                    MaxEvaluations = evaluations,
                    Tolerance = 0,
                },
                new() { Threads = 1 }
            );
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The trace is sized before the loop, at 32 bytes an entry. A collection in mid-run can inflate a count.
        long Least(int evaluations) => Enumerable.Range(0, 5).Min(_ => Allocated(evaluations));
        Assert.InRange(Least(25) - Least(5), 0, 20 * 32);
    }
}
