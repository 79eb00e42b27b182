using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.Nonresponse;

/// <summary>
/// A k-d tree that finds a nearest donor, uniformly at random among ties. Equal coordinates never straddle a
/// split, so identical donors share a leaf and any number of them cost one distance.
/// </summary>
internal sealed class DonorTree
{
    private const int LeafSize = 12;

    // Standardising leaves equal distances unequal by rounding.
    private const double Tie = 1e-9;

    private readonly Panel covariates;
    private readonly Panel points;
    private readonly int[] donors;
    private readonly List<Node> nodes = [];
    private readonly int columns;

    public DonorTree(Panel covariates, int columns, int[] donors, Arena arena, Job job)
    {
        this.covariates = covariates;
        this.columns = columns;
        this.donors = [.. donors];
        points = Panel.Allocate(arena, donors.Length, columns);
        for (int k = 0; k < donors.Length; k++)
        {
            covariates[donors[k]].CopyTo(points[k]);
        }

        Build(0, donors.Length, job);
    }

    /// <summary>The nearest donor other than the unit itself, or the unit if there is no other.</summary>
    public int Find(int unit, bool isDonor, SplitMix random)
    {
        var search = new Search(unit, isDonor, random);
        Visit(0, covariates[unit], ref search);
        return search.Donor;
    }

    private int Build(int from, int to, Job job)
    {
        int index = nodes.Count,
            axis = 0;
        double low = 0;
        double high = 0;
        nodes.Add(default);
        for (int j = 1; j < columns; j++)
        {
            double least = double.PositiveInfinity;
            double greatest = double.NegativeInfinity;
            for (int k = from; k < to; k++)
            {
                least = double.MinNative(least, points[k, j]);
                greatest = double.MaxNative(greatest, points[k, j]);
            }

            (axis, low, high) = greatest - least > high - low ? (j, least, greatest) : (axis, low, high);
        }

        if (axis == 0 || to - from <= LeafSize)
        {
            nodes[index] = new Node(from, to, Axis: axis == 0 ? Node.Identical : Node.Mixed, 0, 0);
            return index;
        }

        job.Checkpoint();
        double split = Split(from, to, axis, low, high);
        int middle = Partition(from, to, axis, split);
        Build(from, middle, job);
        nodes[index] = new Node(from, to, axis, split, Build(middle, to, job));
        return index;
    }

    // The median of a few values, kept below the largest so that both sides get some.
    private double Split(int from, int to, int axis, double low, double high)
    {
        Span<double> sample = stackalloc double[9];
        for (int k = 0; k < sample.Length; k++)
        {
            sample[k] = points[from + (int)((long)k * (to - from - 1) / (sample.Length - 1)), axis];
        }

        sample.Sort();
        return sample[4] < high ? sample[4] : Math.Min((low + high) / 2, Math.BitDecrement(high));
    }

    private int Partition(int from, int to, int axis, double split)
    {
        Span<double> held = stackalloc double[points.Width];
        for (to--; ; from++, to--)
        {
            while (from <= to && points[from, axis] <= split)
            {
                from++;
            }

            while (from <= to && points[to, axis] > split)
            {
                to--;
            }

            if (from > to)
            {
                return from;
            }

            points[from].CopyTo(held);
            points[to].CopyTo(points[from]);
            held.CopyTo(points[to]);
            (donors[from], donors[to]) = (donors[to], donors[from]);
        }
    }

    private void Visit(int index, ReadOnlySpan<double> query, ref Search search)
    {
        Node node = nodes[index];
        if (node.Axis > 0)
        {
            double gap = query[node.Axis] - node.Split;
            Visit(gap <= 0 ? index + 1 : node.Right, query, ref search);
            if (gap * gap <= search.Distance * (1 + Tie))
            {
                Visit(gap <= 0 ? node.Right : index + 1, query, ref search);
            }

            return;
        }

        for (int k = node.From, count = node.Axis == Node.Identical ? node.To - node.From : 1; k < node.To; k += count)
        {
            double distance = 0;
            for (int j = 1; j < columns; j++)
            {
                distance += (query[j] - points[k, j]) * (query[j] - points[k, j]);
            }

            if (distance <= search.Distance * (1 + Tie))
            {
                search.Offer(donors.AsSpan(k, count), distance);
            }
        }
    }

    private readonly record struct Node(int From, int To, int Axis, double Split, int Right)
    {
        public const int Identical = -1,
            Mixed = 0;
    }

    private struct Search(int unit, bool isDonor, SplitMix random)
    {
        private readonly int self = unit;
        private int ties;

        public int Donor { get; private set; } = unit;

        public double Distance { get; private set; } = double.PositiveInfinity;

        // Reservoir sampling over the ties.
        public void Offer(ReadOnlySpan<int> identical, double distance)
        {
            bool holdsSelf = identical.Length == 1 ? identical[0] == self : isDonor && distance == 0;
            int count = identical.Length - (holdsSelf ? 1 : 0);
            if (count == 0)
            {
                return;
            }

            ties = distance < Distance * (1 - Tie) ? count : ties + count;
            Distance = Math.Min(Distance, distance);
            if (random.Next(ties) is var pick && pick < count)
            {
                Donor = identical[pick] == self ? identical[^1] : identical[pick];
            }
        }
    }
}
