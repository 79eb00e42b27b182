using System.Numerics.Tensors;
using Wynn.Iteration;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>How the paper's majorization is run.</summary>
public sealed record MajorizationOptions
{
    /// <summary>The number of factors.</summary>
    public int Rank { get; init; } = 2;

    /// <summary>The tighter it is, the fewer iterations follow.</summary>
    public BoundKind Bound { get; init; }

    /// <summary>Fits a positive semidefinite matrix to symmetric data and weights.</summary>
    public bool IsSymmetric { get; init; }

    /// <summary>It stops when the loss falls by less than this.</summary>
    public double Tolerance { get; init; } = 1e-6;

    /// <summary>The most iterations.</summary>
    public int MaxIterations { get; init; } = 1000;
}

/// <summary>The fitted matrix, its weighted sum of squared residuals, and the bound that was used.</summary>
public sealed record MajorizationResult(Matrix Fitted, double Loss, RankOneBound Bound, IterationHistory History);

/// <summary>
/// Weighted low-rank approximation as in De Leeuw (2017). <see cref="WeightedLowRank"/> reaches the same minimum much
/// sooner.
/// <code>
/// minimise  sum w_ij (x_ij - z_ij)^2  over Z of rank p
///
/// X, W, Z  n x m  the data, their weights and the fit
/// u, v     n, m   a bound on the weights: c_ij = u_i v_j >= w_ij
///
/// 1. Find the bound (RankOneBound; section 3 for the optimal one), and start at the unweighted fit.
/// 2. G = sqrt(C) * (Z + (W / C) * (X - Z)), cell by cell (DenseProblem.GetTarget; sections 2 and 2.1).
/// 3. Z = (the nearest matrix of rank p to G) / sqrt(C) (TruncationMap; section 2.4).
/// 4. Repeat 2 and 3 until the loss settles. The rate is the spectral radius of their derivative (MapDerivative).
/// </code>
/// </summary>
public static class Majorization
{
    /// <summary>Runs the paper's iteration, without acceleration.</summary>
    public static MajorizationResult Fit(
        WeightedMatrix data,
        MajorizationOptions? options = null,
        Execution? execution = null
    )
    {
        using var arena = new Arena();
        using Job job = Job.Start(execution);
        DenseProblem problem = Prepare(data, options ??= new(), arena);
        var bound = RankOneBound.Find(problem, options.Bound, job);
        var map = new TruncationMap(problem, bound, options.Rank, arena, job);
        var fitted = new Matrix(data.Rows, data.Columns);
        map.Start(fitted.Data);
        IterationHistory history = FixedPointDriver.Run(
            map,
            fitted.Data,
            Accelerator.None,
            options.Tolerance,
            options.MaxIterations,
            job
        );
        return new MajorizationResult(fitted, history.Trace[^1].Loss, bound, history);
    }

    /// <summary>The optimal bound for a column-major matrix of weights.</summary>
    public static RankOneBound FindBound(
        ReadOnlyMemory<double> weights,
        int rows,
        int columns,
        Execution? execution = null
    )
    {
        // The weights stand in for the data too, which a NaN among them would mark missing.
        InputException.ThrowUnless(
            !weights.Span.Contains(double.NaN),
            $"{Named.Weights} has a missing value; give finite weights of 0 or more"
        );
        using var arena = new Arena();
        using Job job = Job.Start(execution);
        return RankOneBound.Find(
            new DenseProblem(new WeightedMatrix(weights, rows, columns, weights), isSymmetric: false, arena),
            BoundKind.Optimal,
            job
        );
    }

    /// <summary>
    /// The spectral radius of the derivative of the iteration at a fit: the factor by which its error finally falls per
    /// step.
    /// </summary>
    public static (double Rate, bool Converged) ConvergenceRate(
        WeightedMatrix data,
        MajorizationOptions options,
        ReadOnlySpan<double> fitted,
        IReadOnlyList<double> rowBound,
        IReadOnlyList<double> columnBound,
        Execution? execution = null
    )
    {
        ArgumentNullException.ThrowIfNull(rowBound);
        ArgumentNullException.ThrowIfNull(columnBound);
        using var arena = new Arena();
        using Job job = Job.Start(execution);
        DenseProblem problem = Prepare(data, options, arena);
        InputException.ThrowUnless(
            fitted.Length == data.Entries.Length
                && TensorPrimitives.IsFiniteAll(fitted)
                && (rowBound.Count, columnBound.Count) == (data.Rows, data.Columns)
                && rowBound.Concat(columnBound).All(bound => bound > 0 && double.IsFinite(bound)),
            "fitted, u and v do not belong to these data; pass those of the fit"
        );
        var solver = new HermitianEigensolver<double>(
            new MapDerivative(problem, fitted, [.. rowBound], [.. columnBound], options.Rank, arena, job),
            1,
            arena,
            job
        );
        bool converged = solver.Solve(1e-7);
        return (Math.Max(solver.Values[0], 0), converged);
    }

    private static DenseProblem Prepare(WeightedMatrix data, MajorizationOptions options, Arena arena)
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(options);
        InputException.ThrowUnless(
            options.MaxIterations >= 1,
            $"{Named.MaxIterations} is {options.MaxIterations}; give at least 1"
        );
        LowRankOptions.ValidateRank(Named.Rank, options.Rank, data);
        FixedPointDriver.Validate(options.Tolerance, options.MaxIterations);
        return new DenseProblem(data, options.IsSymmetric, arena);
    }
}
