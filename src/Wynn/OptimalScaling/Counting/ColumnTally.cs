using Wynn.Runtime;

namespace Wynn.OptimalScaling.Counting;

/// <summary>
/// The rows with one value, between two knots, or missing. Sum and Squares are weighted, and measured from Low.
/// </summary>
internal readonly record struct Slot(
    double Low,
    double High,
    double Rows,
    double Weight,
    double Sum = 0,
    double Squares = 0
)
{
    public static Slot Join(Slot first, Slot second)
    {
        double low = Math.Min(first.Low, second.Low);
        Slot a = first.From(low);
        Slot b = second.From(low);
        return new Slot(
            low,
            Math.Max(a.High, b.High),
            a.Rows + b.Rows,
            a.Weight + b.Weight,
            a.Sum + b.Sum,
            a.Squares + b.Squares
        );
    }

    private Slot From(double low)
    {
        double shift = Low - low;
        return this with
        {
            Low = low,
            Sum = Sum + (shift * Weight),
            Squares = Squares + (shift * ((2 * Sum) + (shift * Weight))),
        };
    }
}

/// <summary>
/// A counted column. Its features are the indicator of each slot, then that of the missing cells, and then, if it is
/// binned, each slot's indicator times the value less the slot's Low.
/// </summary>
/// <param name="Knots">Increasing; null if it may not be binned.</param>
internal sealed record ColumnTally(bool IsActive, double[]? Knots, bool IsBinned, Slot[] Slots, Slot Missing)
{
    /// <summary>
    /// A continuous column is binned beyond the first number of values. Any other is refused beyond the second.
    /// </summary>
    public const int MostUnbinned = 32,
        MostValues = 1024;

    public int Features => (Slots.Length * (IsBinned ? 2 : 1)) + 1;

    public static int BinOf(double[] knots, double value) =>
        Array.BinarySearch(knots, value) switch
        {
            < 0 and var after => ~after,
            var at => at + 1,
        };

    public static void RequireFew(int values, string name) =>
        InputException.ThrowUnless(
            values <= MostValues,
            $"column '{name}' has over {MostValues} distinct values, too many to count; "
                + $"declare it continuous and fit it as numeric, or with fixed knots and {Named.Degree} 0 (bins) or 1"
        );

    public int SlopeOf(int slot) => Slots.Length + 1 + slot;
}
