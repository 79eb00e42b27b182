using CsCheck;
using Wynn.Data;
using Wynn.OptimalScaling;
using Wynn.VariableSelection;

namespace Wynn.Tests;

public class SelectionTests
{
    private static readonly Gen<(int Seed, Criterion Criterion, int Dimensions)> Problems = Gen.Select(
        Gen.Int[0, 9999],
        Gen.Enum<Criterion>(),
        Gen.Int[1, 3]
    );

    [Fact]
    public void RankOneUpdatesTakeTheStepsOfTheDefinition() => Problems.ForAll(12, problem =>
        {
            Dense x = Gaussian(40, 7, problem.Seed) * Gaussian(7, 7, problem.Seed + 1),
                s = MathNet.Numerics.Statistics.Correlation.PearsonMatrix(x.ToColumnArrays());
            double Value(IEnumerable<int> subset)
            {
                Dense pick = Dense.Build.DenseOfColumnVectors(subset.Select(Dense.Build.DenseIdentity(7).Column));
                double[] values = Eigenvalues(s * pick * (pick.Transpose() * s * pick).Solve(pick.Transpose() * s))[
                    ..problem.Dimensions
                ];
                return problem.Criterion == Criterion.RV
                    ? Math.Sqrt(values.Sum(value => value * value)) / s.FrobeniusNorm()
                    : values.Sum() / 7;
            }

            foreach (Direction direction in (Direction[])[Direction.Backward, Direction.Forward])
            {
                IReadOnlyList<ModifiedPca> path = Select(
                    x,
                    new()
                    {
                        Dimensions = problem.Dimensions,
                        Criterion = problem.Criterion,
                        Levels = [Level.Numeric],
                        Direction = direction,
                    }
                );
                foreach ((ModifiedPca from, ModifiedPca to) in path.Zip(path.Skip(1)))
                {
                    IEnumerable<IEnumerable<int>> steps =
                        direction == Direction.Backward
                            ? from.Subset.Select(j => from.Subset.Except([j]))
                            : Enumerable.Range(0, 7).Except(from.Subset).Select(from.Subset.Append);
                    Close(steps.Max(Value), to.Value, 1e-8);
                }
            }
        });

    [Fact]
    public void TheAscentEndsAboveItsStart() => Problems.ForAll(9, problem =>
        {
            Dense x = (Gaussian(60, 6, problem.Seed) * Gaussian(6, 6, problem.Seed + 1)).Map(value =>
                Math.Clamp(Math.Round(value / 2), -2, 2)
            );
            var options = new SelectionOptions
            {
                Dimensions = problem.Dimensions,
                Criterion = problem.Criterion,
                Direction = Direction.Exhaustive,
            };
            foreach (
                (ModifiedPca early, ModifiedPca late) in Select(x, options with { Tolerance = 1e-2 })
                    .Zip(Select(x, options))
            )
            {
                Assert.InRange(late.Value, early.Value - 1e-9, 1);
            }
        });

    private static IReadOnlyList<ModifiedPca> Select(Dense x, SelectionOptions options) =>
        VariableSelector
            .Select(new Table([.. x.ToColumnArrays().Select((column, j) => new Column($"{j}", column))]), options)
            .Path;
}
