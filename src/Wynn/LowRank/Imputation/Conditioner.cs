using System.Numerics.Tensors;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>
/// Regresses a sample's missing entries M on its observed ones O, given the precision matrix P. For a centred sample,
/// z_M = -P_MM^-1 P_MO z_O, with covariance P_MM^-1. This is one thread's room for that.
/// </summary>
internal sealed unsafe class Conditioner
{
    private readonly Panel precision;
    private readonly Panel room;
    private readonly Panel inverseRoom;
    private readonly Panel vectors;
    private Panel block;
    private bool isFactored;

    /// <param name="mostMissing">The most entries that a sample will lack.</param>
    public Conditioner(Panel precision, int mostMissing, Arena arena)
    {
        this.precision = precision;
        room = Panel.Allocate(arena, mostMissing, mostMissing);
        inverseRoom = Panel.Allocate(arena, mostMissing, mostMissing);
        vectors = Panel.Allocate(arena, 6, precision.Rows);
    }

    /// <summary>The last sample less the mean, with its missing entries regressed.</summary>
    public Span<double> Centred => vectors[0];

    /// <summary>Takes P_MM for the samples that follow: factored, or as it is for an iterative solution.</summary>
    public void Prepare(ReadOnlySpan<int> missing, bool factors)
    {
        block = new Panel(room.Data, missing.Length, Panel.WidthFor(missing.Length));
        for (int a = 0; a < missing.Length; a++)
        {
            double* from = precision.Data + ((nint)missing[a] * precision.Width);
            double* to = block.Data + ((nint)a * block.Width);
            for (int b = 0, end = factors ? a + 1 : missing.Length; b < end; b++)
            {
                to[b] = from[missing[b]];
            }
        }

        isFactored = factors;
        if (factors)
        {
            SmallCholesky.Factor(block, tolerance: 1e-14);
        }
    }

    /// <summary>Sets <see cref="Centred"/>.</summary>
    /// <param name="tolerance">Of an iterative solution, relative to its right side.</param>
    public void Regress(
        ReadOnlySpan<double> sample,
        ReadOnlySpan<double> mean,
        ReadOnlySpan<int> missing,
        double tolerance
    )
    {
        Span<double> centred = Centred;
        Span<double> solution = vectors[1][..missing.Length];
        sample.CopyTo(centred);
        Vectors.AddScaled(-1, mean, centred);
        foreach (int j in missing)
        {
            centred[j] = 0;
        }

        for (int a = 0; a < missing.Length; a++)
        {
            solution[a] = -Vectors.Dot(centred, precision[missing[a]]);
        }

        if (isFactored)
        {
            SmallCholesky.Solve(block, solution);
        }
        else
        {
            SolveByConjugateGradients(solution, tolerance);
        }

        for (int a = 0; a < missing.Length; a++)
        {
            centred[missing[a]] = solution[a];
        }
    }

    /// <summary>log det P_MM. Unfactored, the diagonal stands for it.</summary>
    public double LogDeterminant()
    {
        double sum = 0;
        double product = 1;
        for (int a = 0; a < block.Rows; a++)
        {
            // A logarithm costs as much as the rest of a small regression, so it is taken of many factors at once.
            product *= block[a, a];
            if (a % 16 == 15 || a == block.Rows - 1)
            {
                sum += Math.Log(product);
                product = 1;
            }
        }

        return isFactored ? -2 * sum : sum;
    }

    /// <summary>Adds count times P_MM^-1 to a lower triangle. Unfactored, diag(1 / P_jj) stands for it.</summary>
    public void AddCovariance(ReadOnlySpan<int> missing, int count, Panel sums)
    {
        if (!isFactored)
        {
            foreach (int j in missing)
            {
                sums[j, j] += count / precision[j, j];
            }

            return;
        }

        // Row a is column a of L^-1, from its diagonal on; P_MM^-1 = L^-T L^-1.
        var inverse = new Panel(inverseRoom.Data, block.Rows, block.Width);
        int size = missing.Length;
        for (int a = 0; a < size; a++)
        {
            Span<double> column = inverse[a];
            column[a] = block[a, a];
            for (int b = a + 1; b < size; b++)
            {
                column[b] = -Vectors.Dot(column[a..b], block[b][a..]) * block[b, b];
            }

            Span<double> target = sums[missing[a]];
            for (int b = 0; b <= a; b++)
            {
                target[missing[b]] += count * Vectors.Dot(column[a..size], inverse[b][a..]);
            }
        }
    }

    /// <summary>
    /// The sum of squared errors in predicting each observed entry of the last sample from the other observed ones. The
    /// error is (P z)_j / (P_jj - P_jM P_MM^-1 P_Mj).
    /// </summary>
    /// <param name="whitened">Room for L^-1 P_M, a row for each missing entry.</param>
    public double LeaveOneOut(ReadOnlySpan<int> missing, Panel whitened)
    {
        Span<double> explained = vectors[2];
        explained.Clear();
        for (int a = 0; a < missing.Length; a++)
        {
            Span<double> row = whitened[a];
            precision[missing[a]].CopyTo(row);
            for (int b = 0; b < a; b++)
            {
                Vectors.AddScaled(-block[a, b], whitened[b], row);
            }

            Vectors.Scale(block[a, a], row, row);
            TensorPrimitives.MultiplyAdd<double>(row, row, explained, explained);
        }

        double squares = 0;
        for (int j = 0, next = 0; j < precision.Rows; j++)
        {
            if (next < missing.Length && missing[next] == j)
            {
                next++;
                continue;
            }

            double left = Math.Max(precision[j, j] - explained[j], 1e-14 * precision[j, j]);
            double error = Vectors.Dot(Centred, precision[j]) / left;
            squares += error * error;
        }

        return squares;
    }

    // Overwrites the right side. The diagonal preconditions.
    private void SolveByConjugateGradients(Span<double> solution, double tolerance)
    {
        int size = solution.Length;
        Span<double> residual = vectors[2][..size];
        Span<double> direction = vectors[3][..size];
        Span<double> product = vectors[4][..size];
        Span<double> scaled = vectors[5][..size];
        solution.CopyTo(residual);
        solution.Clear();
        direction.Clear();
        double goal = 0;
        double previous = 1;
        for (int step = 0; step < 4 * size; step++)
        {
            for (int a = 0; a < size; a++)
            {
                scaled[a] = residual[a] / block[a, a];
            }

            double left = Vectors.Dot(residual, scaled);
            goal = step == 0 ? tolerance * tolerance * left : goal;
            if (!(left > goal))
            {
                return;
            }

            Vectors.Scale(left / previous, direction, direction);
            Vectors.AddScaled(1, scaled, direction);
            for (int a = 0; a < size; a++)
            {
                product[a] = Vectors.Dot(direction, block[a]);
            }

            double length = left / Vectors.Dot(direction, product);
            Vectors.AddScaled(length, direction, solution);
            Vectors.AddScaled(-length, product, residual);
            previous = left;
        }
    }
}
