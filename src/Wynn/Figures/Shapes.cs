namespace Wynn.Figures;

internal readonly record struct Point(double X, double Y)
{
    public double DistanceTo(Point other) => Math.Sqrt((X - other.X) * (X - other.X) + (Y - other.Y) * (Y - other.Y));
}

internal readonly record struct Segment(Point From, Point To)
{
    public double Length => From.DistanceTo(To);

    public bool Crosses(Segment other) =>
        Side(other.From) * Side(other.To) < 0 && other.Side(From) * other.Side(To) < 0;

    /// <summary>Positive to the left of the line, and negative to its right.</summary>
    public double Side(Point point) => (To.X - From.X) * (point.Y - From.Y) - (To.Y - From.Y) * (point.X - From.X);
}

/// <summary>An upright rectangle, by its centre and half its sides.</summary>
internal readonly record struct Box(Point Centre, double HalfWidth, double HalfHeight)
{
    public Box Grown(double margin) => new(Centre, HalfWidth + margin, HalfHeight + margin);

    public bool Contains(Point point) =>
        Math.Abs(point.X - Centre.X) < HalfWidth && Math.Abs(point.Y - Centre.Y) < HalfHeight;

    /// <summary>The least distance that would part two boxes; not positive if they are apart.</summary>
    public double Overlap(Box other)
    {
        double across = HalfWidth + other.HalfWidth - Math.Abs(Centre.X - other.Centre.X);
        double up = HalfHeight + other.HalfHeight - Math.Abs(Centre.Y - other.Centre.Y);
        return across < up ? across : up;
    }

    // They meet unless one of the box's axes, or the segment's normal, separates them.
    public bool Meets(Segment segment)
    {
        double across = Math.Abs(segment.To.X - segment.From.X);
        double up = Math.Abs(segment.To.Y - segment.From.Y);
        return Math.Abs(segment.From.Y + segment.To.Y - 2 * Centre.Y) < 2 * HalfHeight + up
            && Math.Abs(segment.From.X + segment.To.X - 2 * Centre.X) < 2 * HalfWidth + across
            && Math.Abs(segment.Side(Centre)) < HalfWidth * up + HalfHeight * across;
    }

    public Point NearestTo(Point point) =>
        new(
            Math.Clamp(point.X, Centre.X - HalfWidth, Centre.X + HalfWidth),
            Math.Clamp(point.Y, Centre.Y - HalfHeight, Centre.Y + HalfHeight)
        );
}
