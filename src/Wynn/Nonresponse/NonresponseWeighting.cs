using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.Nonresponse;

/// <summary>
/// Weights that adjust for nonresponse which depends on the variable itself, through latent groups (Hasler and Matei).
/// <code>
/// total = sum over the respondents of y_i / (pi_i p_i)                                             equation (2)
/// the propensities maximise  sum R_i log p_i + (1 - R_i) log (1 - p_i)
///
/// y, R   n      the variable, and whether it was given
/// pi, p  n      the probabilities of inclusion and of response
/// X      n x q  the auxiliaries, with rows x_i
///
/// 1. Find the respondents' groups c_i, as a mixture of regressions of y on X (Mixture; section 4).
/// 2. Give each nonrespondent the group of the nearest respondent (Adjustment, DonorTree).
/// 3. Impute y*_i = x_i' b by regression within the group (Imputation).
/// 4. Fit logit p_i on x_i (5), on x_i within groups (6), or on y*_i (7) (Adjustment).
/// 5. Trim and calibrate the weights 1 / (pi_i p_i) (Trimming, Calibration).
/// 6. Repeat on replicates of the sample, for standard errors (Stage).
/// </code>
/// </summary>
public sealed class NonresponseWeighting
{
    private const int MostAttempts = 100;

    private readonly SurveySample sample;
    private readonly Units units;
    private readonly NonresponseOptions options;
    private readonly Calibration? calibration;
    private readonly Mixture? mixture;
    private readonly int[]? groups;
    private readonly double[] groupValues = [];
    private int failedReplicates;

    private NonresponseWeighting(SurveySample sample, NonresponseOptions options, Arena arena, Job job)
    {
        this.sample = sample;
        this.options = options;
        units = new Units(sample, arena);
        calibration = sample.Calibration is null ? null : new Calibration(sample.Calibration, units, arena);
        if (options.Replicates > 0 && units.Design.Stages is [{ Lonely: [_, ..] lonely }, ..])
        {
            throw new InputException(
                $"a single cluster was sampled in {lonely.Length} of the strata "
                    + $"(first rows, {Positions.List(lonely)}), which shows no variance; merge strata, "
                    + "or give an fpc of 1 if it was certain to be drawn"
            );
        }

        if (options.UsesGroups && sample.Groups is { } known)
        {
            (groups, groupValues) = ReadGroups(known, arena);
        }
        else if (options.UsesGroups)
        {
            mixture = new Mixture(units, options, job);
            groups = mixture.Groups;
            groupValues = [.. mixture.Summary.Shares.Select((_, k) => k + 1.0)];
        }
    }

    /// <summary>Weights the respondents, and estimates the variable's total and mean.</summary>
    public static NonresponseResult Fit(
        SurveySample sample,
        NonresponseOptions? options = null,
        Execution? execution = null
    )
    {
        ArgumentNullException.ThrowIfNull(sample);
        (options ??= new()).Validate();
        using var arena = new Arena();
        using Job job = Job.Start(execution);
        return new NonresponseWeighting(sample, options, arena, job).Run(job);
    }

    private (int[] Groups, double[] Values) ReadGroups(Column known, Arena arena)
    {
        InputException.ThrowUnless(
            known.Length == units.Count,
            $"groups has {known.Length} entries; give one for each of the {units.Count} rows"
        );
        CodedColumn coded = CodedColumn.Encode(known, mustSort: true, arena);
        int GroupOf(int unit) =>
            coded.Codes[unit] < coded.Values.Length ? coded.Codes[unit]
            : !units.Responds(unit) ? -1
            : throw new InputException(
                $"groups is missing for the respondent in row {unit + 1}; give every respondent a group"
            );
        return ([.. Enumerable.Range(0, units.Count).Select(GroupOf)], [.. coded.Values.Span]);
    }

    private NonresponseResult Run(Job job)
    {
        Masses observed = Masses.Observed(units);
        Adjustment adjustment = Adjust(observed, groups, options.Seed, job);
        double[] weights = Trimming.Weigh(units, observed, adjustment.Propensities, options.Trim, strictly: true);
        var balance = new Balance(units, weights);
        string? imbalance = balance.Warning();
        if (calibration is not null)
        {
            // Calibration may cure an imbalance. One that it brings is the sample's distance from the population.
            calibration.Apply(weights, strictly: true);
            balance = new Balance(units, weights);
            imbalance = imbalance is null ? null : balance.Warning();
        }

        double[] answered = [.. units.Respondents.Select(unit => weights[unit])];
        Matrix? replicates = options.Replicates > 0 ? Replicate(adjustment.Propensities, job) : null;
        string?[] warnings =
        [
            .. NonresponseWarnings.Unrepresented(units, adjustment.Propensities),
            imbalance,
            NonresponseWarnings.Negative(weights),
            NonresponseWarnings.Redrawn(failedReplicates, options.Replicates),
        ];
        return new NonresponseResult
        {
            Weights = weights,
            Propensities = adjustment.Propensities,
            Groups = adjustment.Groups?.Select(group => groupValues[group]).ToArray(),
            Mixture = mixture?.Summary,
            Total = Total(weights),
            Mean = Mean(weights),
            EffectiveSize = Math.Pow(answered.Sum(), 2) / Vectors.Dot(answered, answered),
            WeightVariation = answered.PopulationStandardDeviation() / answered.Mean(),
            Balance = balance.ToTable(sample.Auxiliaries),
            ReplicateWeights = replicates,
            TotalUncertainty = replicates is null ? null : Around(Total, weights, replicates),
            MeanUncertainty = replicates is null ? null : Around(Mean, weights, replicates),
            DegreesOfFreedom = units.Design.DegreesOfFreedom,
            Converged = adjustment.Converged && mixture?.Converged != false,
            Warnings = [.. warnings.OfType<string>()],
        };
    }

    private Adjustment Adjust(Masses masses, int[]? known, long seed, Job job) =>
        Adjustment.Fit(units, masses, options.Model, known, GroupName, seed, job);

    private string GroupName(int group) =>
        group < sample.GroupNames.Count ? $"'{sample.GroupNames[group]}'" : $"{groupValues[group]}";

    private double Total(ReadOnlySpan<double> weights)
    {
        double total = 0;
        foreach (int unit in units.Respondents)
        {
            total += weights[unit] * units.Values[unit];
        }

        return total;
    }

    private double Mean(ReadOnlySpan<double> weights) => Total(weights) / TensorPrimitives.Sum(weights);

    private Uncertainty Around(Func<ReadOnlySpan<double>, double> statistic, double[] weights, Matrix replicates)
    {
        double estimate = statistic(weights);
        double error = Enumerable
            .Range(0, replicates.Columns)
            .Select(b => statistic(replicates.Column(b)))
            .StandardDeviation();
        double freedom = units.Design.DegreesOfFreedom;
        double level = (1 + options.Confidence) / 2;
        double quantile = freedom > 1e6 ? Normal.InvCDF(0, 1, level) : StudentT.InvCDF(0, 1, freedom, level);
        return new Uncertainty(error, estimate - (quantile * error), estimate + (quantile * error));
    }

    private Matrix Replicate(double[] propensities, Job job)
    {
        var replicates = new Matrix(units.Count, options.Replicates);
        job.For(options.Replicates, double.PositiveInfinity, b =>
        {
            job.Report("replicates", b, options.Replicates);
            var random = new SplitMix(options.Seed, int.MaxValue + (long)b);
            for (int attempt = 1; !TryReplicate(propensities, random, replicates.Column(b), job.Nested()); attempt++)
            {
                Interlocked.Increment(ref failedReplicates);
                InputException.ThrowUnless(
                    attempt < MostAttempts,
                    $"{MostAttempts} replicates in a row could not be adjusted; there are too few respondents or "
                        + "nonrespondents for this model, so simplify it"
                );
            }
        });
        return replicates;
    }

    private bool TryReplicate(double[] propensities, SplitMix random, Span<double> weights, Job job)
    {
        Masses masses = Masses.Perturbed(units, propensities, random);
        int[] donors = masses.Donors(units);
        try
        {
            int[]? known =
                donors.Length > 0 ? mixture?.Refit(donors, unit => masses.Responding[unit], job) ?? groups : groups;
            Adjustment adjustment = Adjust(masses, known, random.Next(int.MaxValue), job);
            Trimming.Weigh(units, masses, adjustment.Propensities, options.Trim, strictly: false).CopyTo(weights);
            calibration?.Apply(weights, strictly: false);
            return adjustment.Converged && TensorPrimitives.IsFiniteAll<double>(weights);
        }
        catch (InputException)
        {
            return false;
        }
    }
}
