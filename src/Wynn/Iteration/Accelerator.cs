namespace Wynn.Iteration;

/// <summary>How a fixed-point iteration is sped up, and with that, when it stops.</summary>
public enum Accelerator
{
    /// <summary>
    /// Safeguarded quasi-Newton steps. Stops when the loss is estimated to be well within the tolerance of its limit.
    /// </summary>
    Auto,

    /// <summary>The plain iteration. Stops when the loss changes by less than the tolerance.</summary>
    None,

    /// <summary>
    /// Wynn's vector epsilon beside the plain iteration. Stops when its squared step is below the tolerance.
    /// </summary>
    VectorEpsilon,
}
