namespace Wynn.SparseEigen;

/// <summary>Sets of variables, as increasing arrays that are never changed.</summary>
internal static class Supports
{
    /// <summary>Stands for no variable in <see cref="Replace"/>.</summary>
    public const int None = -1;

    public static bool Has(int[] support, int variable) => support.AsSpan().Contains(variable);

    public static bool Meet(int[] first, int[] second)
    {
        for (int a = 0, b = 0; a < first.Length && b < second.Length; )
        {
            if (first[a] == second[b])
            {
                return true;
            }

            _ = first[a] < second[b] ? a++ : b++;
        }

        return false;
    }

    public static int[] Replace(int[] support, int leaving, int entering)
    {
        int[] replaced = new int[support.Length - (leaving == None ? 0 : 1) + (entering == None ? 0 : 1)];
        int count = 0;
        foreach (int variable in support)
        {
            if (variable != leaving)
            {
                replaced[count++] = variable;
            }
        }

        replaced.AsSpan(count).Fill(entering);
        replaced.AsSpan().Sort();
        return replaced;
    }

    /// <summary>The positions of the highest scores, highest first. The earlier wins a tie.</summary>
    public static int[] Ranked(ReadOnlySpan<double> scores, int count)
    {
        int[] ranked = new int[Math.Min(count, scores.Length)];
        for (int i = 0, filled = 0; i < scores.Length && ranked.Length > 0; i++)
        {
            if (filled == ranked.Length && scores[i] <= scores[ranked[^1]])
            {
                continue;
            }

            filled = Math.Min(filled + 1, ranked.Length);
            int place = filled - 1;
            for (; place > 0 && scores[ranked[place - 1]] < scores[i]; place--)
            {
                ranked[place] = ranked[place - 1];
            }

            ranked[place] = i;
        }

        return ranked;
    }

    /// <summary>The support of the highest scores.</summary>
    public static int[] Highest(ReadOnlySpan<double> scores, int count)
    {
        int[] support = Ranked(scores, count);
        support.AsSpan().Sort();
        return support;
    }
}
