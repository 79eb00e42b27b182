using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Products;

/// <summary>
/// Counts pairs of cells many rows at a time: a cell is a plane of bits, one per row, and a count is the population of
/// two planes' intersection. Each variable's last cell has no plane; its counts follow from the margins.
/// </summary>
internal sealed unsafe class BitPlanes
{
    /// <summary>The planes of this many rows stay in the second-level cache for a few hundred cells.</summary>
    public const int BlockRows = 64 * Intersections.MostWords;

    private const int CacheLineWords = 8;

    private readonly Cells[] variables;
    private readonly int[] starts;
    private readonly int[] cellOfPlane;
    private readonly Panel counts;
    private readonly ulong* planes;
    private readonly nint stride;

    // The rows that are being counted, all of one weight.
    private int firstRow;
    private int rows;
    private double weight;

    private BitPlanes(Cells[] variables, int[] starts, int allRows, Panel counts, Arena arena)
    {
        this.variables = variables;
        this.starts = starts;
        this.counts = counts;
        cellOfPlane = [.. variables.SelectMany((cells, j) => Enumerable.Range(starts[j], cells.Count - 1))];

        // An odd number of cache lines spreads the planes over the cache's sets.
        int words = Intersections.Padded(WordsFor(Math.Min(allRows, BlockRows)));
        stride = (((words + CacheLineWords - 1) / CacheLineWords) | 1) * CacheLineWords;

        // Three spare planes let the kernel read four at a time.
        nuint address = (nuint)arena.Allocate<ulong>(((cellOfPlane.Length + 3L) * stride) + CacheLineWords).Pointer;
        planes = (ulong*)((address + 63) & ~(nuint)63);
    }

    /// <summary>Fills the lower triangle of the counts, whose blocks begin at <paramref name="starts"/>.</summary>
    public static void Count(Cells[] variables, int[] starts, WeightRun[] runs, Panel counts, Job job)
    {
        using var arena = new Arena();
        var planes = new BitPlanes(variables, starts, runs[^1].End, counts, arena);
        planes.CountRuns(runs, job);
        planes.CompleteFromMargins(runs.Sum(run => (double)run.Weight * run.Length), job);
    }

    private static int WordsFor(int rows) => (rows + 63) / 64;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Matches(byte* codes, byte cell)
    {
        if (Intersections.IsWide)
        {
            return Vector512.Equals(Vector512.Load(codes), Vector512.Create(cell)).ExtractMostSignificantBits();
        }

        ulong low = Vector256.Equals(Vector256.Load(codes), Vector256.Create(cell)).ExtractMostSignificantBits();
        ulong high = Vector256.Equals(Vector256.Load(codes + 32), Vector256.Create(cell)).ExtractMostSignificantBits();
        return low | (high << 32);
    }

    private void CountRuns(WeightRun[] runs, Job job)
    {
        var slice = new ParallelLoop(job, Slice);
        var intersect = new ParallelLoop(job, task =>
        {
            job.Checkpoint();

            // The longest tasks go first.
            Intersect(variables.Length - 1 - task);
        });
        foreach (WeightRun run in runs)
        {
            weight = run.Weight;
            for (firstRow = run.Start; firstRow < run.End; firstRow += rows)
            {
                rows = Math.Min(BlockRows, run.End - firstRow);
                double words = (double)WordsFor(rows) * cellOfPlane.Length;
                slice.Run(variables.Length, 4 * words);
                intersect.Run(variables.Length, 0.25 * words * cellOfPlane.Length);
            }
        }
    }

    private int FirstPlane(int variable) => starts[variable] - variable;

    private void Slice(int variable)
    {
        byte* codes = variables[variable].Codes.Narrow + firstRow;
        int whole = rows / 64;
        int padded = Intersections.Padded(WordsFor(rows));

        // No plane is that of cell 255, since the last cell has none.
        byte* rest = stackalloc byte[64];
        new Span<byte>(rest, 64).Fill(byte.MaxValue);
        new Span<byte>(codes + (64 * whole), rows % 64).CopyTo(new Span<byte>(rest, 64));
        for (int cell = 0; cell < variables[variable].Count - 1; cell++)
        {
            ulong* plane = planes + ((FirstPlane(variable) + cell) * stride);
            for (nint word = 0; word < whole; word++)
            {
                plane[word] = Matches(codes + (64 * word), (byte)cell);
            }

            for (int word = whole; word < padded; word++)
            {
                plane[word] = word == whole ? Matches(rest, (byte)cell) : 0;
            }
        }
    }

    // Adds the counts of a variable's planes against themselves and against those of the variables before it.
    private void Intersect(int variable)
    {
        int first = FirstPlane(variable);
        int end = FirstPlane(variable + 1);
        int words = Intersections.Padded(WordsFor(rows));
        int* sums = stackalloc int[4];
        for (int other = 0; other < first; other += 4)
        {
            int used = Math.Min(4, first - other);
            for (int plane = first; plane < end; plane++)
            {
                Intersections.CountFour(planes + (plane * stride), planes + (other * stride), stride, words, sums);
                double* row = counts.Data + ((nint)cellOfPlane[plane] * counts.Width);
                for (int k = 0; k < used; k++)
                {
                    row[cellOfPlane[other + k]] += weight * sums[k];
                }
            }
        }

        for (int plane = first; plane < end; plane++)
        {
            int cell = cellOfPlane[plane];
            counts[cell, cell] += weight * Intersections.CountOne(planes + (plane * stride), words);
        }
    }

    // All numbers here are whole, so the differences are exact.
    private void CompleteFromMargins(double total, Job job)
    {
        double[] margins = new double[counts.Rows];
        for (int j = 0; j < variables.Length; j++)
        {
            int last = starts[j + 1] - 1;
            counts[last, last] = total;
            for (int cell = starts[j]; cell < last; cell++)
            {
                margins[cell] = counts[cell, cell];
                counts[last, last] -= margins[cell];
            }

            margins[last] = counts[last, last];
        }

        job.For(variables.Length, 0.5 * counts.Span.Length, j =>
        {
            Span<double> last = counts[starts[j + 1] - 1][..starts[j]];
            margins.AsSpan(0, last.Length).CopyTo(last);
            for (int cell = starts[j]; cell < starts[j + 1] - 1; cell++)
            {
                CompleteRow(counts[cell], margins[cell], j);
                Vectors.AddScaled(-1, counts[cell], last);
            }
        });
    }

    private void CompleteRow(Span<double> row, double margin, int variablesBefore)
    {
        for (int j = 0; j < variablesBefore; j++)
        {
            int last = starts[j + 1] - 1;
            double rest = margin;
            for (int cell = starts[j]; cell < last; cell++)
            {
                rest -= row[cell];
            }

            row[last] = rest;
        }
    }
}
