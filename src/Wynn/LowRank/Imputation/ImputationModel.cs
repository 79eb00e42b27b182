using System.Numerics.Tensors;
using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>
/// All that is needed to complete rows. For loadings V and shrinkage factors f, a standardised row z is completed so
/// that its missing entries equal those of its own shrunken reconstruction V diag(f) V' z. That is their regression on
/// the observed ones under the precision matrix I - V diag(f) V'.
/// </summary>
public sealed class ImputationModel
{
    // The stored form is described in docs/architecture.md. FromArray must go on accepting every released version.
    private const int FormatVersion = 1;
    private const int HeaderLength = 3;
    private const double SolveTolerance = 1e-10;

    private readonly double[] centre;
    private readonly double[] scales;
    private readonly double[] shrinkage;

    internal ImputationModel(double[] centre, double[] scales, Matrix loadings, double[] shrinkage)
    {
        this.centre = centre;
        this.scales = scales;
        this.shrinkage = shrinkage;
        Loadings = loadings;
    }

    /// <summary>What is subtracted from each column.</summary>
    public IReadOnlyList<double> Centre => centre;

    /// <summary>What each column is then divided by.</summary>
    public IReadOnlyList<double> Scales => scales;

    /// <summary>Columns x rank, orthonormal. The rank is 0 if nothing predicts better than the means.</summary>
    public Matrix Loadings { get; }

    /// <summary>The share of each component that is kept, between 0 and 1.</summary>
    public IReadOnlyList<double> Shrinkage => shrinkage;

    /// <summary>Reads what <see cref="ToArray"/> wrote, in this release or an earlier one.</summary>
    public static ImputationModel FromArray(ReadOnlySpan<double> stored)
    {
        const string Damaged = "model is damaged or is not an imputation model; pass the model of a fit unchanged";
        InputException.ThrowUnless(
            stored.IsEmpty || !(stored[0] > FormatVersion),
            "model has a format version that this release cannot read; upgrade wynn"
        );
        InputException.ThrowUnless(
            stored is [FormatVersion, >= 1 and var m, >= 0 and var r, ..]
                && double.IsInteger(m)
                && double.IsInteger(r)
                && stored.Length == HeaderLength + (2 * m) + r + (m * r)
                && TensorPrimitives.IsFiniteAll(stored),
            Damaged
        );
        int columns = (int)stored[1];
        int rank = (int)stored[2];
        double[] centre = [.. stored.Slice(HeaderLength, columns)];
        double[] scales = [.. stored.Slice(HeaderLength + columns, columns)];
        double[] shrinkage = [.. stored.Slice(HeaderLength + (2 * columns), rank)];
        InputException.ThrowUnless(scales.All(scale => scale > 0) && shrinkage.All(f => f is > 0 and < 1), Damaged);
        return new ImputationModel(
            centre,
            scales,
            new Matrix(columns, rank, [.. stored[^(columns * rank)..]]),
            shrinkage
        );
    }

    /// <summary>The model as finite numbers, the first of which is the format version.</summary>
    public double[] ToArray() =>
        [FormatVersion, centre.Length, shrinkage.Length, .. centre, .. scales, .. shrinkage, .. Loadings.Data];

    /// <summary>Writes the column-major rows with their NaN filled in. The warnings name the empty rows.</summary>
    public IReadOnlyList<string> Complete(
        ReadOnlyMemory<double> entries,
        int rows,
        Memory<double> completed,
        Execution? execution = null
    )
    {
        InputException.ThrowUnless(
            rows >= 0 && (long)rows * centre.Length == entries.Length,
            $"{Named.Data} does not have the model's {centre.Length} columns; give the columns of the fit, in its order"
        );
        using Job job = Job.Start(execution);
        return Complete(new IncompleteTable(entries, rows, centre.Length), completed.Span, job);
    }

    internal IReadOnlyList<string> Complete(IncompleteTable table, Span<double> completed, Job job)
    {
        InputException.ThrowUnless(
            completed.Length == (long)table.Rows * table.Columns,
            $"completed has room for {completed.Length} numbers; give {table.Rows} x {table.Columns}"
        );
        using var arena = new Arena();
        int[] columns = [.. Enumerable.Range(0, table.Columns)];
        Samples samples = table.Standardize(
            centre,
            scales,
            [.. Enumerable.Range(0, table.Rows)],
            columns,
            false,
            arena
        );

        // B = V diag(f)^1/2, by rows.
        Panel roots = Panel.Allocate(arena, table.Columns, shrinkage.Length);
        for (int k = 0; k < Loadings.Data.Length; k++)
        {
            (int s, int j) = Math.DivRem(k, table.Columns);
            roots[j, s] = Math.Sqrt(shrinkage[s]) * Loadings.Data[k];
        }

        if (shrinkage.Length > 0 && samples.MissingCount > 0)
        {
            bool isScoreSystemSmaller = table.Columns > 64 && 2 * shrinkage.Length < table.Columns;
            (isScoreSystemSmaller ? RegressByScores : (Action<Samples, Panel, Job>)RegressByPrecision)(
                samples,
                roots,
                job
            );
        }

        table.Fill(samples, centre, scales, completed);
        int[] empty = [.. Enumerable.Range(0, table.Rows).Where(i => samples.MissingOf(i).Length == table.Columns)];
        return empty.Length == 0
            ? []
            : [$"{empty.Length} row(s) have no observed cell ({Positions.List(empty)}); they get the column means"];
    }

    // P = I - B B'
    private void RegressByPrecision(Samples samples, Panel roots, Job job)
    {
        using var arena = new Arena();
        Panel turned = Panel.Allocate(arena, shrinkage.Length, samples.Length);
        Panel precision = Panel.Allocate(arena, samples.Length, samples.Length);
        roots.TransposeTo(turned);
        new Blas(arena, job).AddGram(turned, precision);
        precision.MirrorLowerTriangle();
        SubtractFromIdentity(precision);
        new Expectation(samples, precision, arena, job).Run(new double[precision.Width], null, SolveTolerance);
    }

    // The same by Woodbury's identity: z_M = B_M (I - B_M' B_M)^-1 B_O' z_O.
    private void RegressByScores(Samples samples, Panel roots, Job job)
    {
        const int Batch = 16;
        int rank = shrinkage.Length;
        Buffer<int> incomplete = samples.Incomplete;
        job.For((incomplete.Length + Batch - 1) / Batch, (double)samples.MissingCount * rank * rank, batch =>
        {
            using var arena = new Arena();
            Panel system = Panel.Allocate(arena, rank, rank);
            Panel gathered = Panel.Allocate(arena, samples.Length, rank);
            Span<double> scores = arena.Doubles(roots.Width);
            foreach (
                int i in incomplete.Slice(batch * Batch, Math.Min(Batch, incomplete.Length - (batch * Batch))).Span
            )
            {
                job.Checkpoint();
                ReadOnlySpan<int> missing = samples.MissingOf(i);
                for (int a = 0; a < missing.Length; a++)
                {
                    roots[missing[a]].CopyTo(gathered[a]);
                }

                Panel.TransposeMultiply(gathered.Slice(0, missing.Length), gathered.Slice(0, missing.Length), system);
                SubtractFromIdentity(system);
                roots.Combine(samples.Values[i][..samples.Length], scores);
                SmallCholesky.Factor(system, tolerance: 1e-14);
                SmallCholesky.Solve(system, scores);
                foreach (int j in missing)
                {
                    samples.Values[i, j] = Vectors.Dot(scores[..rank], roots[j]);
                }
            }
        });
    }

    private static void SubtractFromIdentity(Panel square)
    {
        Vectors.Scale(-1, square.Span, square.Span);
        for (int j = 0; j < square.Rows; j++)
        {
            square[j, j]++;
        }
    }
}
