using Wynn.Runtime;

namespace Wynn.Figures;

/// <summary>A label's box, and the line to it from its anchor, which is drawn only where the eye needs it.</summary>
internal readonly record struct PlacedLabel(Box Box, Segment Leader, bool NeedsLeader);

/// <summary>
/// Places labels inside a frame so that no two overlap. It minimises, in units of a label's height,
///
///   sum over labels (distance from the anchor + what the box hides) + sum over pairs (overlap + crossings).
///
/// 1. Labels are admitted in the order given, until they would fill too much of the frame.
/// 2. Simulated annealing moves one at a time, with overlap as a cost. Its seed is fixed.
/// 3. In the order given, each takes the best place that overlaps no earlier one, or is left out.
/// </summary>
internal sealed class LabelPlacement
{
    private const double MostFilled = 0.3;
    private const int MostMoves = 1200;
    private const double MostWork = 2e7;
    private const int MostObstacles = 400;
    private const double FirstTemperature = 4;
    private const double LastTemperature = 0.02;

    private const double OverlapCost = 30;
    private const double HiddenAnchorCost = 9;
    private const double HiddenMarkCost = 1.5;
    private const double HiddenLineCost = 2;
    private const double StruckLabelCost = 4;
    private const double CrossingCost = 2;

    private readonly Box[] labels;
    private readonly Box frame;
    private readonly Point[] marks;
    private readonly Segment[] lines;
    private readonly Spot?[] spots;
    private readonly double unit;

    // Between an anchor and its label.
    private readonly double gap;

    private LabelPlacement(Box[] labels, Box frame, Point[] marks, Segment[] lines)
    {
        this.labels = labels;
        this.frame = frame;
        this.marks = Thinned(marks);
        this.lines = Thinned(lines);
        spots = new Spot?[labels.Length];
        unit = 2 * labels.Average(label => label.HalfHeight);
        gap = 0.3 * unit;
    }

    /// <param name="labels">Each label's box, centred on its anchor, with the most important first.</param>
    /// <param name="marks">Other points, which labels avoid if they can, as they do the lines.</param>
    /// <returns>Null for a label that found no room, or whose anchor is outside the frame.</returns>
    public static PlacedLabel?[] Place(Box[] labels, Box frame, Point[] marks, Segment[] lines, Job job)
    {
        var placed = new PlacedLabel?[labels.Length];
        int[] admitted = Admit(labels, frame);
        job.Report("placing labels", 0, 1);
        if (admitted.Length > 0)
        {
            var placement = new LabelPlacement([.. admitted.Select(i => labels[i])], frame, marks, lines);
            placement.Anneal(job);
            placement.Separate(job);
            for (int i = 0; i < admitted.Length; i++)
            {
                placed[admitted[i]] = placement.Result(i);
            }
        }

        return placed;
    }

    private static int[] Admit(Box[] labels, Box frame)
    {
        double room = MostFilled * frame.HalfWidth * frame.HalfHeight;
        var admitted = new List<int>();
        for (int i = 0; i < labels.Length && room > 0; i++)
        {
            Box label = labels[i];
            bool fits = label.HalfWidth <= frame.HalfWidth && label.HalfHeight <= frame.HalfHeight;
            if (fits && frame.Grown(1e-9 * frame.HalfWidth).Contains(label.Centre))
            {
                admitted.Add(i);
                room -= label.HalfWidth * label.HalfHeight;
            }
        }

        return [.. admitted];
    }

    private static T[] Thinned<T>(T[] all) =>
        all.Length <= MostObstacles
            ? all
            : [.. Enumerable.Range(0, MostObstacles).Select(i => all[(long)i * all.Length / MostObstacles])];

    private void Anneal(Job job)
    {
        var random = new SplitMix(1, 0);
        int count = labels.Length;
        for (int i = 0; i < count; i++)
        {
            spots[i] = Around(i, Math.PI / 2, 0);
        }

        double workPerSweep = (double)count * (4 * count + marks.Length + lines.Length);
        int sweeps = (int)Math.Min(MostMoves, MostWork / workPerSweep);
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            job.Checkpoint();
            double progress = (double)sweep / sweeps;
            double temperature = FirstTemperature * Math.Pow(LastTemperature / FirstTemperature, progress);
            for (int i = 0; i < count; i++)
            {
                // Metropolis: a rise of the cost by d is accepted with probability exp(-d / temperature).
                Spot trial = Move(i, random);
                double limit = Cost(i, spots[i]!.Value) - temperature * Math.Log(1 - random.NextDouble());
                if (Cost(i, trial, limit) < limit)
                {
                    spots[i] = trial;
                }
            }
        }
    }

    // Half of the moves are nudges, and the rest jump to anywhere around the anchor, mostly near it.
    private Spot Move(int i, SplitMix random)
    {
        double angle = 2 * Math.PI * random.NextDouble();
        double length = Math.Pow(random.NextDouble(), 3);
        if (random.NextDouble() < 0.5)
        {
            return Around(i, angle, 12 * unit * length);
        }

        Point centre = spots[i]!.Value.Box.Centre;
        double step = unit * (0.05 + 2 * length);
        return At(i, centre.X + step * Math.Cos(angle), centre.Y + step * Math.Sin(angle));
    }

    private void Separate(Job job)
    {
        for (int i = 0; i < labels.Length; i++)
        {
            job.Checkpoint();
            Spot? best = null;
            double least = double.PositiveInfinity;
            foreach (Spot spot in Candidates(i).Where(spot => IsClearOfEarlier(i, spot.Box)))
            {
                double cost = Cost(i, spot, least);
                if (cost < least)
                {
                    best = spot;
                    least = cost;
                }
            }

            spots[i] = best;
        }
    }

    private IEnumerable<Spot> Candidates(int i)
    {
        const int Rings = 24;
        const int Directions = 24;
        yield return spots[i]!.Value;
        for (int ring = 0; ring < Rings; ring++)
        {
            for (int direction = 0; direction < Directions; direction++)
            {
                yield return Around(i, 2 * Math.PI * direction / Directions, 0.6 * unit * ring);
            }
        }
    }

    private bool IsClearOfEarlier(int i, Box box)
    {
        for (int j = 0; j < i; j++)
        {
            if (spots[j] is { } other && box.Overlap(other.Box) > 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The box whose edge or corner lies in that direction from the anchor, that far beyond the gap.</summary>
    private Spot Around(int i, double angle, double distance)
    {
        Box label = labels[i];
        (double sin, double cos) = Math.SinCos(angle);
        double longer = Math.Max(Math.Abs(sin), Math.Abs(cos));
        return At(
            i,
            label.Centre.X + cos * (gap + distance + label.HalfWidth / longer),
            label.Centre.Y + sin * (gap + distance + label.HalfHeight / longer)
        );
    }

    private Spot At(int i, double x, double y)
    {
        Box label = labels[i];
        var centres = new Box(frame.Centre, frame.HalfWidth - label.HalfWidth, frame.HalfHeight - label.HalfHeight);
        Box box = label with { Centre = centres.NearestTo(new Point(x, y)) };
        return new Spot(box, new Segment(label.Centre, box.NearestTo(label.Centre)));
    }

    /// <summary>The terms of the loss that hold label i. The sum stops once it passes the limit.</summary>
    private double Cost(int i, Spot spot, double limit = double.PositiveInfinity)
    {
        // A label that starts or ends at its anchor is easier to assign than a long one that passes over it.
        double fromEnd = spot.Box.HalfWidth - Math.Abs(spot.Leader.To.X - spot.Box.Centre.X);
        double cost = (Math.Abs(spot.Leader.Length - gap) + 0.15 * fromEnd) / unit;
        Box halo = spot.Box.Grown(0.8 * gap);
        for (int j = 0; j < labels.Length && cost < limit; j++)
        {
            cost += halo.Contains(labels[j].Centre) ? HiddenAnchorCost : 0;
            if (j != i && spots[j] is { } other)
            {
                double overlap = spot.Box.Overlap(other.Box);
                cost += overlap > 0 ? OverlapCost * (0.5 + overlap / unit) : 0;
                cost += other.Box.Meets(spot.Leader) ? StruckLabelCost : 0;
                cost += spot.Box.Meets(other.Leader) ? StruckLabelCost : 0;
                cost += spot.Leader.Crosses(other.Leader) ? CrossingCost : 0;
            }
        }

        return cost < limit ? cost + HidingCost(spot.Box) : cost;
    }

    // The roots keep a label in a dense cloud near its anchor, where leaving the cloud would take it too far.
    private double HidingCost(Box box)
    {
        int hiddenMarks = 0;
        foreach (Point mark in marks)
        {
            hiddenMarks += box.Contains(mark) ? 1 : 0;
        }

        int hiddenLines = 0;
        foreach (Segment line in lines)
        {
            hiddenLines += box.Meets(line) ? 1 : 0;
        }

        return HiddenMarkCost * Math.Sqrt(hiddenMarks) + HiddenLineCost * Math.Sqrt(hiddenLines);
    }

    private PlacedLabel? Result(int i)
    {
        if (spots[i] is not { } spot)
        {
            return null;
        }

        Box reach = spot.Box.Grown(spot.Leader.Length + gap);
        bool isAmbiguous = labels.Where((other, j) => j != i && reach.Contains(other.Centre)).Any();
        return new PlacedLabel(spot.Box, spot.Leader, isAmbiguous || spot.Leader.Length > 2 * gap);
    }

    private readonly record struct Spot(Box Box, Segment Leader);
}
