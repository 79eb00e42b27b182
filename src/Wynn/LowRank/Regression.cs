using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Wynn.LinearAlgebra;

namespace Wynn.LowRank;

/// <summary>
/// The weighted ridge regression of one row's or column's observed cells on the other side's factors.
/// The factors are laid out as <see cref="FactorShape"/> says, and a system is lanes x width.
/// </summary>
internal static unsafe class Regression
{
    // With fewer cells than the rank, a ridge of this share of the mean diagonal picks the shortest solution.
    private const double ThinRidge = 1e-11;

    // Otherwise a diagonal entry only gets this share of itself, which no rescaling of the factors turns into a bias.
    private const double GuardRidge = 1e-13;

    private const int CachedNumbers = 100_000;

    /// <summary>
    /// a = (B'WB + ridge)^-1 B'W (x - t means). Leaves the Cholesky factor in the first Rank rows of the system.
    /// </summary>
    public static void SolveRow(
        ReadOnlySpan<Cell> cells,
        double root,
        Panel columnFactors,
        FactorShape shape,
        Panel system,
        Span<double> coefficients
    )
    {
        // The equation of the mean's lane holds B'W means.
        Accumulate(cells, columnFactors, system, coefficients);
        if (shape.HasMeans)
        {
            Vectors.AddScaled(-root, system[shape.Rank], coefficients[..shape.Rank]);
            coefficients[shape.Rank] = root;
        }

        Solve(system.Slice(0, shape.Rank), cells.Length, shape, coefficients);
    }

    /// <summary>(b, mean) = (A'WA + ridge)^-1 A'W x, with no ridge on the mean. Leaves the Cholesky factor.</summary>
    public static void SolveColumn(
        ReadOnlySpan<Cell> cells,
        Panel rowFactors,
        FactorShape shape,
        Panel system,
        Span<double> coefficients
    )
    {
        Accumulate(cells, rowFactors, system, coefficients);
        Solve(system, cells.Length, shape, coefficients);
    }

    /// <summary>The weighted sum of squared residuals. A pull, if given, gets the sum of w residual factors.</summary>
    public static double Residuals(
        ReadOnlySpan<Cell> cells,
        Panel factors,
        ReadOnlySpan<double> coefficients,
        Span<double> pull
    )
    {
        if (factors.Width <= 3 * Vectors.Lanes)
        {
            return NarrowResiduals(cells, factors, coefficients, pull);
        }

        double squares = 0;
        pull.Clear();
        foreach (ref readonly Cell cell in cells)
        {
            ReadOnlySpan<double> other = factors[cell.Index];
            double residual = cell.Value - Vectors.Dot(other, coefficients);
            squares += cell.Weight * residual * residual;
            Vectors.AddScaled(cell.Weight * residual, other, pull);
        }

        return squares;
    }

    /// <summary>
    /// Asks for the factors of a line's cells all at once, if the factors are too many for the cache. A loop with
    /// arithmetic in it waits for only a few at a time.
    /// </summary>
    public static void Prefetch(ReadOnlySpan<Cell> cells, Panel factors)
    {
        if (
            !Sse.IsSupported
            || factors.Span.Length < CachedNumbers
            || cells.Length * (long)factors.Width > CachedNumbers
        )
        {
            return;
        }

        foreach (ref readonly Cell cell in cells)
        {
            double* row = factors.Data + ((nint)cell.Index * factors.Width);
            for (int lane = 0; lane < factors.Width; lane += 2 * Vectors.Lanes)
            {
                Sse.Prefetch1(row + lane);
            }
        }
    }

    // Up to three registers hold the coefficients, and three the pull.
    private static double NarrowResiduals(
        ReadOnlySpan<Cell> cells,
        Panel factors,
        ReadOnlySpan<double> coefficients,
        Span<double> pull
    )
    {
        nint width = factors.Width;
        Vector256<double> first = Vector256.Create(coefficients);
        Vector256<double> second = width > 4 ? Vector256.Create(coefficients[4..]) : default;
        Vector256<double> third = width > 8 ? Vector256.Create(coefficients[8..]) : default;
        Vector256<double> firstPull = default;
        Vector256<double> secondPull = default;
        Vector256<double> thirdPull = default;
        double squares = 0;
        foreach (ref readonly Cell cell in cells)
        {
            double* row = factors.Data + (cell.Index * width);
            Vector256<double> low = Vector256.Load(row);
            Vector256<double> middle = width > 4 ? Vector256.Load(row + 4) : default;
            Vector256<double> high = width > 8 ? Vector256.Load(row + 8) : default;
            Vector256<double> terms = Vector256.MultiplyAddEstimate(middle, second, low * first);
            terms = Vector256.MultiplyAddEstimate(high, third, terms);
            double residual = cell.Value - Vector128.Sum(terms.GetLower() + terms.GetUpper());
            squares += cell.Weight * residual * residual;
            Vector256<double> force = Vector256.Create(cell.Weight * residual);
            firstPull = Vector256.MultiplyAddEstimate(force, low, firstPull);
            secondPull = Vector256.MultiplyAddEstimate(force, middle, secondPull);
            thirdPull = Vector256.MultiplyAddEstimate(force, high, thirdPull);
        }

        ReadOnlySpan<Vector256<double>> pulls = [firstPull, secondPull, thirdPull];
        MemoryMarshal.Cast<Vector256<double>, double>(pulls)[..pull.Length].CopyTo(pull);
        return squares;
    }

    private static void Accumulate(ReadOnlySpan<Cell> cells, Panel factors, Panel system, Span<double> rightSide)
    {
        Prefetch(cells, factors);
        NormalEquations.Form(cells, factors, system, rightSide);
    }

    private static void Solve(Panel system, int cells, FactorShape shape, Span<double> coefficients)
    {
        double trace = 0;
        for (int s = 0; s < shape.Rank; s++)
        {
            trace += system[s, s];
        }

        for (int s = 0; s < shape.Rank; s++)
        {
            double guard = cells < system.Rows ? ThinRidge * trace / shape.Rank : GuardRidge * system[s, s];
            system[s, s] += Math.Max(shape.Ridge, guard);
        }

        SmallCholesky.Factor(system, tolerance: 0);
        SmallCholesky.Solve(system, coefficients);
    }
}
