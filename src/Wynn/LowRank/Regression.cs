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

    private static void Accumulate(ReadOnlySpan<Cell> cells, Panel factors, Panel system, Span<double> rightSide)
    {
        Prefetch(cells, factors);
        for (int first = 0; first < system.Rows; first += Vectors.Lanes)
        {
            for (int lane = 0; lane <= first; lane += 2 * Vectors.Lanes)
            {
                AddTile(cells, factors, first, lane, Math.Min(lane + Vectors.Lanes, first), system, rightSide);
            }
        }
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

    // Four rows by two groups of lanes of the normal equations, and the right side of those rows, kept in registers.
    private static void AddTile(
        ReadOnlySpan<Cell> cells,
        Panel factors,
        nint first,
        nint lane,
        nint nextLane,
        Panel system,
        Span<double> rightSide
    )
    {
        Vector256<double> s0 = default;
        Vector256<double> s1 = default;
        Vector256<double> s2 = default;
        Vector256<double> s3 = default;
        Vector256<double> t0 = default;
        Vector256<double> t1 = default;
        Vector256<double> t2 = default;
        Vector256<double> t3 = default;
        Vector256<double> right = default;
        double* data = factors.Data;
        nint width = factors.Width;
        foreach (ref readonly Cell cell in cells)
        {
            double* row = data + (cell.Index * width);
            double* own = row + first;
            Vector256<double> weight = Vector256.Create(cell.Weight);
            Vector256<double> low = weight * Vector256.Load(row + lane);
            Vector256<double> high = weight * Vector256.Load(row + nextLane);
            Vector256<double> factor = Vector256.Create(own[0]);
            s0 = Vector256.MultiplyAddEstimate(factor, low, s0);
            t0 = Vector256.MultiplyAddEstimate(factor, high, t0);
            factor = Vector256.Create(own[1]);
            s1 = Vector256.MultiplyAddEstimate(factor, low, s1);
            t1 = Vector256.MultiplyAddEstimate(factor, high, t1);
            factor = Vector256.Create(own[2]);
            s2 = Vector256.MultiplyAddEstimate(factor, low, s2);
            t2 = Vector256.MultiplyAddEstimate(factor, high, t2);
            factor = Vector256.Create(own[3]);
            s3 = Vector256.MultiplyAddEstimate(factor, low, s3);
            t3 = Vector256.MultiplyAddEstimate(factor, high, t3);
            right = Vector256.MultiplyAddEstimate(Vector256.Create(cell.Value), high, right);
        }

        ReadOnlySpan<Vector256<double>> sums = [s0, t0, s1, t1, s2, t2, s3, t3];
        for (int k = 0; k < Math.Min(Vectors.Lanes, system.Rows - first); k++)
        {
            sums[2 * k].CopyTo(system[(int)first + k][(int)lane..]);
            sums[(2 * k) + 1].CopyTo(system[(int)first + k][(int)nextLane..]);
        }

        // The last tile of these rows has nextLane = first, and so leaves the right sum here.
        right.CopyTo(rightSide[(int)first..]);
    }
}
