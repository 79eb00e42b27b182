using MathNet.Numerics;
using Wynn.Runtime;

namespace Wynn.VariableSelection;

/// <summary>The order in which subsets are tried. A subset is its sorted column numbers.</summary>
internal sealed class SubsetSearch
{
    // A subset must be better by more than rounding, so that among equals the first stays.
    private const double LeastGain = 1e-12;
    private const int Batch = 4096;

    private readonly int[] included;
    private readonly int[] free;
    private readonly Direction direction;
    private readonly int smallest;
    private readonly int largest;
    private readonly Dictionary<int, (int[] Subset, double Value)> best = [];
    private readonly Dictionary<string, double> known = [];
    private SubsetFitter fitter = null!;

    public SubsetSearch(int variables, SelectionOptions options)
    {
        InputException.ThrowUnless(
            options.Included.Concat(options.Excluded).All(j => j >= 0 && j < variables),
            $"include and exclude must hold column numbers from 0 to {variables - 1}"
        );
        InputException.ThrowUnless(
            !options.Included.Intersect(options.Excluded).Any(),
            "include and exclude share a column; give each column to one of them"
        );
        included = [.. options.Included.Distinct().Order()];
        direction = options.Direction;
        free = [.. Enumerable.Range(0, variables).Except(included).Except(options.Excluded)];
        smallest = Math.Max(options.Dimensions, included.Length);
        largest = included.Length + free.Length;
        InputException.ThrowUnless(
            smallest <= largest,
            $"{Named.Dimensions} is {options.Dimensions}, but only {largest} column(s) may be selected; "
                + $"lower {Named.Dimensions}"
        );

        double steps = Sizes.SkipLast(1).Sum(size => (double)(IsForward ? largest - size : size + 1 - included.Length));
        ExpectedFits =
            direction == Direction.Exhaustive
                ? Sizes.SkipLast(1).Sum(Subsets)
                : steps + (IsForward && smallest < largest ? Subsets(smallest) - 1 : 0);
        InputException.ThrowUnless(
            ExpectedFits <= options.MaxFits,
            $"this search needs {ExpectedFits:#,0} fits, above {Named.MaxFits} = {options.MaxFits:#,0}; "
                + (direction is Direction.Backward or Direction.BackwardForward ? "" : "use direction 'backward', or ")
                + $"force columns in or out, or raise {Named.MaxFits}"
        );
    }

    public double ExpectedFits { get; }

    public int SizeCount => largest - smallest + 1;

    private bool IsForward => direction is Direction.Forward or Direction.ForwardBackward;

    private IEnumerable<int> Sizes => Enumerable.Range(smallest, largest - smallest + 1);

    public IEnumerable<int[]> Run(SubsetFitter subsetFitter)
    {
        fitter = subsetFitter;
        fitter.ExpectedFits = ExpectedFits;

        // No other subset has this size, so it needs no value.
        best[largest] = ([.. included.Concat(free).Order()], double.PositiveInfinity);
        int enumeratedSizes =
            direction == Direction.Exhaustive ? int.MaxValue
            : IsForward ? 1
            : 0;
        foreach (int size in Sizes.SkipLast(1).Take(enumeratedSizes))
        {
            foreach (int[][] batch in Combinations(size - included.Length).Chunk(Batch))
            {
                Offer(batch, fitter.Evaluate(batch));
            }
        }

        if (direction != Direction.Exhaustive)
        {
            // The plain pass comes first, so that the mixtures are never worse than it.
            Walk(floats: false);
            if (direction is Direction.BackwardForward or Direction.ForwardBackward)
            {
                Walk(floats: true);
            }
        }

        return (IsForward ? Sizes : Sizes.Reverse()).Select(size => best[size].Subset);
    }

    private double Subsets(int size) => SpecialFunctions.Binomial(free.Length, size - included.Length);

    private void Walk(bool floats)
    {
        int step = IsForward ? 1 : -1;
        for (int size = IsForward ? smallest : largest; size != (IsForward ? largest : smallest); )
        {
            Step(size, step);
            for (size += step; floats && Step(size, -step); size -= step) { }
        }
    }

    // Tries every way to add or drop one variable of the best subset of a size; true if that gives a new best.
    private bool Step(int size, int step)
    {
        if (size + step < smallest || size + step >= largest)
        {
            return false;
        }

        int[] from = best[size].Subset;
        int[][] candidates =
        [
            .. step > 0
                ? free.Except(from).Select(j => (int[])[.. from.Append(j).Order()])
                : from.Intersect(free).Select(j => Array.FindAll(from, k => k != j)),
        ];
        int[][] unknown = Array.FindAll(candidates, candidate => !known.ContainsKey(Key(candidate)));
        foreach ((int[] subset, double value) in unknown.Zip(fitter.Evaluate(unknown, from)))
        {
            known[Key(subset)] = value;
        }

        return Offer(candidates, [.. candidates.Select(candidate => known[Key(candidate)])]);
    }

    private static string Key(int[] subset) => new([.. subset.Select(j => (char)j)]);

    private bool Offer(int[][] candidates, double[] values)
    {
        bool improved = false;
        foreach ((int[] subset, double value) in candidates.Zip(values))
        {
            if (
                !best.TryGetValue(subset.Length, out (int[] Subset, double Value) leader)
                || value > leader.Value + LeastGain
            )
            {
                best[subset.Length] = (subset, value);
                improved = true;
            }
        }

        return improved;
    }

    private IEnumerable<int[]> Combinations(int count)
    {
        int[] picks = [.. Enumerable.Range(0, count)];
        for (int last = 0; last >= 0; )
        {
            yield return [.. included.Concat(picks.Select(k => free[k])).Order()];
            for (last = count - 1; last >= 0 && picks[last] == free.Length - count + last; last--) { }

            for (int k = last; k >= 0 && k < count; k++)
            {
                picks[k] = k == last ? picks[k] + 1 : picks[k - 1] + 1;
            }
        }
    }
}
