namespace Wynn.OptimalScaling;

/// <summary>The program whose plain iteration is followed.</summary>
internal enum Peer
{
    /// <summary>The R package Gifi: one majorisation step on the copies in each iteration.</summary>
    Gifi,

    /// <summary>The R package homals: the best copies in each iteration, which need not be centred.</summary>
    Homals,
}

/// <summary>
/// Asks for a peer's own sequence from the starting scores, and for the state in which that sequence stops. The peers
/// stop short of the optimum and off its principal axes, so nothing else gives their picture.
/// </summary>
internal sealed record ReplayOptions(Peer Peer)
{
    /// <summary>Gifi: the first coefficients of every copy but a column's first, by column and then by copy.</summary>
    public ReadOnlyMemory<double> Coefficients { get; init; }

    /// <summary>homals: for each column, how many leading copies are fixed as orthogonal polynomials.</summary>
    public IReadOnlyList<int> Polynomials { get; init; } = [];

    /// <summary>Where the last state's rows go.</summary>
    public TransformOutputs Outputs { get; init; } = new();

    public void Validate(NonlinearPcaOptions options)
    {
        InputException.ThrowUnless(
            !options.InitialScores.IsEmpty,
            "replay needs init; give the peer's starting scores"
        );
        InputException.ThrowUnless(double.IsFinite(Outputs.Scale), $"scale is {Outputs.Scale}; give a finite number");
        InputException.ThrowUnless(options.Starts == 1, "replay follows one start; leave starts at 1");
        InputException.ThrowUnless(
            Coefficients.ToArray().All(coefficient => Math.Abs(coefficient) < 1e100),
            "init_coefficients has a value that is not finite or is too large; give values below 1e100"
        );
    }
}
