using System.Numerics.Tensors;

namespace Wynn.Iteration;

/// <summary>
/// An iteration x -> F(x) that goes downhill on a loss: ALS, majorization, EM. Only the default accelerator corrects
/// one that overshoots.
/// </summary>
internal interface IFixedPointMap
{
    int Length { get; }

    /// <summary>The factor that turns a Euclidean distance between points into the reported step norm.</summary>
    double NormScale { get; }

    /// <summary>Changes of the loss below this are rounding.</summary>
    double LossResolution { get; }

    /// <summary>What the tolerance is relative to.</summary>
    double ToleranceUnit => 1;

    /// <summary>Writes F(point) and returns the loss at <paramref name="point"/>, which is feasible.</summary>
    double Evaluate(ReadOnlySpan<double> point, Span<double> image);

    /// <summary>Puts an extrapolated point back on the constraints.</summary>
    void Project(Span<double> point);

    /// <summary>
    /// Positive weights c, for the last evaluation, such that c * (point - image) is close to the gradient of the loss.
    /// </summary>
    void GetCurvature(Span<double> curvature);

    /// <summary>
    /// The gradient at the last evaluation. A map whose curvature is not diagonal overrides this and
    /// <see cref="Precondition"/>.
    /// </summary>
    void GetGradient(
        ReadOnlySpan<double> point,
        ReadOnlySpan<double> image,
        ReadOnlySpan<double> curvature,
        Span<double> gradient
    )
    {
        TensorPrimitives.Subtract(point, image, gradient);
        TensorPrimitives.Multiply(gradient, curvature, gradient);
    }

    /// <summary>Turns a gradient into the step that the map would take against it, up to sign.</summary>
    void Precondition(ReadOnlySpan<double> curvature, Span<double> vector) =>
        TensorPrimitives.Divide(vector, curvature, vector);

    /// <summary>
    /// Offered a nearly converged point, at or next to the last one evaluated: moves it and returns true if a jump that
    /// F cannot make lowers the loss by more than <paramref name="leastGain"/>.
    /// </summary>
    bool TryEscape(Span<double> point, double leastGain) => false;
}
