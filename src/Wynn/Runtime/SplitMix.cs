namespace Wynn.Runtime;

/// <summary>
/// SplitMix64, one stream per (seed, task): results depend neither on the thread count nor on the .NET
/// version, whose seeded Random makes no such promise.
/// </summary>
internal sealed class SplitMix(long seed, long stream) : Random
{
    private const ulong Increment = 0x9E3779B97F4A7C15;
    private ulong state = Mix(Mix((ulong)seed + Increment) + (ulong)stream);

    public static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    public override double NextDouble() => Sample();

    public override int Next(int maxValue) => (int)(Sample() * maxValue);

    protected override double Sample() => (Mix(state += Increment) >> 11) * (1.0 / (1L << 53));
}
