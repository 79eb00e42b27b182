using System.Numerics;
using Wynn.Iteration;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.SparseEigen;

/// <summary>
/// Moves U through ever sharper penalties, which choose its zeros, and then refits the other entries without any.
/// </summary>
internal sealed class Continuation<T>(SparseMap<T> map, Block<T> vectors, SparseEigenOptions options, Job job)
    where T : unmanaged, INumberBase<T>
{
    // Relative to the weighted variance. A stage only has to lead to the next.
    private const double StageTolerance = 1e-4,
        FinalTolerance = 1e-10;

    public int Evaluations { get; private set; }

    public bool Converged { get; private set; } = true;

    public int[] NonZeros =>
        [
            .. Enumerable
                .Range(0, vectors.Columns)
                .Select(j => vectors.Rows - vectors.Column(j).ToArray().Count(T.IsZero)),
        ];

    /// <param name="strengths">Those of the columns, by stage.</param>
    /// <param name="exemptCounts">If given, this many of each column's largest entries go unpenalised.</param>
    public void Run(Func<int, double[]> strengths, int[]? exemptCounts = null)
    {
        for (int stage = 0; stage < Penalty.Stages.Length; stage++)
        {
            map.Penalize(Penalty.Stages[stage], strengths(stage), exemptCounts);
            Iterate(StageTolerance);
        }

        // Entries within the last penalty's quadratic part are its way of saying zero.
        Finish(Penalty.Stages[^1].Epsilon);
    }

    /// <summary>Makes the entries up to the floor, or the threshold, zero, and refits the others.</summary>
    public void Finish(double floor) =>
        InputException.ThrowUnless(
            TryFinish(floor),
            $"no orthonormal vectors have the zeros that result; lower {Named.Threshold} (now {options.Threshold}), "
                + "or ask for more non-zeros"
        );

    public bool TryFinish(double floor)
    {
        // The refit can bring further entries below the threshold.
        ZeroSmallEntries(Math.Max(floor, options.Threshold));
        do
        {
            if (!map.TryFixSupport(vectors))
            {
                return false;
            }

            Iterate(FinalTolerance);
        } while (ZeroSmallEntries(options.Threshold));

        Signs.Apply(vectors);
        return true;
    }

    private bool ZeroSmallEntries(double threshold)
    {
        bool changed = false;
        foreach (ref T entry in vectors.Span)
        {
            if (entry != T.Zero && Scalar.Magnitude(entry) <= threshold)
            {
                entry = T.Zero;
                changed = true;
            }
        }

        return changed;
    }

    private void Iterate(double tolerance)
    {
        IterationHistory history = FixedPointDriver.Run(
            map,
            vectors.Reals,
            Accelerator.Auto,
            tolerance,
            options.MaxEvaluations,
            job
        );
        Evaluations += history.Trace.Count;
        Converged &= history.Converged;
    }
}
