namespace Wynn.OptimalScaling.Variables;

/// <summary>
/// An order restriction on a variable's coordinates. It holds scratch memory, so each start has its own.
/// </summary>
internal interface ICone
{
    /// <summary>Replaces the coordinates by the nearest ones that obey the restriction.</summary>
    void Project(Span<double> coordinates);
}
