namespace Wynn.VariableSelection;

/// <summary>
/// Fits only the candidates that have a chance. A candidate's forecast is its criterion with the scaling held, which
/// is cheap, plus what rescaling gained when its variable was last tried. Candidates are fitted in that order until
/// the next could not win, even if its forecast were further out than those of the last steps have been.
/// </summary>
internal sealed class Shortlist
{
    // A fixed number are fitted together, so that the result does not depend on the threads.
    private const int Batch = 4;

    // Without earlier gains to go by, this many fits measure the errors.
    private const int LeastUnguided = 64;

    // A gain may have grown by this share since it was seen.
    private const double Growth = 0.5;

    // The margin in ranges of the forecast errors, and the share of a range that the next step remembers.
    private const double Margin = 1.5;
    private const double Memory = 0.7;

    private readonly Dictionary<int, double> gains = [];
    private double rememberedRange;

    /// <summary>The criterion of each candidate that was fitted, and minus infinity for the others.</summary>
    /// <param name="held">The criterion of each with the scaling held.</param>
    /// <param name="variables">The variable that each adds or drops; null if they have no common neighbour.</param>
    /// <param name="fit">Gives the criterion of the candidates with these indices.</param>
    public double[] Evaluate(double[] held, int[]? variables, Func<int[], double[]> fit)
    {
        double[] known = [.. held.Select((_, k) => variables is null ? 0 : LastGain(variables[k]))];
        double[] hopes = [.. held.Select((value, k) => value + known[k] + (Growth * Math.Abs(known[k])))];
        int[] order = [.. Enumerable.Range(0, held.Length).OrderByDescending(k => hopes[k])];
        double[] values = [.. held.Select(_ => double.NegativeInfinity)];
        double best = double.NegativeInfinity;
        double leastError = double.PositiveInfinity;
        double mostError = double.NegativeInfinity;
        double range = Memory * rememberedRange;
        int done = 0;
        int count = Math.Max(variables is null ? LeastUnguided : Batch, known.Count(double.IsInfinity));
        do
        {
            int[] batch = order[done..Math.Min(done + count, order.Length)];
            foreach ((int k, double value) in batch.Zip(fit(batch)))
            {
                values[k] = value;
                best = Math.Max(best, value);
                if (double.IsFinite(known[k]))
                {
                    leastError = Math.Min(leastError, value - held[k] - known[k]);
                    mostError = Math.Max(mostError, value - held[k] - known[k]);
                    range = Math.Max(range, mostError - leastError);
                }

                if (variables is not null)
                {
                    gains[variables[k]] = value - held[k];
                }
            }

            done += batch.Length;
            count = Batch;
        } while (done < order.Length && hopes[order[done]] + Math.Max(mostError, 0) + (Margin * range) >= best);

        rememberedRange = variables is null ? 0 : range;
        return values;
    }

    // A variable that was never tried must be.
    private double LastGain(int variable) => gains.GetValueOrDefault(variable, double.PositiveInfinity);
}
