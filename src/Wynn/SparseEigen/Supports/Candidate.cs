using Wynn.Runtime;

namespace Wynn.SparseEigen;

/// <summary>A unit vector u that is zero outside its support, which is increasing, and its variance u^H S u.</summary>
internal sealed record SparseVector<T>(int[] Support, T[] Entries, double Variance);

/// <summary>Orthonormal sparse vectors, and their weighted variance.</summary>
internal sealed record Candidate<T>(SparseVector<T>[] Columns, double Value)
{
    /// <summary>A hash of the supports.</summary>
    public ulong Key
    {
        get
        {
            ulong key = 0;
            foreach (SparseVector<T> column in Columns)
            {
                key = SplitMix.Mix(key + 1);
                foreach (int variable in column.Support)
                {
                    key = SplitMix.Mix(key + (ulong)variable + 2);
                }
            }

            return key;
        }
    }

    /// <summary>
    /// Whether two supports meet. If none do, each vector is best on its own, and a refit gains nothing.
    /// </summary>
    public bool Overlaps =>
        Columns
            .Index()
            .Any(one => Columns.Take(one.Index).Any(other => Supports.Meet(one.Item.Support, other.Support)));

    public int[][] CopySupports() => Array.ConvertAll(Columns, column => column.Support);

    /// <summary>By more than the error of the fits, so that rounding does not choose between equals.</summary>
    public bool Beats(Candidate<T> other) => Value > other.Value * (1 + 1e-9);
}
