using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>
/// The EM algorithm for the mean and covariance of incomplete samples, with the eigenvalues shrunk at every step:
///   E  z_M = -P_MM^-1 P_MO z_O, and S = the covariance of the completed samples, plus the mean of the P_MM^-1;
///   M  S = V diag(l) V', g = shrink(l), and P = V diag(1 / g) V'.
/// The shrinkage is chosen anew as the imputations improve.
/// </summary>
internal sealed class CovarianceFit
{
    /// <summary>For the regressions that are solved iteratively.</summary>
    public const double SolveTolerance = 1e-4;

    // The imputations have settled when they move by less than this share of their own error.
    private const double RoughChange = 0.1;
    private const double FinalChange = 0.02;
    private const double LeastError = 1e-3;

    // The shrinkage is chosen again while a new choice lowers the error by this share.
    private const double LeastGainOfFullMove = 0.05;
    private const double LeastGainOfPartMove = 0.005;
    private const int MostRounds = 8;
    private const int MostRoughSteps = 30;

    // An extrapolation may raise the deviance by this much a cell, since the fixed point is not quite its minimum.
    private const double DevianceSlack = 1e-3;

    private readonly Samples samples;
    private readonly int mostEvaluations;
    private readonly Arena arena;
    private readonly Job job;
    private readonly Blas blas;
    private readonly Panel precision;
    private readonly Expectation expectation;
    private readonly Moments point;
    private readonly SquaredExtrapolation extrapolation;
    private Shrinkage shrinkage;

    private CovarianceFit(Samples samples, bool hasOwnLevels, int mostEvaluations, Arena arena, Job job)
    {
        this.samples = samples;
        this.mostEvaluations = mostEvaluations;
        this.arena = arena;
        this.job = job;
        blas = new Blas(arena, job);
        precision = Panel.Allocate(arena, samples.Length, samples.Length);
        expectation = new Expectation(samples, precision, arena, job);
        point = new Moments(samples.Length, arena);
        Image = new Moments(samples.Length, arena);
        extrapolation = new SquaredExtrapolation(point.Span.Length, arena);
        Basis = new Eigenbasis(samples.Length, hasOwnLevels, blas, arena);
        shrinkage = new Shrinkage([(ShrinkageSearch.Rule(samples, rank: 0, share: 0, ridge: 0.2), 1)]);
    }

    public Eigenbasis Basis { get; }

    /// <summary>The shrunken eigenvalues g.</summary>
    public double[] Variances => shrinkage.Apply(Basis.Values);

    /// <summary>The expected moments, from the last E step.</summary>
    public Moments Image { get; }

    /// <summary>The root mean square error on held-out entries.</summary>
    public double Error { get; private set; } = 1;

    public int Evaluations { get; private set; }

    public bool Converged { get; private set; }

    // The EM feeds a step's effect back through the missing entries. Where those are many, its steps are short, and a
    // full move to the rule that is best for one step overshoots.
    private double Stride => Math.Min(1, (1 - samples.MissingShare) / 0.68);

    public static CovarianceFit Run(Samples samples, bool hasOwnLevels, ImputationOptions options, Arena arena, Job job)
    {
        var fit = new CovarianceFit(samples, hasOwnLevels, options.MaxEvaluations, arena, job);
        fit.Start();
        fit.ChooseShrinkage(hasOwnLevels, options.Seed);
        fit.Converged = fit.Iterate(FinalChange, options.MaxEvaluations);
        return fit;
    }

    /// <summary>The E step from any axes.</summary>
    public ExpectationSums Expect(Eigenbasis basis)
    {
        basis.GetPrecision(shrinkage.Apply(basis.Values), precision);
        Image.Clear();
        ExpectationSums sums = expectation.Run(basis.Mean, Image.Products, SolveTolerance);
        Image.Add(samples, blas);
        return sums;
    }

    // Every missing entry begins as 0 with variance 1, as in a standardised column.
    private void Start()
    {
        point.Add(samples, blas);
        foreach (int i in samples.Incomplete.Span)
        {
            Cancellation.CheckAt(i);
            foreach (int j in samples.MissingOf(i))
            {
                point.Products[j, j]++;
            }
        }
    }

    private void ChooseShrinkage(bool hasOwnLevels, long seed)
    {
        var search = new ShrinkageSearch(samples, hasOwnLevels, precision, seed, arena, job);
        for (int round = 0; round < MostRounds; round++)
        {
            Iterate(RoughChange, Math.Min(Evaluations + MostRoughSteps, mostEvaluations));
            Shrinkage best = search.Run(this);
            double before = search.ErrorOf(shrinkage);
            shrinkage = shrinkage.Towards(best, Stride);
            Error = search.ErrorOf(shrinkage);
            double leastGain = Stride < 1 ? LeastGainOfPartMove : LeastGainOfFullMove;
            if (samples.MissingCount == 0 || Error < LeastError || Error > (1 - leastGain) * before)
            {
                return;
            }
        }
    }

    // Takes at least one step, and ends with the basis, the precision and the image all from the same one.
    private bool Iterate(double share, int limit)
    {
        double tolerance = share * Stride * Stride * Math.Max(Error, LeastError);
        bool hasSettled = Evaluate().Change == 0;
        while (!hasSettled && Evaluations < limit)
        {
            extrapolation.Begin(point.Span, Image.Span);
            (double plainChange, double plainDeviance) = Evaluate();
            if (Evaluations == limit)
            {
                break;
            }

            extrapolation.Extrapolate(point.Span, Image.Span);
            (double change, double deviance) = Evaluate();
            if (deviance <= plainDeviance + (DevianceSlack * samples.Count * samples.Length))
            {
                hasSettled = Math.Max(change, plainChange / 3) < tolerance;
                if (hasSettled || Evaluations == limit)
                {
                    break;
                }

                Image.Span.CopyTo(point.Span);
            }
            else
            {
                extrapolation.Retreat(point.Span);
            }

            Evaluate();
        }

        Image.Span.CopyTo(point.Span);
        return hasSettled;
    }

    // The deviance is -2 log likelihood of the observed entries, plus the penalty n sum of (1 - l / g) that a ridge
    // stands for, up to a constant: n sum of log g + sum of log det P_MM + the completed sum of z' P z + the penalty.
    private (double Change, double Deviance) Evaluate()
    {
        job.Report("iterating", Math.Min(Evaluations++, mostEvaluations), mostEvaluations);
        Basis.Set(point);
        ExpectationSums sums = Expect(Basis);
        double spectral = Basis.Values.Zip(Variances, (value, shrunk) => Math.Log(shrunk) - (value / shrunk)).Sum();
        double deviance = (samples.Count * spectral) + sums.LogDeterminants + Image.Distances(Basis.Mean, precision);
        return (Math.Sqrt(sums.SquaredChange / Math.Max(samples.MissingCount, 1)), deviance);
    }
}
