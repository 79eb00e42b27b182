namespace Wynn.Iteration;

/// <summary>The state after one evaluation of the map.</summary>
/// <param name="Loss">The loss of the point kept.</param>
/// <param name="Step">
/// The norm of the plain step from it; for vector epsilon, of the last step of the extrapolated sequence.
/// </param>
/// <param name="Rate">Step divided by the step before: the estimated linear rate.</param>
/// <param name="Accepted">False if the point evaluated was discarded.</param>
public readonly record struct TraceEntry(double Loss, double Step, double Rate, bool Accepted);

/// <summary>How an iteration went. The trace has one entry per evaluation of the map.</summary>
public sealed record IterationHistory(IReadOnlyList<TraceEntry> Trace, bool Converged);
