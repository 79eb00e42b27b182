using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Wynn.LinearAlgebra;

namespace Wynn.SparseEigen;

/// <summary>Four vectors side by side, so that a stored cell meets all of them in one read and one operation.</summary>
internal static class Lanes
{
    public static Span<Vector256<double>> Of(Panel panel) => MemoryMarshal.Cast<double, Vector256<double>>(panel.Span);

    /// <summary>Takes up to four columns, from the one given.</summary>
    public static void Pack(Block<double> columns, int first, Span<Vector256<double>> lanes)
    {
        Span<double> entries = MemoryMarshal.Cast<Vector256<double>, double>(lanes);
        for (int lane = 0; lane < Vectors.Lanes; lane++)
        {
            for (int i = 0; i < columns.Rows; i++)
            {
                entries[(i * Vectors.Lanes) + lane] = first + lane < columns.Columns ? columns[i, first + lane] : 0;
            }
        }
    }

    public static void Unpack(ReadOnlySpan<Vector256<double>> lanes, int first, Block<double> columns)
    {
        ReadOnlySpan<double> entries = MemoryMarshal.Cast<Vector256<double>, double>(lanes);
        for (int lane = 0; lane < Math.Min(Vectors.Lanes, columns.Columns - first); lane++)
        {
            for (int i = 0; i < columns.Rows; i++)
            {
                columns[i, first + lane] = entries[(i * Vectors.Lanes) + lane];
            }
        }
    }

    /// <summary>The sum over cells of value times lanes[index].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Combine(
        ReadOnlySpan<int> indices,
        ReadOnlySpan<double> values,
        ReadOnlySpan<Vector256<double>> lanes
    )
    {
        Vector256<double> even = default;
        Vector256<double> odd = default;
        int cell = 0;
        for (; cell < indices.Length - 1; cell += 2)
        {
            even = Vector256.MultiplyAddEstimate(Vector256.Create(values[cell]), lanes[indices[cell]], even);
            odd = Vector256.MultiplyAddEstimate(Vector256.Create(values[cell + 1]), lanes[indices[cell + 1]], odd);
        }

        return cell < indices.Length ? even + odd + (values[cell] * lanes[indices[cell]]) : even + odd;
    }

    /// <summary>Adds value times the factor to lanes[index], for each cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Spread(
        ReadOnlySpan<int> indices,
        ReadOnlySpan<double> values,
        Vector256<double> factor,
        Span<Vector256<double>> lanes
    )
    {
        for (int cell = 0; cell < indices.Length; cell++)
        {
            ref Vector256<double> sum = ref lanes[indices[cell]];
            sum = Vector256.MultiplyAddEstimate(Vector256.Create(values[cell]), factor, sum);
        }
    }
}
