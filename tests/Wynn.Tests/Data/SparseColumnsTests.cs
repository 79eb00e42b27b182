using Wynn.Data;

namespace Wynn.Tests;

public sealed class SparseColumnsTests
{
    [Fact]
    public void ColumnsAreViewsOfTheStoredCells()
    {
        int[] starts = [0, 2, 2, 3];
        int[] rows = [0, 3, 1];
        double[] values = [5, 0, double.NaN];
        var matrix = new SparseColumns(4, starts, rows, values);
        Assert.Equal((4, 3, 3), (matrix.Rows, matrix.Columns, matrix.Count));
        Assert.Equal([0, 3], matrix.RowsOf(0).ToArray());
        Assert.Equal([5.0, 0], matrix.ValuesOf(0).ToArray());
        Assert.True(matrix.RowsOf(1).IsEmpty);
        Assert.Equal([1], matrix.RowsOf(2).ToArray());
    }

    [Theory]
    [InlineData(-1, new[] { 0, 2 }, new[] { 0, 1 }, "-1 rows")]
    [InlineData(2, new[] { 0, 2 }, new[] { 0 }, "1 row_indices but 2 values")]
    [InlineData(2, new int[0], new[] { 0, 1 }, "column_starts")]
    [InlineData(2, new[] { 1, 2 }, new[] { 0, 1 }, "column_starts")]
    [InlineData(2, new[] { 0, 1 }, new[] { 0, 1 }, "column_starts")]
    [InlineData(2, new[] { 0, 3, 2 }, new[] { 0, 1 }, "column_starts")]
    [InlineData(2, new[] { 0, 2 }, new[] { 1, 0 }, "index 0 in column 1")]
    [InlineData(2, new[] { 0, 2 }, new[] { 1, 1 }, "index 1 in column 1")]
    [InlineData(2, new[] { 0, 1, 2 }, new[] { 0, 2 }, "index 2 in column 2")]
    [InlineData(2, new[] { 0, 2 }, new[] { -1, 1 }, "index -1 in column 1")]
    public void ABrokenStructureIsRefused(int rows, int[] starts, int[] indices, string expected)
    {
        InputException error = Assert.Throws<InputException>(() =>
            new SparseColumns(rows, starts, indices, new double[2], "x")
        );
        Assert.StartsWith("x has", error.Message, StringComparison.Ordinal);
        Assert.Contains(expected, error.Message, StringComparison.Ordinal);
    }
}
