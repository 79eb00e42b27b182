using System.Numerics.Tensors;
using Wynn.Data;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Permutation;

/// <summary>
/// The rows among which answers are permuted: those of the fit, each as often as it has cases. Sampling weights stay
/// where they are. So do missing cells, unless the user asked that they be categories: they are then answers.
/// </summary>
internal sealed class Cases
{
    // Tables of counts seldom have this many cases a row; weights that add up to a population mostly do.
    private const double SuspectMeanWeight = 100;
    private const double MostCountedCells = 2e8;

    private readonly int[] places;

    /// <param name="options">As the user asked for them.</param>
    /// <param name="keeps">Whether the column at a place in the caller's table is wanted.</param>
    public Cases(Table data, NonlinearPcaOptions options, Resampling resampling, Func<int, bool> keeps, Arena arena)
    {
        Sample sample = Sample.Select(data, options, arena);
        bool areWhole = options.Weights.IsEmpty || TensorPrimitives.IsIntegerAll(options.Weights.Span);
        InputException.ThrowUnless(
            areWhole || resampling != Resampling.Cases,
            $"{Named.Resampling} is 'cases', but {Named.Weights} are not whole numbers; use 'rows' for sampling weights"
        );
        AreCounted = !options.Weights.IsEmpty && areWhole && resampling != Resampling.Rows;
        places = [.. Enumerable.Range(0, data.Columns.Count).Where(keeps)];
        Buffer<int> rows = AreCounted ? Repeated(sample, options, arena) : Once(sample, arena);
        Data = new Table([.. places.Select(j => data.Columns[j].Select(rows, arena))]);
        Weights = AreCounted || options.Weights.IsEmpty ? default : WeightsOf(rows, options.Weights.Span, arena);
        MissingRule rule = options.Missing;
        MovesMissing = rule.Fallback is null && (rule.IsLikeAnAnswer || rule.FreesEachCell);
        Answered = [.. Data.Columns.Select(column => AnsweredRows(column, arena))];
        Gaps = [.. Answered.Select(FirstGap)];

        double meanWeight = sample.TotalWeight / sample.Count;
        if (AreCounted && resampling == Resampling.Auto && meanWeight >= SuspectMeanWeight)
        {
            Warning =
                $"the weights are whole and average {meanWeight:N0}, and were taken as counts of {Count:N0} cases; "
                + $"if they are sampling weights the p-values are far too small, so set {Named.Resampling} to 'rows', "
                + "or "
                + "confirm with 'cases'";
        }
    }

    public Table Data { get; }

    public int Count => Data.Rows;

    /// <summary>Where each column stands in the caller's table.</summary>
    public IReadOnlyList<int> Places => places;

    /// <summary>Sampling weights, or empty.</summary>
    public ReadOnlyMemory<double> Weights { get; }

    /// <summary>For each column, the rows whose cells are permuted.</summary>
    public Buffer<int>[] Answered { get; }

    /// <summary>For each column, its first other row, which is missing; <see cref="Count"/> if there is none.</summary>
    public int[] Gaps { get; }

    public bool MovesMissing { get; }

    /// <summary>Whether the caller's weights were taken as numbers of cases.</summary>
    public bool AreCounted { get; }

    public string? Warning { get; }

    public double Weight(int row) => Weights.IsEmpty ? 1 : Weights.Span[row];

    /// <summary>The options that repeat a fit on <see cref="Data"/>, under the rules that it settled on.</summary>
    public NonlinearPcaOptions OptionsOf(NonlinearPcaResult fit) =>
        fit.Options with
        {
            Variables = [.. places.Select(fit.Options.Variable)],
            Weights = Weights,
            Rotation = RotationMethod.None,
        };

    /// <summary>For each row, the row whose answer it takes in a random permutation of one column.</summary>
    public Buffer<int> Permute(int column, SplitMix random, Arena arena)
    {
        Buffer<int> answered = Answered[column];
        Buffer<int> shuffled = arena.Allocate<int>(answered.Length);
        Shuffle.Into<int>(answered, shuffled, random);
        Buffer<int> sources = arena.Allocate<int>(Count);
        sources.Span.Fill(Gaps[column]);
        for (int t = 0; t < answered.Length; t++)
        {
            sources[answered[t]] = shuffled[t];
        }

        return sources;
    }

    /// <summary>The table with one column's answers taken from those rows.</summary>
    public Table With(int column, Buffer<int> sources, Arena arena) =>
        new([.. Data.Columns.Select((each, j) => j == column ? each.Select(sources, arena) : each)]);

    private static int FirstGap(Buffer<int> answered) =>
        Enumerable.Range(0, answered.Length).FirstOrDefault(t => answered[t] != t, answered.Length);

    private static Buffer<int> Once(Sample sample, Arena arena)
    {
        Buffer<int> rows = arena.Allocate<int>(sample.Count);
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = sample.SourceRow(i);
        }

        return rows;
    }

    private static unsafe ReadOnlyMemory<double> WeightsOf(Buffer<int> rows, ReadOnlySpan<double> all, Arena arena)
    {
        Buffer<double> weights = arena.Doubles(rows.Length);
        for (int i = 0; i < rows.Length; i++)
        {
            weights[i] = all[rows[i]];
        }

        return new NativeMemoryView<double>(weights.Pointer, weights.Length).Memory;
    }

    private Buffer<int> AnsweredRows(Column column, Arena arena)
    {
        using var temporary = new Arena();
        Cancellation.Check(column.Length);
        ReadOnlySpan<double> cells = column.Read(0, temporary.Doubles(column.Length));
        Buffer<int> rows = arena.Allocate<int>(cells.Length);
        int count = 0;
        for (int i = 0; i < cells.Length; i++)
        {
            rows[count] = i;
            count += double.IsNaN(cells[i]) && !MovesMissing ? 0 : 1;
        }

        return rows.First(count);
    }

    private Buffer<int> Repeated(Sample sample, NonlinearPcaOptions options, Arena arena)
    {
        InputException.ThrowUnless(
            sample.TotalWeight * places.Length <= MostCountedCells,
            $"{Named.Weights} count {sample.TotalWeight:N0} cases, too many to permute one by one; "
                + "if they are sampling "
                + $"weights, set {Named.Resampling} to 'rows', and else test a sample of the cases"
        );
        Buffer<int> rows = arena.Allocate<int>((long)sample.TotalWeight);
        for (int i = 0, start = 0; i < sample.Count; i++)
        {
            int count = (int)options.Weights.Span[sample.SourceRow(i)];
            rows.Slice(start, count).Span.Fill(sample.SourceRow(i));
            start += count;
        }

        return rows;
    }
}
