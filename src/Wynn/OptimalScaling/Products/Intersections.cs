using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Wynn.OptimalScaling.Products;

/// <summary>
/// The number of bits that two planes share. .NET has no intrinsic for AVX-512's population count, which x86-64-v4
/// does not promise either. So eight registers at a time go through a tree of carry-save adders, two instructions
/// each, and only the carry out of the tree is counted.
/// </summary>
internal static unsafe class Intersections
{
    /// <summary>The longest plane, which also keeps the counts in bytes from overflowing.</summary>
    public const int MostWords = 256;

    private const int RegisterWords = 8;
    private const int TreeWords = 8 * RegisterWords;

    // Below this many words, counting them one by one beats a tree that is padded with zeros.
    private const int LeastTreeWords = 28;

    // Truth tables of three inputs.
    private const byte Parity = 0x96;
    private const byte Majority = 0xE8;

    public static bool IsWide => Avx512BW.IsSupported;

    /// <summary>The length to which a plane must be filled with zeros.</summary>
    public static int Padded(int words) =>
        IsWide && words % TreeWords >= LeastTreeWords ? ((words / TreeWords) + 1) * TreeWords : words;

    public static int CountOne(ulong* plane, nint words)
    {
        int sum = 0;
        for (nint w = 0; w < words; w++)
        {
            sum += BitOperations.PopCount(plane[w]);
        }

        return sum;
    }

    /// <summary>Counts one plane against four that lie <paramref name="stride"/> words apart.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void CountFour(ulong* own, ulong* others, nint stride, nint words, int* sums)
    {
        nint inTrees = IsWide ? words / TreeWords * TreeWords : 0;
        ulong* second = others + stride;
        ulong* third = second + stride;
        ulong* fourth = third + stride;
        int s0 = 0;
        int s1 = 0;
        int s2 = 0;
        int s3 = 0;
        for (nint w = inTrees; w < words; w++)
        {
            ulong bits = own[w];
            s0 += BitOperations.PopCount(bits & others[w]);
            s1 += BitOperations.PopCount(bits & second[w]);
            s2 += BitOperations.PopCount(bits & third[w]);
            s3 += BitOperations.PopCount(bits & fourth[w]);
        }

        sums[0] = s0;
        sums[1] = s1;
        sums[2] = s2;
        sums[3] = s3;
        if (IsWide && inTrees > 0)
        {
            AddTrees(own, others, stride, inTrees, sums);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void AddTrees(ulong* own, ulong* others, nint stride, nint words, int* sums)
    {
        // Each plane's count takes 16 bits of every lane, so that one sum over the lanes serves all four.
        Vector512<ulong> packed = default;
        for (int k = 3; k >= 0; k--)
        {
            Vector512<ulong> ones = default;
            Vector512<ulong> twos = default;
            Vector512<ulong> fours = default;
            Vector512<byte> eights = default;
            ulong* right = others + (k * stride);
            for (ulong* left = own, end = own + words; left < end; left += TreeWords, right += TreeWords)
            {
                Vector512<ulong> twosA = Add(ref ones, Both(left, right, 0), Both(left, right, 1));
                Vector512<ulong> twosB = Add(ref ones, Both(left, right, 2), Both(left, right, 3));
                Vector512<ulong> foursA = Add(ref twos, twosA, twosB);
                twosA = Add(ref ones, Both(left, right, 4), Both(left, right, 5));
                twosB = Add(ref ones, Both(left, right, 6), Both(left, right, 7));
                Vector512<ulong> foursB = Add(ref twos, twosA, twosB);
                eights += CountInBytes(Add(ref fours, foursA, foursB));
            }

            Vector512<byte> rest = CountInBytes(fours);
            rest = rest + rest + CountInBytes(twos);
            rest = rest + rest + CountInBytes(ones);
            packed = (packed << 16) + (SumBytes(eights) << 3) + SumBytes(rest);
        }

        ulong all = Vector512.Sum(packed);
        for (int k = 0; k < 4; k++)
        {
            sums[k] += (ushort)(all >> (16 * k));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<ulong> Both(ulong* left, ulong* right, int register) =>
        Vector512.Load(left + (register * RegisterWords)) & Vector512.Load(right + (register * RegisterWords));

    // Adds two bits to each bit of the sum, and returns the carries.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<ulong> Add(ref Vector512<ulong> sum, Vector512<ulong> first, Vector512<ulong> second)
    {
        Vector512<ulong> carries = Avx512F.TernaryLogic(sum, first, second, Majority);
        sum = Avx512F.TernaryLogic(sum, first, second, Parity);
        return carries;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<byte> CountInBytes(Vector512<ulong> bits)
    {
        // The population of the numbers 0 to 7 and 8 to 15, a byte each.
        const ulong Low = 0x0302020102010100;
        const ulong High = 0x0403030203020201;
        Vector512<byte> table = Vector512.Create(Low, High, Low, High, Low, High, Low, High).AsByte();
        Vector512<byte> nibble = Vector512.Create((byte)15);
        return Avx512BW.Shuffle(table, bits.AsByte() & nibble) + Avx512BW.Shuffle(table, (bits >> 4).AsByte() & nibble);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<ulong> SumBytes(Vector512<byte> bytes) =>
        Avx512BW.SumAbsoluteDifferences(bytes, Vector512<byte>.Zero).AsUInt64();
}
