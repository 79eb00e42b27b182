namespace Wynn.Data;

internal static class Positions
{
    private const int Shown = 5;

    /// <summary>The first few of some rows or columns, for a message that R and Python users both read.</summary>
    public static string List(IReadOnlyList<int> indices) =>
        "counting from 1: "
        + string.Join(", ", indices.Take(Shown).Select(index => index + 1))
        + (indices.Count > Shown ? ", ..." : "");
}
