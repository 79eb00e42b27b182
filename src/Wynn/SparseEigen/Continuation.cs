using System.Numerics;
using Wynn.Iteration;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.SparseEigen;

/// <summary>Moves U through ever sharper penalties, which choose its zeros, and then refits the other entries without any.</summary>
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

    public void RunStage(Penalty stage, double[] strengths, int[]? exemptCounts = null)
    {
        map.Penalize(stage, strengths, exemptCounts);
        Run(StageTolerance);
    }

    /// <param name="floor">Entries within the last penalty's quadratic part are its way of saying zero.</param>
    public void Finish(double floor)
    {
        // The refit can bring further entries below the threshold.
        for (
            bool first = true;
            ZeroSmallEntries(first ? Math.Max(floor, options.Threshold) : options.Threshold) || first;
            first = false
        )
        {
            if (!map.TryFixSupport(vectors))
            {
                throw new InputException(
                    $"no orthonormal vectors have the zeros that result; lower thres (now {options.Threshold}), or ask for more non-zeros"
                );
            }

            Run(FinalTolerance);
        }

        Signs.Apply(vectors);
    }

    private bool ZeroSmallEntries(double threshold)
    {
        bool changed = false;
        foreach (ref T entry in vectors.Span)
        {
            if (entry != T.Zero && Scalar.Magnitude(entry) <= threshold)
            {
                (entry, changed) = (T.Zero, true);
            }
        }

        return changed;
    }

    private void Run(double tolerance)
    {
        IterationHistory history = FixedPointDriver.Run(
            map,
            vectors.Reals,
            Accelerator.Auto,
            tolerance,
            options.MaxEvaluations,
            job
        );
        (Evaluations, Converged) = (Evaluations + history.Trace.Count, Converged && history.Converged);
    }
}
