using Wynn.Iteration;

namespace Wynn.Native;

/// <summary>The arguments and results that every iterative solver shares.</summary>
internal static class IterationFields
{
    public static Accelerator ReadAccelerator(Arguments arguments) =>
        arguments.Choice(
            "accel",
            ("auto", Accelerator.Auto),
            ("none", Accelerator.None),
            ("vepsilon", Accelerator.VectorEpsilon)
        );

    public static Fields Of(IterationHistory history)
    {
        double[] Column(Func<TraceEntry, double> field) => [.. history.Trace.Select(field)];
        var trace = new Fields
        {
            { "loss", Column(entry => entry.Loss) },
            { "step", Column(entry => entry.Step) },
            { "rate", Column(entry => entry.Rate) },
            { "accepted", Column(entry => entry.Accepted ? 1 : 0) },
        };
        return new Fields
        {
            { "evaluations", history.Trace.Count },
            { "converged", history.Converged },
            { "trace", trace },
        };
    }
}
