using System.Numerics.Tensors;
using Wynn.OptimalScaling.Products;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Counting;

/// <summary>
/// Counts as finite numbers. docs/architecture.md has the layout; every released version must stay readable.
/// </summary>
internal static class CountsFormat
{
    // Version 2 adds the codes that mean missing. Counts without any are still written as version 1.
    private const int Version = 2;
    private const int SlotLength = 6;
    private const string Damaged = "counts is damaged; pass it exactly as it was returned";
    private static readonly MissingRule[] Rules = [MissingRule.Category, MissingRule.Passive, MissingRule.Listwise];

    public static double[] Write(Counts counts)
    {
        int version = counts.NaValues.Length > 0 ? 2 : 1;
        List<double> stored = [version, counts.Columns, Array.IndexOf(Rules, counts.Rule), counts.EmptyRows];
        stored.AddRange(counts.NaValues.SelectMany(codes => codes.Prepend(codes.Length)));
        foreach (ColumnTally tally in counts.Tallies)
        {
            stored.AddRange([
                tally.IsActive ? 1 : 0,
                tally.IsBinned ? 2
                : tally.Knots is null ? 0
                : 1,
                tally.Knots?.Length ?? 0,
                tally.Slots.Length,
                .. tally.Knots ?? [],
            ]);
            stored.AddRange(
                tally
                    .Slots.Append(tally.Missing)
                    .SelectMany(slot => (double[])[slot.Low, slot.High, slot.Rows, slot.Weight, slot.Sum, slot.Squares])
            );
        }

        double[] whole = new double[stored.Count + (counts.Size * (counts.Size + 1) / 2)];
        stored.CopyTo(whole);
        for (int k = 0, at = stored.Count; k < counts.Size; at += ++k)
        {
            Cancellation.Check(counts.Products.Length);
            counts.Products.AsSpan(k * counts.Size, k + 1).CopyTo(whole.AsSpan(at));
        }

        return whole;
    }

    public static Counts Read(ReadOnlySpan<double> stored)
    {
        InputException.ThrowUnless(stored.Length > 4 && TensorPrimitives.IsFiniteAll(stored), Damaged);
        InputException.ThrowUnless(
            stored[0] is 1 or Version,
            $"counts has format version {stored[0]}, so it is damaged or from a later release; upgrade wynn"
        );
        ReadOnlySpan<double> header = Take(ref stored, 4);
        var tallies = new ColumnTally[Whole(header[1], Costs.MostBurtSize)];
        double[][] naValues = new double[header[0] >= 2 ? tallies.Length : 0][];
        for (int j = 0; j < naValues.Length; j++)
        {
            int count = Whole(Take(ref stored, 1)[0], stored.Length);
            naValues[j] = [.. Take(ref stored, count)];
        }

        for (int j = 0; j < tallies.Length; j++)
        {
            tallies[j] = ReadTally(ref stored);
        }

        long size = tallies.Sum(tally => (long)tally.Features);
        InputException.ThrowUnless(size > 0 && stored.Length == size * (size + 1) / 2, Damaged);
        var counts = new Counts(tallies, Rules[Whole(header[2], Rules.Length - 1)], header[3]) { NaValues = naValues };
        for (int k = 0, at = 0; k < counts.Size; k++)
        {
            Cancellation.Check(counts.Products.Length);
            for (int l = 0; l <= k; l++)
            {
                counts.Products[(k * counts.Size) + l] = counts.Products[(l * counts.Size) + k] = stored[at++];
            }
        }

        InputException.ThrowUnless(IsConsistent(counts), Damaged);
        return counts;
    }

    // The slots bound the products, by Cauchy-Schwarz. A passive row weighs up to Columns times more in them, and
    // squares may underflow.
    private static bool IsConsistent(Counts counts)
    {
        double[] norms =
        [
            .. counts
                .Tallies.SelectMany(tally =>
                    tally
                        .Slots.Append(tally.Missing)
                        .Select(slot => slot.Weight)
                        .Concat(tally.IsBinned ? tally.Slots.Select(slot => slot.Squares) : [])
                )
                .Select(square => Math.Sqrt(Math.Max(square, 1e-300))),
        ];
        for (int k = 0; k < counts.Size; k++)
        {
            Cancellation.Check(counts.Products.Length);
            for (int l = 0; l <= k; l++)
            {
                if (Math.Abs(counts.Products[(k * counts.Size) + l]) > 2 * counts.Columns * norms[k] * norms[l])
                {
                    return false;
                }
            }
        }

        return true;
    }

    private static ColumnTally ReadTally(ref ReadOnlySpan<double> stored)
    {
        ReadOnlySpan<double> header = Take(ref stored, 4);
        int kind = Whole(header[1], 2);
        double[] knots = [.. Take(ref stored, Whole(header[2], ColumnTally.MostValues))];
        var slots = new Slot[Whole(header[3], ColumnTally.MostValues) + 1];
        for (int k = 0; k < slots.Length; k++)
        {
            ReadOnlySpan<double> numbers = Take(ref stored, SlotLength);
            Slot slot = slots[k] = new Slot(numbers[0], numbers[1], numbers[2], numbers[3], numbers[4], numbers[5]);
            bool isOrdered =
                (kind == 2 ? slot.Low <= slot.High : slot.Low == slot.High) && (k == 0 || slots[k - 1].High < slot.Low);
            InputException.ThrowUnless(
                (
                    slot is { Rows: >= 1, Weight: > 0 and < 1e300, Sum: > -1e300 and < 1e300, Squares: < 1e300 }
                    && (isOrdered || k == slots.Length - 1)
                ) || (k == slots.Length - 1 && slot == default),
                Damaged
            );
        }

        return new ColumnTally(header[0] == 1, kind == 0 ? null : knots, kind == 2, slots[..^1], slots[^1]);
    }

    private static int Whole(double number, int most) =>
        double.IsInteger(number) && number >= 0 && number <= most ? (int)number : throw new InputException(Damaged);

    private static ReadOnlySpan<double> Take(scoped ref ReadOnlySpan<double> stored, int count)
    {
        InputException.ThrowUnless(count <= stored.Length, Damaged);
        ReadOnlySpan<double> taken = stored[..count];
        stored = stored[count..];
        return taken;
    }
}
