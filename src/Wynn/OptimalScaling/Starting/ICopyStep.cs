using Wynn.LinearAlgebra;

namespace Wynn.OptimalScaling.Starting;

/// <summary>How one variable's copies H answer the targets T = Q_j' Z in <see cref="ScoreIteration"/>.</summary>
internal interface ICopyStep
{
    /// <summary>A, copies x dimensions: the variable's fitted part is H A.</summary>
    Panel Weights { get; }

    /// <summary>Replaces the copies and the weights.</summary>
    void Take(Span<double> copies, Panel targets);
}
