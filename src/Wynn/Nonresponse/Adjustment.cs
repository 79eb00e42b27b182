using System.Numerics.Tensors;
using Wynn.BinomialGlm;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.Nonresponse;

/// <summary>
/// The response model for one set of masses: logit(propensity) is linear in the auxiliaries (Hasler and Matei's model
/// 5), in these within each group (6), or in the variable, imputed for the nonrespondents (7).
/// </summary>
internal sealed class Adjustment
{
    private const int Batch = 4096;
    private const double Runaway = 10;

    private readonly Units units;
    private readonly Masses masses;
    private readonly Job job;
    private readonly int[] donors;
    private readonly int[] absent;

    // Each unit's responding part, and then as ~unit each nonresponding part.
    private readonly int[] parts;

    private Adjustment(Units units, Masses masses, Job job)
    {
        this.units = units;
        this.masses = masses;
        this.job = job;
        Propensities = new double[units.Count];
        job.Checkpoint();
        donors = masses.Donors(units);
        InputException.ThrowUnless(donors.Length > 0, "no respondent is left");
        absent = [.. Enumerable.Range(0, units.Count).Where(unit => masses.Absent[unit] != 0)];
        job.Checkpoint();
        parts = [.. donors, .. absent.Select(unit => ~unit)];
    }

    public double[] Propensities { get; }

    public int[]? Groups { get; private set; }

    public bool Converged { get; private set; } = true;

    /// <param name="groups">For each unit, -1 where unknown. The donors' must be known.</param>
    /// <param name="groupName">Names a group in an error.</param>
    public static Adjustment Fit(
        Units units,
        Masses masses,
        ResponseModel model,
        int[]? groups,
        Func<int, string> groupName,
        long seed,
        Job job
    )
    {
        var adjustment = new Adjustment(units, masses, job);
        adjustment.Run(model, groups, groupName, seed);
        return adjustment;
    }

    private static int UnitOf(int part) => part >= 0 ? part : ~part;

    private void Run(ResponseModel model, int[]? groups, Func<int, string> groupName, long seed)
    {
        int[] nearest = model == ResponseModel.Auxiliary ? [] : FindDonors(groups, seed);
        Groups = groups?.Select((group, unit) => units.Responds(unit) ? group : groups[nearest[unit]]).ToArray();
        if (absent.Length == 0)
        {
            Array.Fill(Propensities, 1);
            return;
        }

        Group[] byGroup = groups is null ? [new Group("", parts)] : SplitByGroup(groups, nearest, groupName);
        switch (model)
        {
            case ResponseModel.Imputed:
                RegressOnVariable(Impute(byGroup));
                break;
            case ResponseModel.Neighbour:
                RegressOnVariable([.. nearest.Select(donor => units.Values[donor])]);
                break;
            default:
                RegressOnAuxiliaries(byGroup);
                break;
        }
    }

    // A nonresponding part takes its group or its value from the donor j with the least d(x_i, x_j). A unit that needs
    // none is its own.
    private int[] FindDonors(int[]? groups, long seed)
    {
        int[] asking = groups is null
            ? absent
            : Array.FindAll(absent, unit => groups[unit] < 0 || units.Responds(unit));
        int[] nearest = [.. Enumerable.Range(0, units.Count)];
        if (asking.Length == 0)
        {
            return nearest;
        }

        using var arena = new Arena();
        var tree = new DonorTree(units.Covariates, units.Coordinates, donors, arena, job);
        job.For((asking.Length + Batch - 1) / Batch, 500.0 * asking.Length, batch =>
        {
            job.Checkpoint();
            var random = new SplitMix(seed, batch);
            foreach (int unit in asking.AsSpan(batch * Batch, Math.Min(Batch, asking.Length - (batch * Batch))))
            {
                nearest[unit] = tree.Find(unit, isDonor: masses.Responding[unit] > 0, random);
            }
        });
        return nearest;
    }

    private Group[] SplitByGroup(int[] groups, int[] nearest, Func<int, string> groupName)
    {
        job.Checkpoint();
        Group[] byGroup =
        [
            .. parts
                .GroupBy(part => groups[part >= 0 ? part : nearest[~part]])
                .Select(group => new Group(groupName(group.Key), [.. group])),
        ];
        return Array.Find(byGroup, group => group.Parts[0] < 0) is { } empty
            ? throw new InputException($"group {empty.Name} has no respondents; merge it with another")
            : byGroup;
    }

    // y*_i = x_i' (sum x_j x_j' / pi_j)^-1 sum x_j y_j / pi_j, over the respondents j of i's group.
    private double[] Impute(Group[] byGroup)
    {
        double[] imputed = new double[units.Count];
        job.For(byGroup.Length, 20.0 * parts.Length, g =>
        {
            int[] members = Array.ConvertAll(byGroup[g].Parts, UnitOf);
            int respondents = byGroup[g].Parts.Count(part => part >= 0);
            Imputation.RequireEnough(units, members, respondents, byGroup[g].Name);
            double[] coefficients = Imputation.Fit(units, members.AsSpan(0, respondents), masses);
            foreach (int unit in members.AsSpan(respondents))
            {
                imputed[unit] = Vectors.Dot(coefficients, units.Covariates[unit]);
            }
        });
        return imputed;
    }

    // Equation (5): logit p_i = beta_0 + x_i' alpha. Fitted within each group, it is equation (6).
    private void RegressOnAuxiliaries(Group[] byGroup) =>
        job.For(byGroup.Length, 100.0 * parts.Length, g =>
            Regress(byGroup[g].Parts, units.Columns, (part, j) => units.Covariates[UnitOf(part), j])
        );

    // Equation (7): logit p_i = delta_0 + delta_1 y*_i.
    private void RegressOnVariable(double[] imputed)
    {
        // Measured from a respondent's value, so that a large mean does not pass for a constant.
        double origin = units.Values[donors[0]];
        Regress(parts, 2, (part, j) => j == 0 ? 1 : (part >= 0 ? units.Values[part] : imputed[~part]) - origin);
    }

    private void Regress(int[] rows, int columns, Func<int, int, double> covariate)
    {
        using var arena = new Arena();
        Buffer<double> successes = arena.Doubles(rows.Length);
        Buffer<double> failures = arena.Doubles(rows.Length);
        for (int i = 0; i < rows.Length; i++)
        {
            successes[i] = rows[i] >= 0 ? masses.Responding[rows[i]] : 0;
            failures[i] = rows[i] >= 0 ? 0 : masses.Absent[~rows[i]];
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

        // Negative masses can also leave the likelihood without a maximum. The weights then outgrow the group.
        double size = TensorPrimitives.Sum<double>(successes) + TensorPrimitives.Sum<double>(failures);
        if (
            TensorPrimitives.Min<double>(failures) < 0
            && !allRespond
            && rows.Sum(part => part >= 0 ? masses.Responding[part] / Propensities[part] : 0) > Runaway * size
        )
        {
            Converged = false;
        }
    }

    private sealed record Group(string Name, int[] Parts);
}
