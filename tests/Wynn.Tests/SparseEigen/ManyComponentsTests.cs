using System.Numerics;
using Wynn.LinearAlgebra;
using Wynn.Runtime;
using Wynn.SparseEigen;

namespace Wynn.Tests;

public class ManyComponentsTests
{
    // The multipliers come from stored matrices up to 16 columns, and from products beyond.
    [Theory]
    [InlineData(5)]
    [InlineData(19)]
    public void RestoringOrthogonalityMovesOnlyTheMobileEntries(int count)
    {
        CheckRestore<double>(count);
        CheckRestore<Complex>(count);
    }

    private static void CheckRestore<T>(int count)
        where T : unmanaged, INumberBase<T>
    {
        const int Size = 150;
        using var arena = new Arena();
        var random = new Random(count);
        var orthogonality = new Orthogonality<T>(Size, count, arena, new Job());
        var point = new Block<T>(arena, Size, count);
        for (int k = 0; k < point.Reals.Length; k++)
        {
            bool isMobile = k / Scalar.Parts<T>() % 7 > 1;
            orthogonality.Mobility.Reals[k] = isMobile ? 1 : 0;
            point.Reals[k] = isMobile ? random.NextDouble() - 0.5 : 0;
        }

        Assert.True(orthogonality.TryRestore(point));
        Assert.Equal(
            Array.ConvertAll(point.Reals.ToArray(), x => x == 0 ? 0.0 : 1),
            orthogonality.Mobility.Reals.ToArray()
        );
        for (int k = 0; k < count * count; k++)
        {
            T overlap = Scalar.Dot<T>(point.Column(k / count), point.Column(k % count));
            Close(k / count == k % count ? 1 : 0, Scalar.Magnitude(overlap), 1e-13);
        }
    }
}
