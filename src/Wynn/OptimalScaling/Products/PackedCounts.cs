using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Products;

/// <summary>Forms the correlations U' C U of single copies.</summary>
internal interface ICorrelator
{
    void Reduce(Transformations transformations, Panel correlations);

    /// <summary>The same for use on another thread.</summary>
    ICorrelator Share(Arena arena, Job job);
}

/// <summary>
/// Correlations from the counts of a wide table, where reading the counts is the whole cost. So each variable's
/// heaviest cell is left out, only the lower triangle is kept, and whole counts are stored in 16 bits.
/// With c the value of that cell and d = y - c those of the others,
///   r_jl = d_j' N_jl d_l + c_j (m_l + c_l w) + m_j c_l - t_j t_l,
/// where m = d' diag(N), w is the total weight and t is the trend.
/// Layout: by variable j, group of eight variables l, cell of l, cell of j, and last the eight.
/// </summary>
internal sealed unsafe class PackedCounts<T> : ICorrelator
    where T : unmanaged, INumberBase<T>
{
    private const int GroupSize = 8;

    private readonly Design design;
    private readonly Layout layout;
    private readonly ParallelLoop reduce;

    // d by variable, and again by group, cell and place in the group.
    private readonly Buffer<double> differences;
    private readonly Buffer<double> grouped;
    private readonly Buffer<double> cellValues;
    private readonly Buffer<double> references;
    private readonly Buffer<double> partialMeans;
    private readonly Buffer<double> means;
    private readonly Buffer<double> trends;
    private Transformations? copies;
    private Panel output;

    /// <param name="counts">The lower triangle of N, in multiples of <paramref name="unit"/>.</param>
    public PackedCounts(Design design, Panel counts, double unit, Arena arena, Job job)
        : this(design, new Layout(design, counts, unit, arena, job), arena, job) { }

    private PackedCounts(Design design, Layout layout, Arena arena, Job job)
    {
        this.design = design;
        this.layout = layout;
        int count = design.Variables.Length;
        reduce = new ParallelLoop(job, task => ReduceVariable(count - 1 - task));
        differences = arena.Doubles(design.TotalCells);
        grouped = arena.Doubles(layout.DepthsBefore[^1] * GroupSize);
        cellValues = arena.Doubles(design.Variables.Max(variable => variable.Cells.Count));
        references = arena.Doubles(count);
        partialMeans = arena.Doubles(count);
        means = arena.Doubles(count);
        trends = arena.Doubles(count);
    }

    public void Reduce(Transformations transformations, Panel correlations)
    {
        copies = transformations;
        output = correlations;
        for (int j = 0; j < design.Variables.Length; j++)
        {
            Tabulate(j);
        }

        reduce.Run(design.Variables.Length, layout.Entries.Length / 2.0);
        correlations.MirrorLowerTriangle();
    }

    public ICorrelator Share(Arena arena, Job job) => new PackedCounts<T>(design, layout, arena, job);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> LoadFour(T* entries) =>
        typeof(T) == typeof(double) ? Vector256.Load((double*)entries)
        : Avx2.IsSupported ? Avx.ConvertToVector256Double(Sse41.ConvertToVector128Int32((ushort*)entries))
        : WidenFour((ushort*)entries);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> WidenFour(ushort* entries)
    {
        Vector128<uint> whole = Vector128.WidenLower(Vector128.CreateScalar(*(ulong*)entries).AsUInt16());
        Vector128<float> single = Vector128.ConvertToSingle(whole.AsInt32());
        return Vector256.Create(Vector128.WidenLower(single), Vector128.WidenUpper(single));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> LoadEight(T* entries) =>
        typeof(T) == typeof(double)
            ? Vector512.Load((double*)entries)
            : Avx512F.ConvertToVector512Double(Avx2.ConvertToVector256Int32((ushort*)entries));

    // d_j' N_jl d_l for the eight variables l of a group. Both widths add in the same order.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Contract(T* entries, double* own, nint ownDepth, double* others, nint depth, double* sums)
    {
        if (Avx512F.IsSupported)
        {
            Vector512<double> sum = default;
            for (double* end = others + (depth * GroupSize); others < end; others += GroupSize)
            {
                Vector512<double> inner = default;
                for (nint k = 0; k < ownDepth; k++, entries += GroupSize)
                {
                    inner = Vector512.MultiplyAddEstimate(Vector512.Create(own[k]), LoadEight(entries), inner);
                }

                sum = Vector512.MultiplyAddEstimate(Vector512.Load(others), inner, sum);
            }

            sum.Store(sums);
            return;
        }

        Vector256<double> low = default;
        Vector256<double> high = default;
        for (double* end = others + (depth * GroupSize); others < end; others += GroupSize)
        {
            Vector256<double> innerLow = default;
            Vector256<double> innerHigh = default;
            for (nint k = 0; k < ownDepth; k++, entries += GroupSize)
            {
                var factor = Vector256.Create(own[k]);
                innerLow = Vector256.MultiplyAddEstimate(factor, LoadFour(entries), innerLow);
                innerHigh = Vector256.MultiplyAddEstimate(factor, LoadFour(entries + 4), innerHigh);
            }

            low = Vector256.MultiplyAddEstimate(Vector256.Load(others), innerLow, low);
            high = Vector256.MultiplyAddEstimate(Vector256.Load(others + 4), innerHigh, high);
        }

        low.Store(sums);
        high.Store(sums + 4);
    }

    // All but d are held by column of the correlations, which skips absent variables.
    private void Tabulate(int j)
    {
        if (copies!.ColumnsOf(j) == 0)
        {
            return;
        }

        Basis basis = design.Variables[j].Basis;
        Buffer<double> copy = copies.Copy(j, 0);
        basis.Expand(Panel.OfColumn(copy), Panel.OfColumn(cellValues.First(basis.Cells.Count)));
        int first = layout.CellStarts[j];
        int column = copies.ColumnStart(j);
        double reference = cellValues[layout.Heaviest[j]];
        double partialMean = 0;
        for (int k = 0; k < layout.DepthOf(j); k++)
        {
            int cell = layout.KeptCell(j, k);
            double difference = cellValues[cell] - reference;
            differences[first + k] = difference * layout.Unit;
            grouped[((layout.DepthsBefore[j / GroupSize] + k) * GroupSize) + (j % GroupSize)] = difference;
            partialMean += difference * layout.Margins[first + cell];
        }

        references[column] = reference;
        partialMeans[column] = partialMean;
        means[column] = partialMean + (reference * layout.TotalWeight);
        trends[column] =
            design.Trend.Length == 0 ? 0 : Vectors.Dot(copy, design.Trend.Span[design.CoordinateStart(j)..]);
    }

    private void ReduceVariable(int j)
    {
        if (copies!.ColumnsOf(j) == 0)
        {
            return;
        }

        int groups = (j / GroupSize) + 1;
        double* sums = stackalloc double[groups * GroupSize];
        ContractRow(j, groups, sums);
        int column = copies.ColumnStart(j);
        Span<double> row = output[column][..(column + 1)];
        if (column == j)
        {
            new Span<double>(sums, row.Length).CopyTo(row);
        }

        // An absent variable's sum is overwritten by that of the next.
        for (int l = 0; l <= j && column < j; l++)
        {
            row[copies.ColumnStart(l)] = sums[l];
        }

        Vectors.AddScaled(references[column], means, row);
        Vectors.AddScaled(partialMeans[column], references, row);
        Vectors.AddScaled(-trends[column], trends, row);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ContractRow(int j, int groups, double* sums)
    {
        T* entries = layout.Entries.Pointer + layout.EntryStarts[j];
        double* own = differences.Pointer + layout.CellStarts[j];
        double* others = grouped.Pointer;
        nint ownDepth = layout.DepthOf(j);
        int[] depthsBefore = layout.DepthsBefore;
        for (int group = 0; group < groups; group++, sums += GroupSize)
        {
            nint depth = depthsBefore[group + 1] - depthsBefore[group];
            Contract(entries, own, ownDepth, others, depth, sums);
            entries += ownDepth * depth * GroupSize;
            others += depth * GroupSize;
        }
    }

    /// <summary>The counts and where they lie. A depth is a number of kept cells; a group has its greatest.</summary>
    private sealed class Layout
    {
        public Layout(Design design, Panel counts, double unit, Arena arena, Job job)
        {
            int count = design.Variables.Length;
            Unit = unit;
            CellStarts = design.Starts(variable => variable.Cells.Count);
            Margins = [.. Enumerable.Range(0, counts.Rows).Select(cell => unit * counts[cell, cell])];
            TotalWeight = Margins.Take(CellStarts[1]).Sum();
            Heaviest = [.. Enumerable.Range(0, count).Select(FindHeaviest)];
            DepthsBefore = RunningTotals(
                Enumerable.Range(0, count).Chunk(GroupSize).Select(group => group.Max(DepthOf))
            );
            EntryStarts = RunningTotals(
                Enumerable.Range(0, count).Select(j => DepthOf(j) * DepthsBefore[(j / GroupSize) + 1] * GroupSize)
            );
            Buffer<T> room = arena.Allocate<T>(EntryStarts[^1] + 32L);
            Entries = new Buffer<T>((T*)(((nuint)room.Pointer + 63) & ~(nuint)63), EntryStarts[^1]);
            job.For(count, 2.0 * Entries.Length, j => Pack(j, counts));
        }

        public double Unit { get; }

        public int[] CellStarts { get; }

        public double[] Margins { get; }

        public double TotalWeight { get; }

        public int[] Heaviest { get; }

        public int[] DepthsBefore { get; }

        public int[] EntryStarts { get; }

        public Buffer<T> Entries { get; }

        public int DepthOf(int j) => CellStarts[j + 1] - CellStarts[j] - 1;

        public int KeptCell(int j, int k) => k < Heaviest[j] ? k : k + 1;

        private static int[] RunningTotals(IEnumerable<int> sizes)
        {
            int total = 0;
            return [0, .. sizes.Select(size => total += size)];
        }

        private int FindHeaviest(int j) =>
            Margins[CellStarts[j]..CellStarts[j + 1]].Index().MaxBy(cell => cell.Item).Index;

        private void Pack(int j, Panel counts)
        {
            int ownDepth = DepthOf(j);
            for (int k = 0; k < ownDepth; k++)
            {
                ReadOnlySpan<double> row = counts[CellStarts[j] + KeptCell(j, k)];
                for (int l = 0; l <= j; l++)
                {
                    int place = (((DepthsBefore[l / GroupSize] * ownDepth) + k) * GroupSize) + (l % GroupSize);
                    T* entry = Entries.Pointer + EntryStarts[j] + place;
                    for (int m = 0, depth = DepthOf(l); m < depth; m++, entry += ownDepth * GroupSize)
                    {
                        *entry = l < j || m == k ? T.CreateTruncating(row[CellStarts[l] + KeptCell(l, m)]) : T.Zero;
                    }
                }
            }
        }
    }
}
