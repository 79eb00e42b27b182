namespace Wynn.Native;

/// <summary>Which of a fit's tables by variable to return. With many dimensions they outweigh the fit itself.</summary>
internal sealed record WantedTables(
    bool BasisPoints = true,
    bool Discrimination = true,
    double MostPoints = double.PositiveInfinity
)
{
    public static WantedTables Read(Arguments arguments)
    {
        double mostPoints = arguments.Number("most_points", double.PositiveInfinity);
        InputException.ThrowUnless(mostPoints >= 0, $"most_points is {mostPoints}; give 0 or more");
        return new WantedTables(
            arguments.Optional("basis_points")?.AsFlag() ?? true,
            arguments.Optional("discrimination")?.AsFlag() ?? true,
            mostPoints
        );
    }
}
