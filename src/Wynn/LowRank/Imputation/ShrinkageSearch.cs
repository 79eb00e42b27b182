using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>
/// Weighs shrinkage rules by cross-validation: the axes come from some samples, and in each of the others the observed
/// entries are predicted from one another. An average of the good rules beats the best one, whose lead is partly luck.
/// </summary>
internal sealed class ShrinkageSearch
{
    private const int Folds = 5;

    // Holding out more than both of these would not change the choice.
    private const int EnoughSamples = 120;
    private const int EnoughCells = 4000;

    // A rule's weight is (least error / its error)^(Power + PowerPerCell cells) exp(-Doubt z^2), where z is its
    // paired difference from the best rule in standard errors. The constants were tuned on real tables.
    private const double Power = 6;
    private const double PowerPerCell = 0.005;
    private const double Doubt = 0.3;
    private const double NegligibleWeight = 0.01;

    private const int MostRank = 64;

    // With more missing entries than this, hiding a few more is cheaper than leaving out each observed one in turn.
    private const int MostForLeaveOneOut = 24;
    private const int MostHidden = 32;

    private readonly Samples samples;
    private readonly Blas blas;
    private readonly Job job;
    private readonly Fold[] folds;
    private readonly Moments rest;
    private readonly Panel precision;
    private readonly Panel whitened;
    private readonly Conditioner conditioner;

    /// <param name="fittedPrecision">The matrix by which the samples are imputed.</param>
    public ShrinkageSearch(Samples samples, bool hasOwnLevels, Panel fittedPrecision, long seed, Arena arena, Job job)
    {
        this.samples = samples;
        this.job = job;
        int length = samples.Length;
        blas = new Blas(arena, job);
        rest = new Moments(length, arena);
        precision = Panel.Allocate(arena, length, length);
        whitened = Panel.Allocate(arena, MostForLeaveOneOut, length);
        conditioner = new Conditioner(precision, length, arena);
        folds =
        [
            .. Deal(samples.Count, length, seed)
                .Select(chosen => samples.Select(chosen, arena))
                .Select(part => new Fold(
                    part,
                    new Expectation(part, fittedPrecision, arena, job),
                    new Moments(length, arena),
                    new Eigenbasis(length, hasOwnLevels, blas, arena)
                )),
        ];
    }

    // What the imputations learn from any one sample grows with the share that is missing, and with length / count.
    private int Refits =>
        samples.MissingShare * samples.Length / samples.Count < 0.01 ? 0
        : samples.MissingShare < 0.15 ? 1
        : 2;

    /// <summary>The ridge is in units of length / count, which is how the noise in the eigenvalues grows.</summary>
    public static ShrinkageRule Rule(Samples samples, int rank, double share, double ridge) =>
        new(rank, share, Math.Max(ridge * samples.Length / samples.Count, 1e-8));

    /// <param name="fit">Its last E step is where the folds start from. It is then used for theirs.</param>
    public Shrinkage Run(CovarianceFit fit)
    {
        foreach (Fold fold in folds)
        {
            SetAxesWithout(fold, fit.Image, fit.Basis.Mean);
        }

        // The other samples' imputations have learnt from the held-out ones, which flatters rules that shrink little.
        // Imputing them again from their own axes undoes most of that.
        foreach (Fold fold in folds)
        {
            for (int refit = 0; refit < Refits; refit++)
            {
                fit.Expect(fold.Basis);
                SetAxesWithout(fold, fit.Image, fold.Basis.Mean);
            }
        }

        ShrinkageRule[] rules = [.. Candidates(LikeliestRank())];
        Trial[] trials = [.. rules.Select(rule => Try(rule.Apply))];
        Trial best = trials.MinBy(trial => trial.Error)!;
        (ShrinkageRule Rule, double Weight)[] parts =
        [
            .. rules
                .Zip(trials, (rule, trial) => (Rule: rule, Weight: WeightOf(trial, best)))
                .Where(part => part.Weight > NegligibleWeight),
        ];
        double total = parts.Sum(part => part.Weight);
        return new Shrinkage([.. parts.Select(part => (part.Rule, part.Weight / total))]);
    }

    /// <summary>The root mean square error on the held-out entries, with the axes of the last run.</summary>
    public double ErrorOf(Shrinkage shrinkage) => Math.Sqrt(Try(shrinkage.Apply).Error);

    private static double WeightOf(Trial trial, Trial best)
    {
        if (trial.Error == best.Error)
        {
            return 1;
        }

        double[] differences = [.. trial.Squares.Zip(best.Squares, (own, least) => own - least)];
        double mean = differences.Average();
        double z = mean * differences.Length / Math.Sqrt(differences.Sum(value => (value - mean) * (value - mean)));
        return Math.Pow(best.Error / trial.Error, Power + (PowerPerCell * best.Cells)) * Math.Exp(-Doubt * z * z);
    }

    private static IEnumerable<int[]> Deal(int count, int length, long seed)
    {
        int wanted = Math.Min(count, Math.Max(EnoughSamples, EnoughCells / length));
        int[] order = [.. Enumerable.Range(0, count)];
        var random = new SplitMix(seed, stream: -1);
        for (int k = 0; k < wanted; k++)
        {
            int pick = k + random.Next(count - k);
            (order[k], order[pick]) = (order[pick], order[k]);
        }

        return order.Take(wanted).Chunk((count + Folds - 1) / Folds);
    }

    private void SetAxesWithout(Fold fold, Moments all, double[] mean)
    {
        fold.Moments.Clear();
        fold.Expectation.Run(mean, fold.Moments.Products, CovarianceFit.SolveTolerance);
        fold.Moments.Add(fold.Samples, blas);
        all.Span.CopyTo(rest.Span);
        Vectors.AddScaled(-1, fold.Moments.Span, rest.Span);
        rest.Count = all.Count - fold.Moments.Count;
        fold.Basis.Set(rest);
    }

    private IEnumerable<ShrinkageRule> Candidates(int likeliestRank)
    {
        yield return Rule(samples, rank: 0, share: 1, ridge: 0);
        foreach (double ridge in (double[])[0.001, 0.02, 0.1, 0.3, 1, 4])
        {
            yield return Rule(samples, rank: 0, share: 0, ridge);
        }

        int[] ranks = [1, likeliestRank / 2, likeliestRank];
        foreach (int rank in ranks.Distinct().Where(rank => rank >= 1 && rank < folds[0].Basis.Values.Length - 1))
        {
            yield return Rule(samples, rank, share: 1, ridge: 0);
            yield return Rule(samples, rank, share: 1, ridge: 0.3);
            yield return Rule(samples, rank, share: 0.6, ridge: 0.1);
        }
    }

    // The rank at which probabilistic PCA gives the held-out samples the highest likelihood.
    private int LikeliestRank()
    {
        double[] deviances = new double[Math.Min(MostRank + 1, folds[0].Basis.Values.Length)];
        foreach ((_, _, Moments held, Eigenbasis basis) in folds)
        {
            // The held-out sums of squares, about the others' mean: along an axis, and along those past the rank.
            held.Products.MirrorLowerTriangle();
            double Along(int s)
            {
                double squares = 0;
                ReadOnlySpan<double> axis = basis.Axis(s);
                for (int j = 0; j < held.Products.Rows; j++)
                {
                    squares += axis[j] * Vectors.Dot(axis, held.Products[j]);
                }

                double mean = Vectors.Dot(axis, basis.Mean);
                return squares + (mean * ((held.Count * mean) - (2 * Vectors.Dot(axis, held.Totals))));
            }

            double beyond = SquaresAbout(held, basis);
            double kept = 0;
            for (int rank = 0; rank < deviances.Length; rank++)
            {
                job.Checkpoint();
                double[] variances = Rule(samples, rank, share: 1, ridge: 0).Apply(basis.Values);
                double noise = variances[^1];
                deviances[rank] += kept + (held.Count * (variances.Length - rank) * Math.Log(noise)) + (beyond / noise);
                double along = Along(rank);
                double variance = Math.Max(basis.Values[rank], noise);
                kept += (held.Count * Math.Log(variance)) + (along / variance);
                beyond = Math.Max(beyond - along, 0);
            }
        }

        return Array.IndexOf(deviances, deviances.Min());
    }

    // The sum of squares along all the axes: the trace, less the part along the constant vector if that is no axis.
    private static double SquaresAbout(Moments held, Eigenbasis basis)
    {
        int length = held.Products.Rows;
        double squares =
            (held.Count * Vectors.Dot(basis.Mean, basis.Mean)) - (2 * Vectors.Dot(basis.Mean, held.Totals));
        for (int j = 0; j < length; j++)
        {
            squares += held.Products[j, j];
        }

        return squares - (basis.Values.Length < length ? TensorPrimitives.Sum<double>(held.Products.Span) / length : 0);
    }

    private Trial Try(Func<double[], double[]> shrink)
    {
        List<double> squares = [];
        int cells = 0;
        foreach ((Samples held, _, _, Eigenbasis basis) in folds)
        {
            job.Checkpoint();
            basis.GetPrecision(shrink(basis.Values), precision);
            for (int i = 0; i < held.Count; i++)
            {
                Cancellation.Check(precision.Span.Length);
                ReadOnlySpan<int> missing = held.MissingOf(i);
                (double part, int predicted) =
                    missing.Length <= MostForLeaveOneOut
                        ? LeaveOneOut(held.Values[i], basis.Mean, missing)
                        : HideAndPredict(held.Values[i], basis.Mean, missing, turn: i);
                squares.Add(part);
                cells += predicted;
            }
        }

        return new Trial(squares, cells);
    }

    private (double Squares, int Cells) LeaveOneOut(
        ReadOnlySpan<double> sample,
        double[] mean,
        ReadOnlySpan<int> missing
    )
    {
        conditioner.Prepare(missing, factors: true);
        conditioner.Regress(sample, mean, missing, tolerance: 0);
        return (conditioner.LeaveOneOut(missing, whitened), samples.Length - missing.Length);
    }

    // Hides about a sixth of the observed entries, evenly spaced from a place that moves on with each turn.
    private (double Squares, int Cells) HideAndPredict(
        ReadOnlySpan<double> sample,
        double[] mean,
        ReadOnlySpan<int> missing,
        int turn
    )
    {
        int observed = samples.Length - missing.Length;
        int spacing = Math.Max(Math.Min(6, observed), observed / MostHidden);
        List<int> hidden = [];
        List<int> lacking = [];
        for (int j = 0, next = 0; j < samples.Length; j++)
        {
            if (next < missing.Length && missing[next] == j)
            {
                lacking.Add(missing[next++]);
            }
            else if ((j - next + turn) % spacing == 0)
            {
                lacking.Add(j);
                hidden.Add(j);
            }
        }

        conditioner.Prepare(CollectionsMarshal.AsSpan(lacking), factors: lacking.Count <= 2 * MostForLeaveOneOut);
        conditioner.Regress(sample, mean, CollectionsMarshal.AsSpan(lacking), tolerance: 1e-3);
        double squares = 0;
        foreach (int j in hidden)
        {
            double error = sample[j] - mean[j] - conditioner.Centred[j];
            squares += error * error;
        }

        return (squares, hidden.Count);
    }

    /// <summary>The sum of squared errors in each held-out sample, and the number of cells predicted.</summary>
    private sealed record Trial(List<double> Squares, int Cells)
    {
        public double Error { get; } = Squares.Sum() / Cells;
    }

    /// <summary>Held-out samples with their moments, and the axes of all the others.</summary>
    private sealed record Fold(Samples Samples, Expectation Expectation, Moments Moments, Eigenbasis Basis);
}
