using System.Numerics;
using System.Runtime.CompilerServices;
using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Products;

/// <summary>
/// Counts pairs of cells under any weights. Neighbouring variables are joined into groups whose combinations of cells
/// fit a byte. One pass over the rows tabulates two groups, and the tables of all their pairs of variables are sums
/// over that table: for five-point items one pass does the work of nine.
/// </summary>
internal sealed unsafe class GroupedCounts
{
    private readonly Cells[] variables;
    private readonly int[] starts;
    private readonly int rows;
    private readonly Buffer<double> rowWeights;
    private readonly Panel counts;
    private readonly Group[] groups;

    /// <param name="rowWeights">Empty if every row has the weight 1.</param>
    /// <param name="counts">Its lower triangle is filled; its blocks begin at <paramref name="starts"/>.</param>
    public GroupedCounts(Cells[] variables, int[] starts, int rows, Buffer<double> rowWeights, Panel counts)
    {
        this.variables = variables;
        this.starts = starts;
        this.rows = rows;
        this.rowWeights = rowWeights;
        this.counts = counts;
        groups = [.. Join(variables, MostCombinations(rows))];
    }

    /// <summary>Summing over a table must cost less than filling it.</summary>
    public static int MostCombinations(int rows) => (int)Math.Min(256, Math.Sqrt(rows / 4.0));

    public void Count(Job job)
    {
        using var arena = new Arena();
        var codes = new Codes[groups.Length];
        job.For(groups.Length, 0.1 * rows * variables.Length, g => codes[g] = Encode(groups[g], arena));
        int largest = groups.Max(group => group.Combinations);
        job.For(groups.Length, 0.5 * rows * groups.Length * groups.Length, task =>
        {
            // The longest tasks go first.
            int g = groups.Length - 1 - task;
            using var temporary = new Arena();
            Buffer<double> table = temporary.Doubles(groups[g].Combinations * largest);
            Buffer<double> half = temporary.Doubles((starts[groups[g].End] - starts[groups[g].First]) * largest);
            for (int h = 0; h <= g; h++)
            {
                job.Checkpoint();
                var pairs = new Panel(table.Pointer, groups[g].Combinations, groups[h].Combinations);
                Tabulate(codes[g].Narrow, codes[h].Narrow, pairs);
                AddPairs(groups[g], groups[h], pairs, half);
            }
        });
    }

    private static IEnumerable<Group> Join(Cells[] variables, int mostCombinations)
    {
        for (int first = 0, end; first < variables.Length; first = end)
        {
            int combinations = variables[first].Count;
            for (end = first + 1; end < variables.Length; end++)
            {
                if (combinations * variables[end].Count > mostCombinations)
                {
                    break;
                }

                combinations *= variables[end].Count;
            }

            yield return new Group(first, end, combinations);
        }
    }

    // The cells of the group's variables are the digits of its code, the first variable's the lowest.
    private Codes Encode(Group group, Arena arena)
    {
        if (group.End == group.First + 1)
        {
            return variables[group.First].Codes;
        }

        Buffer<byte> codes = arena.Allocate<byte>(rows);
        for (int j = group.First, place = 1; j < group.End; place *= variables[j++].Count)
        {
            byte* digits = variables[j].Codes.Narrow;
            int i = 0;
            for (; i <= rows - Vector<byte>.Count; i += Vector<byte>.Count)
            {
                // No byte overflows into its neighbour, so two can share a multiplication.
                Vector<ushort> scaled = Vector.Load((ushort*)(digits + i)) * (ushort)place;
                (Vector.Load(codes.Pointer + i) + Vector.AsVectorByte(scaled)).Store(codes.Pointer + i);
            }

            for (; i < rows; i++)
            {
                codes[i] += (byte)(digits[i] * place);
            }
        }

        return new Codes(codes);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Tabulate(byte* first, byte* second, Panel pairs)
    {
        pairs.Span.Clear();
        double* table = pairs.Data;
        double* weights = rowWeights.Pointer;
        nint width = pairs.Width;
        nint count = rows;
        nint i = 0;
        for (; rowWeights.Length == 0 && i < count; i++)
        {
            table[(first[i] * width) + second[i]]++;
        }

        for (; i <= count - 4; i += 4)
        {
            table[(first[i] * width) + second[i]] += weights[i];
            table[(first[i + 1] * width) + second[i + 1]] += weights[i + 1];
            table[(first[i + 2] * width) + second[i + 2]] += weights[i + 2];
            table[(first[i + 3] * width) + second[i + 3]] += weights[i + 3];
        }

        for (; i < count; i++)
        {
            table[(first[i] * width) + second[i]] += weights[i];
        }
    }

    // First the table's rows are summed to the cells of one group, and then its columns to those of the other.
    private void AddPairs(Group down, Group across, Panel pairs, Buffer<double> room)
    {
        int firstCell = starts[down.First];
        var half = new Panel(room.Pointer, starts[down.End] - firstCell, pairs.Width);
        half.Span.Clear();
        for (int j = down.First, place = 1; j < down.End; place *= variables[j++].Count)
        {
            for (int code = 0; code < pairs.Rows; code++)
            {
                int cell = starts[j] + (code / place % variables[j].Count);
                Vectors.AddScaled(1, pairs[code], half[cell - firstCell]);
            }
        }

        for (int l = across.First, place = 1; l < across.End; place *= variables[l++].Count)
        {
            for (int cell = Math.Max(firstCell, starts[l]); cell < starts[down.End]; cell++)
            {
                SumToDigit(half[cell - firstCell], place, counts[cell].Slice(starts[l], variables[l].Count));
            }
        }
    }

    private static void SumToDigit(ReadOnlySpan<double> byCode, int place, Span<double> byDigit)
    {
        for (int code = 0; code < byCode.Length; )
        {
            foreach (ref double sum in byDigit)
            {
                for (int end = code + place; code < end; code++)
                {
                    sum += byCode[code];
                }
            }
        }
    }

    /// <summary>The variables from First to before End.</summary>
    private readonly record struct Group(int First, int End, int Combinations);
}
