using Wynn.Data;
using Wynn.Runtime;

namespace Wynn.BinomialGlm;

/// <summary>
/// Numbers the distinct rows of covariates and offset, where values that differ only by rounding are equal. No one
/// tolerance tells rounding from design: R's poly() parts equal doses by up to 1e-6 of their range, and a dilution
/// series has true steps far smaller. So a gap between neighbouring values is judged by the column's other gaps.
/// </summary>
internal static class CovariatePatterns
{
    // A gap of this share of the values, or of that share of their range, is rounding.
    private const double LastBits = 1e-15;
    private const double Negligible = 1e-12;

    // So are gaps up to this share of the range, if every wider gap is wider by far.
    private const double Narrow = 1e-7;
    private const double ByFar = 1e4;

    // So is a gap up to this share that parts a single row from the rest, where the typical value has many rows.
    private const double Stray = 1e-5;
    private const int ManyRows = 100;

    /// <summary>The pattern of each of the <paramref name="used"/> rows, numbered in order of appearance.</summary>
    public static int[] Of(BinomialData data, int[] used)
    {
        int rows = data.Successes.Length;
        int[] patterns = new int[used.Length];
        IEnumerable<ReadOnlyMemory<double>> columns = Enumerable
            .Range(0, data.Columns)
            .Select(j => data.Covariates.Slice(j * rows, rows))
            .Append(data.Offsets);
        foreach (ReadOnlyMemory<double> column in columns.Where(column => !column.IsEmpty))
        {
            using var arena = new Arena();
            CodedColumn coded = CodedColumn.Encode(new Column("", column), mustSort: true, arena);
            int[] levels = Levels(coded);
            Dictionary<(int, int), int> numbers = [];
            for (int k = 0; k < used.Length; k++)
            {
                Cancellation.CheckAt(k);
                (int, int) key = (patterns[k], levels[coded.Codes[used[k]]]);
                patterns[k] = numbers.TryAdd(key, numbers.Count) ? numbers.Count - 1 : numbers[key];
            }
        }

        return patterns;
    }

    // For each of a column's increasing values, the number of true gaps below it.
    private static int[] Levels(CodedColumn coded)
    {
        Buffer<double> values = coded.Values;
        double range = values[values.Length - 1] - values[0];
        bool isCrowded = Enumerable.Range(0, values.Length).Average(k => coded.Counts[k]) >= ManyRows;

        // The gap below each value, as a share of the range; 0 where it is plainly rounding.
        double[] gaps = new double[values.Length];
        for (int k = 1; k < values.Length; k++)
        {
            double gap = values[k] - values[k - 1];
            bool isStray = isCrowded && Math.Min(coded.Counts[k - 1], coded.Counts[k]) == 1;
            bool areWhole = double.IsInteger(values[k - 1]) && double.IsInteger(values[k]);
            bool isRounding = gap <= Math.Max(LastBits * Math.Abs(values[k]), (isStray ? Stray : Negligible) * range);

            // Whole numbers are codes or counts, however far off another value lies.
            gaps[k] = areWhole ? 1 : (isRounding ? 0 : gap / range);
        }

        double widestRounding = WidestRounding(gaps);
        int[] levels = new int[values.Length];
        for (int k = 1; k < values.Length; k++)
        {
            levels[k] = levels[k - 1] + (gaps[k] > widestRounding ? 1 : 0);
        }

        return levels;
    }

    // The widest narrow gap that the next wider one exceeds by far; 0 if there is none.
    private static double WidestRounding(double[] gaps)
    {
        double wider = gaps.Where(gap => gap > Narrow).DefaultIfEmpty(1).Min();
        foreach (double gap in gaps.Where(gap => gap <= Narrow).OrderDescending())
        {
            if (wider >= ByFar * gap)
            {
                return gap;
            }

            wider = gap;
        }

        return 0;
    }
}
