using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.Nonresponse;

/// <summary>Weights that adjust for nonresponse which depends on the variable itself, through latent groups (Hasler and Matei).</summary>
public sealed class NonresponseWeighting
{
    private const int MostAttempts = 100;

    private readonly Units units;
    private readonly NonresponseOptions options;
    private readonly Mixture? mixture;
    private readonly int[]? groups;
    private readonly double[] groupValues = [];
    private readonly IReadOnlyList<string> groupNames;

    private NonresponseWeighting(SurveySample sample, NonresponseOptions options, Arena arena, Job job)
    {
        (units, this.options, groupNames) = (new Units(sample, arena), options, sample.GroupNames);
        if (options.UsesGroups && sample.Groups is { } known)
        {
            InputException.ThrowUnless(
                known.Length == units.Count,
                $"groups has {known.Length} entries; give one for each of the {units.Count} rows"
            );
            CodedColumn coded = CodedColumn.Encode(known, mustSort: true, arena);
            groupValues = [.. coded.Values.Span];
            groups =
            [
                .. Enumerable
                    .Range(0, units.Count)
                    .Select(unit =>
                        coded.Codes[unit] < groupValues.Length ? coded.Codes[unit]
                        : units.Responds(unit)
                            ? throw new InputException(
                                $"groups is missing for the respondent in row {unit + 1}; give every respondent a group"
                            )
                        : -1
                    ),
            ];
        }
        else if (options.UsesGroups)
        {
            mixture = new Mixture(units, options, job);
            (groups, groupValues) = (mixture.Groups, [.. mixture.Summary.Shares.Select((_, k) => k + 1.0)]);
        }
    }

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

    private NonresponseResult Run(Job job)
    {
        Masses observed = Masses.Observed(units);
        Adjustment adjustment = Adjust(observed, groups, options.Seed, job);
        double[] weights = Weigh(observed, adjustment.Propensities, strictly: true),
            answered = [.. units.Respondents.Select(unit => weights[unit])];
        (double total, double mean) = Estimate(weights);
        Matrix? replicates = options.Replicates > 0 ? Replicate(adjustment.Propensities, job) : null;
        (double Total, double Mean)[] estimates =
        [
            .. Enumerable.Range(0, options.Replicates).Select(b => Estimate(replicates!.Column(b))),
        ];
        int[] unrepresented =
        [
            .. Enumerable
                .Range(0, units.Count)
                .Where(unit => !units.Responds(unit) && adjustment.Propensities[unit] < 1e-6),
        ];
        return new NonresponseResult
        {
            Weights = weights,
            Propensities = adjustment.Propensities,
            Groups = adjustment.Groups?.Select(group => groupValues[group]).ToArray(),
            Mixture = mixture?.Summary,
            Total = total,
            Mean = mean,
            EffectiveSize = Math.Pow(answered.Sum(), 2) / Vectors.Dot(answered, answered),
            WeightVariation = answered.PopulationStandardDeviation() / answered.Mean(),
            Balance = Balance(weights),
            ReplicateWeights = replicates,
            TotalUncertainty = replicates is null ? null : Around(total, estimates.Select(estimate => estimate.Total)),
            MeanUncertainty = replicates is null ? null : Around(mean, estimates.Select(estimate => estimate.Mean)),
            Converged = adjustment.Converged && mixture?.Converged != false,
            Warnings =
                unrepresented.Length == 0
                    ? []
                    :
                    [
                        $"the response model shows separation: no respondent resembles {unrepresented.Length} nonrespondent(s) ({Positions.List(unrepresented)}), so the weights leave them out; merge levels or drop auxiliaries",
                    ],
        };
    }

    private Adjustment Adjust(Masses masses, int[]? known, long seed, Job job) =>
        new(
            units,
            masses,
            options.Model,
            known,
            group => group < groupNames.Count ? $"'{groupNames[group]}'" : $"{groupValues[group]}",
            seed,
            job
        );

    private (double Total, double Mean) Estimate(ReadOnlySpan<double> weights)
    {
        double total = 0,
            size = 0;
        foreach (int unit in units.Respondents)
        {
            (total, size) = (total + (weights[unit] * units.Values[unit]), size + weights[unit]);
        }

        return (total, total / size);
    }

    private Uncertainty Around(double estimate, IEnumerable<double> replicates)
    {
        double error = replicates.StandardDeviation(),
            reach = error * Normal.InvCDF(0, 1, (1 + options.Confidence) / 2);
        return new Uncertainty(error, estimate - reach, estimate + reach);
    }

    // Trimming keeps the sum of the weights: it raises all factors alike until, with the cap, they have that sum again.
    private double[] Weigh(Masses masses, double[] propensities, bool strictly)
    {
        Cancellation.Check(units.Count);
        double[] weights = new double[units.Count];
        int[] donors = Array.FindAll(units.Respondents, unit => masses.Responding[unit] > 0);
        double Base(int unit) => masses.Responding[unit] * units.BaseWeights[unit];
        double size = donors.Sum(unit => Base(unit) / propensities[unit]),
            meanFactor = size / donors.Sum(Base),
            raise = 1;
        InputException.ThrowUnless(
            !strictly || meanFactor <= options.Trim,
            $"trim is {options.Trim}, below the mean adjustment of {meanFactor:g4}; raise trim"
        );
        double cap = Math.Max(options.Trim, meanFactor),
            capped = 0,
            rest = size;
        foreach (int unit in double.IsFinite(cap) ? donors.OrderBy(unit => propensities[unit]).SkipLast(1) : [])
        {
            if (raise / propensities[unit] <= cap)
            {
                break;
            }

            (capped, rest) = (capped + (cap * Base(unit)), rest - (Base(unit) / propensities[unit]));
            raise = (size - capped) / rest;
        }

        Cancellation.Check(units.Count);
        Array.ForEach(donors, unit => weights[unit] = Base(unit) * Math.Min(raise / propensities[unit], cap));
        return weights;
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
                InputException.ThrowUnless(
                    attempt < MostAttempts,
                    $"{MostAttempts} replicates in a row could not be adjusted; there are too few respondents or nonrespondents for this model, so simplify it"
                );
            }
        });
        return replicates;
    }

    private bool TryReplicate(double[] propensities, SplitMix random, Span<double> weights, Job job)
    {
        Masses masses = Masses.Perturbed(units, propensities, random);
        int[] donors = Array.FindAll(units.Respondents, unit => masses.Responding[unit] > 0);
        try
        {
            int[]? known =
                donors.Length > 0 ? mixture?.Refit(donors, unit => masses.Responding[unit], job) ?? groups : groups;
            Adjustment adjustment = Adjust(masses, known, random.Next(int.MaxValue), job);
            Weigh(masses, adjustment.Propensities, strictly: false).CopyTo(weights);
            return adjustment.Converged && TensorPrimitives.IsFiniteAll<double>(weights);
        }
        catch (InputException)
        {
            return false;
        }
    }

    private Matrix Balance(double[] weights)
    {
        double[] Means(Func<int, double> weight)
        {
            double[] sums = new double[units.Covariates.Width];
            for (int unit = 0; unit < units.Count; unit++)
            {
                Vectors.AddScaled(weight(unit), units.Covariates[unit], sums);
            }

            return [.. sums.Select(sum => sum / sums[0])];
        }

        double[] target = Means(unit => units.BaseWeights[unit]);
        double[][] stages =
        [
            Means(unit => units.Responds(unit) ? units.BaseWeights[unit] : 0),
            Means(unit => weights[unit]),
        ];
        return Matrix.Create(units.Columns - 1, 2, (j, stage) => stages[stage][j + 1] - target[j + 1]);
    }
}
