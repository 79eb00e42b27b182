using Wynn.Data;

namespace Wynn.Correspondence;

/// <summary>Finds the cells of a column among the values of a fit.</summary>
internal sealed class AnswerFinder
{
    /// <summary>The code of a value that the fit did not have. A missing cell has the code after the values.</summary>
    public const int Unseen = -1;

    private const int MostTabulated = 4096;

    private readonly double[] values;

    // For whole values in a short range: the code of each number from the least.
    private readonly int[] codeOfOffset = [];

    public AnswerFinder(Column column, AnswerPoints fitted)
    {
        Column = column.With(new CellRule(fitted.NaValues));
        values = fitted.Values;
        if (values is [> -1e9 and < 1e9, ..] && values[^1] - values[0] < MostTabulated && values.All(double.IsInteger))
        {
            codeOfOffset = new int[(int)(values[^1] - values[0]) + 1];
            Array.Fill(codeOfOffset, Unseen);
            for (int k = 0; k < values.Length; k++)
            {
                codeOfOffset[(int)(values[k] - values[0])] = k;
            }
        }
    }

    public Column Column { get; }

    public int Missing => values.Length;

    /// <summary>The codes of a chunk of rows from <paramref name="start"/>.</summary>
    public void Find(int start, Span<int> codes)
    {
        ReadOnlySpan<int> whole = codeOfOffset.Length > 0 ? Column.ReadIntegers(start, codes) : [];
        if (whole.IsEmpty)
        {
            Search(start, codes);
            return;
        }

        int[] table = codeOfOffset;
        int least = (int)values[0];
        for (int i = 0; i < whole.Length; i++)
        {
            uint offset = (uint)(whole[i] - least);
            codes[i] =
                offset < (uint)table.Length ? table[offset]
                : whole[i] == Column.MissingInteger ? Missing
                : Unseen;
        }
    }

    private void Search(int start, Span<int> codes)
    {
        ReadOnlySpan<double> cells = Column.Read(start, stackalloc double[codes.Length]);
        for (int i = 0; i < cells.Length; i++)
        {
            codes[i] = double.IsNaN(cells[i]) ? Missing : Math.Max(values.AsSpan().BinarySearch(cells[i]), Unseen);
        }
    }
}
