using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Diagnosis;
using Wynn.OptimalScaling.Fitting;
using Wynn.OptimalScaling.Models;
using Wynn.OptimalScaling.Products;
using Wynn.OptimalScaling.Results;
using Wynn.OptimalScaling.Smoothing;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling;

/// <summary>The data as the solver sees them under some options.</summary>
internal delegate (Design Design, ICrossProduct Product) Preparation(NonlinearPcaOptions options, Arena arena);

/// <summary>A fit while its design is still in memory.</summary>
internal sealed record OpenFit(Design Design, ICrossProduct Product, Optimum Optimum, Arena Arena);

/// <summary>
/// Fits, examines the fit, and fits again for as long as it is captured and <see cref="Mender"/> has a remedy.
/// </summary>
internal static class SoundFit
{
    public static NonlinearPcaResult FitRows(Table data, NonlinearPcaOptions options, Job job)
    {
        using var arena = new Arena();
        return FitRows(data, options, arena, job).Fit;
    }

    /// <summary>The fit, and its rows for further fits while the arena lasts.</summary>
    public static (NonlinearPcaResult Fit, EncodedTable Rows) FitRows(
        Table data,
        NonlinearPcaOptions options,
        Arena arena,
        Job job
    )
    {
        EncodedTable? rows = null;
        NonlinearPcaResult fit = Run(data, options, Prepare, job);
        return (fit, rows!);

        (Design, ICrossProduct) Prepare(NonlinearPcaOptions applied, Arena own)
        {
            rows ??= EncodedTable.Of(data, applied, arena, job);
            return rows.Prepare(applied, own, job);
        }
    }

    /// <param name="data">From counts, the names of the columns only.</param>
    /// <param name="build">
    /// Work on a fit that has passed, with the examinations of the fits that this work makes.
    /// </param>
    public static NonlinearPcaResult Run(
        Table data,
        NonlinearPcaOptions asked,
        Preparation prepare,
        Job job,
        Func<OpenFit, IEnumerable<Examination>>? build = null
    )
    {
        asked.Validate(data);
        var mender = new Mender(asked);
        while (true)
        {
            using var arena = new Arena();
            NonlinearPcaOptions options = SmoothingPlan.Apply(
                mender.Options,
                data,
                asked.ChoosesSmooth ? 1 : asked.Smooth
            );
            Finding? idle = SmoothingPlan.Idle(asked, options);
            SmoothingChoice? choice =
                asked.ChoosesSmooth && idle is null ? SmoothingSearch.Run(data, mender.Options, job) : null;
            options = choice is null ? options : SmoothingPlan.Apply(mender.Options, data, choice.Best);

            (Design design, ICrossProduct product) = prepare(options, arena);
            Optimum optimum = new MultiStart(design, options, product, warmStart: null).Run(arena, job);
            var builder = new ResultBuilder(design, options, product, optimum, arena, job);
            NonlinearPcaResult fit = builder.BuildEssentials();
            var examination = new Examination(design, product, fit, job);
            if (mender.TryMend(design, examination))
            {
                continue;
            }

            Examination? captured = build
                ?.Invoke(new OpenFit(design, product, optimum, arena))
                .FirstOrDefault(other => other.Captures.Count > 0);
            if (captured is not null && mender.TryMend(design, captured))
            {
                continue;
            }

            fit.Findings =
            [
                .. mender.Conclude(design, examination),
                .. examination.Captures.Count == 0 ? captured?.Captures ?? [] : [],
                .. idle is null ? [] : (Finding[])[idle],
            ];
            fit.InfluentialRows = examination.Rows?.MostInfluential ?? [];
            fit.ScoreCorrelations = ScoreCorrelations(design, fit, examination.Rows);
            fit.SmoothingChoice = choice;
            return builder.AddSpectrumAndCorrelations(fit);
        }
    }

    // The structure is the covariance of the copies with the scores. Only passive cells take either variance away from
    // one.
    private static Matrix? ScoreCorrelations(Design design, NonlinearPcaResult fit, RowInfluence? rows)
    {
        Matrix structure = fit.Loadings.Times(fit.ComponentCorrelations);
        if (!design.Sample.HasPassiveCells && design.Trend.Length == 0)
        {
            return structure;
        }

        if (rows is null)
        {
            return null;
        }

        double[] means =
        [
            .. fit.Variables.SelectMany(
                (variable, j) =>
                    Enumerable
                        .Range(0, variable.Quantifications.Columns)
                        .Select(c =>
                            design.Variables[j].IsCentred
                                ? 0
                                : Vectors.Dot(variable.Shares, variable.Quantifications.Column(c))
                        )
            ),
        ];
        double[] scoreMeans = rows.ScoreMeans;
        double[] scoreVariances = rows.ScoreVariances;
        return Matrix.Create(structure.Rows, structure.Columns, (c, s) =>
        {
            double variances = (1 - (means[c] * means[c])) * scoreVariances[s];
            return variances > 1e-12 ? (structure[c, s] - (means[c] * scoreMeans[s])) / Math.Sqrt(variances) : 0;
        });
    }
}
