using CsCheck;
using Wynn.Data;
using Wynn.Runtime;

namespace Wynn.Tests;

public class LookupTests
{
    private static readonly Gen<(double[] Values, int[] Places, int First)> Cases =
        from values in Gen.OneOf(
            Gen.Int[-9, 9].Select(x => x == 0 ? double.NaN : x).Array[0, 40],
            Gen.Int[-9, 9].Select(x => x / 2.0).Array[1, 9]
        )
        from places in Gen.Int[-2, values.Length - 1].Array[1, 1100]
        from first in Gen.Int[0, 1]
        select (values, places, first);

    [Fact]
    public void CodesOfEveryWidthAreReadAsTheirValues() => Cases.ForAll(200, sample =>
        {
            (double[] values, int[] places, int first) = sample;
            double[] expected = [.. places.Select(place => place < 0 ? double.NaN : values[place])];
            int[] codes = [.. places.Select(place => place + first)];
            Column[] stored =
            [
                new("x", codes.Select(code => code < first ? Column.MissingInteger : code).ToArray()),
                new("x", codes.Select(code => (sbyte)code).ToArray()),
                Column.OfShorts("x", codes.Select(code => (short)code).ToArray()),
            ];
            foreach (Column column in stored)
            {
                AssertReads(expected, column.Through(new Lookup("x", values, first)), values);
            }
        });

    [Theory]
    [InlineData(3)]
    [InlineData(40)]
    public void ACodeWithoutAValueIsRefused(int row)
    {
        sbyte[] codes = new sbyte[41];
        codes[row] = 2;
        Column column = new Column("x", codes).Through(new Lookup("x", [5, 6], 0));
        Assert.Throws<InputException>(() => column.Read(0, new double[41]).Length);
        Assert.Throws<InputException>(() => column.ReadIntegers(0, new int[41]).Length);
        Assert.Throws<InputException>(() => column.TryLookUpOffsets(0, 5, 6, new byte[41]));
    }

    private static void AssertReads(double[] expected, Column column, double[] values)
    {
        Assert.Equal(expected, column.Read(0, new double[expected.Length]).ToArray());
        int[] whole = values.Any(value => Math.Floor(value) < value)
            ? []
            : [.. expected.Skip(1).Select(value => double.IsNaN(value) ? Column.MissingInteger : (int)value)];
        Assert.Equal(whole, column.ReadIntegers(1, new int[expected.Length - 1]).ToArray());

        using var arena = new Arena();
        var coded = CodedColumn.Encode(column, mustSort: true, arena);
        Assert.Equal(expected.Where(value => !double.IsNaN(value)).Distinct().Order(), coded.Values.Span.ToArray());
        double[] decoded = [.. coded.Values.Span, double.NaN];
        Assert.Equal(expected, expected.Select((_, row) => decoded[coded.Codes[row]]));

        Buffer<int> rows = arena.Allocate<int>(1);
        rows[0] = expected.Length - 1;
        Assert.Equal(expected[^1], column.Select(rows, arena).Read(0, new double[1])[0]);
    }
}
