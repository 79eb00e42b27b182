using System.Numerics.Tensors;
using Wynn.BinomialGlm;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.Nonresponse;

/// <summary>The response model for one set of masses: impute what the nonrespondents lack, then a logistic regression.</summary>
internal sealed class Adjustment
{
    private const int Batch = 4096;

    private readonly Units units;
    private readonly Masses masses;
    private readonly Job job;

    // Each unit's responding part, and then as ~unit each nonresponding part.
    private readonly int[] parts;

    /// <param name="groups">For each unit, -1 where unknown. The donors' must be known.</param>
    /// <param name="groupName">Names a group in an error.</param>
    public Adjustment(
        Units units,
        Masses masses,
        ResponseModel model,
        int[]? groups,
        Func<int, string> groupName,
        long seed,
        Job job
    )
    {
        (this.units, this.masses, this.job, Propensities) = (units, masses, job, new double[units.Count]);
        job.Checkpoint();
        int[] donors = Array.FindAll(units.Respondents, unit => masses.Responding[unit] > 0),
            absent = [.. Enumerable.Range(0, units.Count).Where(unit => masses.Absent[unit] != 0)];
        InputException.ThrowUnless(donors.Length > 0, "no respondent is left");
        job.Checkpoint();
        parts = [.. donors, .. absent.Select(unit => ~unit)];
        int[] nearest =
            model == ResponseModel.Auxiliary
                ? []
                : FindDonors(
                    donors,
                    groups is null ? absent : Array.FindAll(absent, unit => groups[unit] < 0 || units.Responds(unit)),
                    seed
                );
        int GroupOf(int part) => part >= 0 ? groups![part] : groups![nearest[~part]];
        Groups = groups?.Select((group, unit) => units.Responds(unit) ? group : GroupOf(~unit)).ToArray();
        if (absent.Length == 0)
        {
            Array.Fill(Propensities, 1);
            return;
        }

        job.Checkpoint();
        int[][] byGroup = groups is null ? [parts] : [.. parts.GroupBy(GroupOf).Select(group => group.ToArray())];
        if (Array.Find(byGroup, group => group[0] < 0) is { } empty)
        {
            throw new InputException($"group {groupName(GroupOf(empty[0]))} has no respondents; merge it with another");
        }

        if (model is ResponseModel.Auxiliary or ResponseModel.Groups)
        {
            job.For(byGroup.Length, 100.0 * parts.Length, g =>
                Regress(byGroup[g], units.Columns, (part, j) => units.Covariates[UnitOf(part), j])
            );
            return;
        }

        double[] imputed =
            model == ResponseModel.Neighbour
                ? [.. nearest.Select(donor => units.Values[donor])]
                : new double[units.Count];
        job.For(groups is null ? 0 : byGroup.Length, 20.0 * parts.Length, g =>
            Impute(byGroup[g], groupName(GroupOf(byGroup[g][0])), imputed)
        );

        // Measured from a respondent's value, so that a large mean does not pass for a constant.
        double origin = units.Values[donors[0]];
        Regress(parts, 2, (part, j) => j == 0 ? 1 : (part >= 0 ? units.Values[part] : imputed[~part]) - origin);
    }

    public double[] Propensities { get; }

    public int[]? Groups { get; }

    public bool Converged { get; private set; } = true;

    private static int UnitOf(int part) => part >= 0 ? part : ~part;

    // A unit that is not asked about is its own donor.
    private int[] FindDonors(int[] donors, int[] asking, long seed)
    {
        int[] nearest = [.. Enumerable.Range(0, units.Count)];
        using var arena = new Arena();
        DonorTree? tree = asking.Length > 0 ? new DonorTree(units.Covariates, units.Columns, donors, arena, job) : null;
        job.For((asking.Length + Batch - 1) / Batch, 500.0 * asking.Length, batch =>
        {
            job.Checkpoint();
            var random = new SplitMix(seed, batch);
            foreach (int unit in asking.AsSpan(batch * Batch, Math.Min(Batch, asking.Length - (batch * Batch))))
            {
                nearest[unit] = tree!.Find(unit, isDonor: masses.Responding[unit] > 0, random);
            }
        });
        return nearest;
    }

    // Design-weighted least squares on a group's respondents, with an intercept.
    private void Impute(int[] group, string name, double[] imputed)
    {
        using var arena = new Arena();
        (Panel normal, Buffer<double> coefficients) = (
            Panel.Allocate(arena, units.Columns, units.Columns),
            arena.Doubles(units.Covariates.Width)
        );
        int respondents = group.Count(part => part >= 0);
        if (
            respondents < Math.Min(units.Columns, group.Length)
            && GlmDesign.Of(group.Length, units.Columns, (i, j) => units.Covariates[UnitOf(group[i]), j], arena).Rank
                is var needed
            && respondents < needed
        )
        {
            throw new InputException(
                $"group {name} has {respondents} respondent(s), but its regression needs {needed}; merge it with another, or use fewer auxiliaries"
            );
        }

        foreach (int unit in group.AsSpan(0, respondents))
        {
            ReadOnlySpan<double> row = units.Covariates[unit];
            double weight = masses.Responding[unit] * units.BaseWeights[unit];
            Vectors.AddScaled(weight * units.Values[unit], row, coefficients);
            for (int j = 0; j < units.Columns; j++)
            {
                Vectors.AddScaled(weight * row[j], row, normal[j]);
            }
        }

        SmallCholesky.Factor(normal, tolerance: 1e-10);
        SmallCholesky.Solve(normal, coefficients);
        foreach (int part in group.AsSpan(respondents))
        {
            imputed[~part] = Vectors.Dot(coefficients, units.Covariates[~part]);
        }
    }

    private void Regress(int[] rows, int columns, Func<int, int, double> covariate)
    {
        using var arena = new Arena();
        (Buffer<double> successes, Buffer<double> failures) = (arena.Doubles(rows.Length), arena.Doubles(rows.Length));
        for (int i = 0; i < rows.Length; i++)
        {
            (successes[i], failures[i]) =
                rows[i] >= 0 ? (masses.Responding[rows[i]], 0.0) : (0.0, masses.Absent[~rows[i]]);
        }

        // In a replicate the twins' negative masses can outweigh a group's few nonrespondents. Then everyone responds.
        bool allRespond = TensorPrimitives.Sum<double>(failures) <= 0;
        var solver = new GlmSolver(
            GlmDesign.Of(rows.Length, columns, (i, j) => covariate(rows[i], j), arena),
            Link.Logit,
            arena
        );
        if (!allRespond && solver.Fit(successes, failures) == GlmOutcome.IterationLimit)
        {
            Converged = false;
        }

        for (int i = 0; i < rows.Length; i++)
        {
            if (rows[i] >= 0 || !units.Responds(~rows[i]))
            {
                Propensities[UnitOf(rows[i])] = allRespond ? 1 : solver.At(i).Down;
            }
        }
    }
}
