namespace Wynn.OptimalScaling.Variables;

/// <summary>An interval of a variable's values.</summary>
internal readonly record struct ValueRange(double Low, double High)
{
    /// <summary>0 at the low end and 1 at the high end, without overflow for any finite ends.</summary>
    public double Position(double value) =>
        double.IsFinite(High - Low) && double.IsFinite(value - Low)
            ? (value - Low) / (High - Low)
            : ((value / 2) - (Low / 2)) / ((High / 2) - (Low / 2));
}
