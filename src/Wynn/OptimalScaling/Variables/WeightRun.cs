namespace Wynn.OptimalScaling.Variables;

/// <summary>The rows from Start to before End, each of which stands for Weight cases.</summary>
internal readonly record struct WeightRun(int Start, int End, int Weight)
{
    public int Length => End - Start;
}
