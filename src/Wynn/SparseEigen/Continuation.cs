using System.Numerics;
using Wynn.Iteration;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.SparseEigen;

/// <summary>
/// Moves U through ever sharper penalties, which choose its zeros, and then refits the other entries without any.
/// </summary>
internal sealed class Continuation<T>(
    Covariance<T> covariance,
    double[] weights,
    double[] eigenvalues,
    Block<T> vectors,
    SparseEigenOptions options,
    Arena arena,
    Job job
)
    where T : unmanaged, INumberBase<T>
{
    // Relative to the weighted variance. A stage only has to lead to the next.
    private const double StageTolerance = 1e-4;
    private const double FinalTolerance = 1e-10;

    private SparseMap<T>? map;

    public int Evaluations { get; private set; }

    public bool Converged { get; private set; } = true;

    public int[] NonZeros => [.. Enumerable.Range(0, vectors.Columns).Select(CountNonZeros)];

    private SparseMap<T> Map => map ??= new SparseMap<T>(covariance, weights, eigenvalues, arena, job);

    /// <param name="strengths">Those of the columns, by stage.</param>
    /// <param name="exemptCounts">If given, this many of each column's largest entries go unpenalised.</param>
    public void Run(Func<int, double[]> strengths, int[]? exemptCounts = null)
    {
        using var temporary = new Arena();
        var before = new Block<T>(temporary, vectors.Rows, vectors.Columns);
        Penalty penalty = default;
        for (int stage = 0; stage < Penalty.Stages.Length; stage++)
        {
            penalty = Penalty.Stages[stage];
            vectors.Span.CopyTo(before.Span);
            Map.Penalize(penalty, strengths(stage), exemptCounts);
            Iterate(StageTolerance);
            if (Converged && exemptCounts is null && AreZerosSettled(penalty, strengths(stage), before))
            {
                break;
            }
        }

        // Entries within the last penalty's quadratic part are its way of saying zero.
        Finish(penalty.Epsilon);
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
        ZeroSmallEntries(Math.Max(floor, options.Threshold));
        int[] used = UsedVariables();
        if (!(RepaysSubmatrix(used) ? TryRefitOn(used) : TryRefit()))
        {
            return false;
        }

        Signs.Apply(vectors);
        return true;
    }

    // Later stages only pull harder on an entry inside epsilon, and less on one far outside. So once every entry is
    // one or the other, and none is shrinking with epsilon, they would change no zero.
    private bool AreZerosSettled(Penalty penalty, double[] strengths, Block<T> before)
    {
        for (int j = 0; j < vectors.Columns; j++)
        {
            bool holdsSmallEntries = strengths[j] * penalty.Weight(0) > 4 * weights[j] * eigenvalues[0];
            for (int i = 0; i < vectors.Rows; i++)
            {
                double magnitude = Scalar.Magnitude(vectors[i, j]);
                bool isZero = holdsSmallEntries && magnitude < 0.5 * penalty.Epsilon;
                bool isFirm = magnitude > Math.Max(8 * penalty.Epsilon, 0.9 * Scalar.Magnitude(before[i, j]));
                if (!isZero && !isFirm)
                {
                    return false;
                }
            }
        }

        return true;
    }

    private int CountNonZeros(int column)
    {
        int count = 0;
        foreach (T entry in vectors.Column(column))
        {
            count += entry == T.Zero ? 0 : 1;
        }

        return count;
    }

    private int[] UsedVariables()
    {
        bool[] isUsed = new bool[vectors.Rows];
        for (int j = 0; j < vectors.Columns; j++)
        {
            for (int i = 0; i < isUsed.Length; i++)
            {
                isUsed[i] |= vectors[i, j] != T.Zero;
            }
        }

        return [.. Enumerable.Range(0, isUsed.Length).Where(i => isUsed[i])];
    }

    // Where S is not stored, its part must also be formed, which should cost no more than a few products.
    private bool RepaysSubmatrix(int[] used) =>
        used.Length <= 0.75 * vectors.Rows
        && used.Any(i => covariance.Variances[i] > 1e-100)
        && (
            covariance.Stored is not null
            || (double)used.Length * used.Length <= Math.Min(50.0 * vectors.Span.Length, 1e6)
        );

    private bool TryRefit()
    {
        // The refit can bring further entries below the threshold.
        do
        {
            if (!Map.TryFixSupport(vectors))
            {
                return false;
            }

            Iterate(FinalTolerance);
        } while (ZeroSmallEntries(options.Threshold));

        return true;
    }

    // The same refit, without the variables that are zero in every column.
    private bool TryRefitOn(int[] used)
    {
        using var temporary = new Arena();
        var matrix = new Block<T>(temporary, used.Length, used.Length);
        covariance.CopyPart(used, matrix);
        Covariance<T> part = DenseCovariance<T>.OfChecked(matrix, unit: 1, means: [], temporary, job);
        var rows = new Block<T>(temporary, used.Length, vectors.Columns);
        for (int k = 0; k < rows.Span.Length; k++)
        {
            rows.Span[k] = vectors[used[k % used.Length], k / used.Length];
        }

        double[] scaled = [.. eigenvalues.Select(value => value / part.Unit)];
        var refit = new Continuation<T>(part, weights, scaled, rows, options, temporary, job);
        bool succeeded = refit.TryRefit();
        for (int k = 0; k < rows.Span.Length; k++)
        {
            vectors[used[k % used.Length], k / used.Length] = rows.Span[k];
        }

        Evaluations += refit.Evaluations;
        Converged &= refit.Converged;
        return succeeded;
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
            Map,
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
