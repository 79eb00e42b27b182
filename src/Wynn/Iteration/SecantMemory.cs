using System.Numerics.Tensors;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.Iteration;

/// <summary>
/// The limited-memory BFGS estimate of the inverse Hessian: the last few steps s and changes of gradient y.
/// </summary>
internal sealed class SecantMemory(int length, int capacity, Arena arena)
{
    // One spare slot holds a pair until it is known to be usable.
    private readonly Buffer<double>[] steps = [.. Enumerable.Range(0, capacity + 1).Select(_ => arena.Doubles(length))];
    private readonly Buffer<double>[] changes =
    [
        .. Enumerable.Range(0, capacity + 1).Select(_ => arena.Doubles(length)),
    ];
    private readonly double[] curvatures = new double[capacity + 1];
    private readonly double[] coefficients = new double[capacity + 1];
    private readonly Buffer<double> scratch = arena.Doubles(length);
    private int spare;

    public int Count { get; private set; }

    public void Clear() => Count = 0;

    /// <summary>Keeps the pair and returns true if the loss curves upward between the two points.</summary>
    public bool TryAdd(
        ReadOnlySpan<double> from,
        ReadOnlySpan<double> to,
        ReadOnlySpan<double> gradientFrom,
        ReadOnlySpan<double> gradientTo
    )
    {
        Span<double> step = steps[spare];
        Span<double> change = changes[spare];
        Cancellation.Check(length);
        TensorPrimitives.Subtract(to, from, step);
        TensorPrimitives.Subtract(gradientTo, gradientFrom, change);
        curvatures[spare] = Vectors.Dot(step, change);
        if (!(curvatures[spare] > 1e-8 * Vectors.Norm(step) * Vectors.Norm(change)))
        {
            return false;
        }

        spare = (spare + 1) % (capacity + 1);
        Count = Math.Min(Count + 1, capacity);
        return true;
    }

    /// <summary>
    /// direction = -H gradient by the two-loop recursion, starting from a multiple of the map's own step.
    /// </summary>
    public void Descend(
        IFixedPointMap map,
        ReadOnlySpan<double> gradient,
        ReadOnlySpan<double> curvature,
        Span<double> direction
    )
    {
        Vectors.Scale(-1, gradient, direction);
        for (int age = 0; age < Count; age++)
        {
            Cancellation.Check(length);
            int k = Slot(age);
            coefficients[k] = Vectors.Dot(steps[k], direction) / curvatures[k];
            Vectors.AddScaled(-coefficients[k], changes[k], direction);
        }

        map.Precondition(curvature, direction);
        if (Count > 0)
        {
            changes[Slot(0)].Span.CopyTo(scratch);
            map.Precondition(curvature, scratch);
            Vectors.Scale(curvatures[Slot(0)] / Vectors.Dot(changes[Slot(0)], scratch), direction, direction);
        }

        for (int age = Count - 1; age >= 0; age--)
        {
            Cancellation.Check(length);
            int k = Slot(age);
            Vectors.AddScaled(
                coefficients[k] - (Vectors.Dot(changes[k], direction) / curvatures[k]),
                steps[k],
                direction
            );
        }
    }

    private int Slot(int age) => (spare - 1 - age + capacity + 1) % (capacity + 1);
}
