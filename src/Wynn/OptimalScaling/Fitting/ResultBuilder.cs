using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Models;
using Wynn.OptimalScaling.Products;
using Wynn.OptimalScaling.Results;
using Wynn.OptimalScaling.Solving;
using Wynn.OptimalScaling.Starting;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Fitting;

/// <summary>
/// From the final transformations to the result: an exact PCA of them, the supplementary variables, signs and rotation.
/// </summary>
internal sealed class ResultBuilder(
    Design design,
    NonlinearPcaOptions options,
    ICrossProduct product,
    Optimum optimum,
    Arena arena,
    Job job
)
{
    private const int SupplementarySteps = 1000;

    private readonly Variable[] variables = design.Variables;
    private readonly int dimensions = design.Dimensions;

    private Transformations? allCopies;
    private double[]? knownSpectrum;

    public NonlinearPcaResult Build() => AddSpectrumAndCorrelations(BuildEssentials());

    /// <summary>Completes a result that is to be kept.</summary>
    public NonlinearPcaResult AddSpectrumAndCorrelations(NonlinearPcaResult fit)
    {
        (fit.Spectrum, fit.Correlations) = SpectrumAndCorrelations(optimum.Copies, allCopies!);
        return fit;
    }

    /// <summary>All that the examination needs.</summary>
    public NonlinearPcaResult BuildEssentials()
    {
        Transformations active = optimum.Copies;
        active.Orient();
        ComponentSolver components = optimum.Components ?? Decompose(active);
        double[] eigenvalues = [.. components.Eigenvalues];
        double fit = eigenvalues.Sum();
        knownSpectrum = components.Spectrum;
        int rank = eigenvalues.Count(value => value > 1e-10 * eigenvalues[0]);
        if (rank < dimensions)
        {
            throw new InputException(
                $"{Named.Dimensions} is {dimensions}, but the transformed data span only {rank} dimension(s); "
                    + $"lower {Named.Dimensions}"
            );
        }

        Transformations all = WithSupplementary(active, components.Targets);
        allCopies = all;
        Matrix axes = Loadings(active, components.Targets);
        Matrix signs = Rotations.Find(axes, RotationMethod.None);
        Matrix rotation = Rotations.Find(axes.Times(signs), options.Rotation);
        if (!options.Signs.IsEmpty)
        {
            Matrix signed = components.ScoreWeights.ToMatrix(dimensions).Times(signs);
            rotation = RowScores.SignLike(design, options.Signs.Span, active, signed, rotation, job);
        }

        Matrix turn = signs.Times(rotation);
        Matrix scoreRotation = SmallMatrices.Inverse(turn).Transpose();
        Matrix correlations = scoreRotation.TransposeTimes(scoreRotation);
        Matrix loadings = Loadings(all, components.Targets).Times(turn);
        Matrix weights = components.ScoreWeights.ToMatrix(dimensions).Times(scoreRotation);

        Matrix structures = loadings.Times(correlations);
        var results = new VariableResult[variables.Length];
        var models = new VariableModel[variables.Length];
        job.For(variables.Length, 20.0 * design.TotalCells, j =>
        {
            job.Checkpoint();
            Matrix structure = structures.RowRange(all.ColumnStart(j), all.ColumnsOf(j));
            (results[j], models[j]) = VariableSummary.Build(
                design,
                j,
                all,
                structure,
                weights.RowRange(active.ColumnStart(j), active.ColumnsOf(j))
            );
        });

        var variance = new VarianceSummary(design, results, loadings, all, correlations);
        return new NonlinearPcaResult
        {
            Model = new NonlinearPcaModel(
                models,
                ScoreOffsets(active, weights),
                isPassive: !options.Missing.ScoresWholeRow
            ),
            Variables = results,
            Eigenvalues = eigenvalues,
            Loadings = loadings,
            Loss = LossScale.For(Method.Principals, design).Loss(fit),
            MeetLoss = LossScale.For(Method.Princals, design).Loss(fit),
            VarianceAccountedFor = variance.ByVariable,
            ExplainedVariance = variance.ByDimension,
            ExplainedShare = [.. variance.ByDimension.Select(explained => explained / design.ActiveCopies)],
            Alpha = variance.Alpha,
            MeanDiscrimination = variance.MeanDiscrimination,
            Rotation = rotation,
            ComponentCorrelations = correlations,
            History = optimum.History with { Converged = optimum.History.Converged && components.Converged },
            StartLosses = optimum.StartLosses,
            Replay = optimum.Replay,
            TotalWeight = design.Sample.TotalWeight,
            Options = options,
        };
    }

    private ComponentSolver Decompose(Transformations active)
    {
        var components = new ComponentSolver(design, active, product, arena, job);
        components.Solve(ComponentSolver.Exact);
        return components;
    }

    private Transformations WithSupplementary(Transformations active, Panel targets)
    {
        if (design.ActiveVariables == variables.Length)
        {
            return active;
        }

        var all = new Transformations(design, _ => Role.Copies, arena);
        for (int j = 0; j < variables.Length; j++)
        {
            job.Checkpoint();
            Span<double> copies = all.State.Span[all.StateOf(j)];
            active.State.Span[active.StateOf(j)].CopyTo(copies);
            if (!variables[j].IsActive)
            {
                var scaler = new VariableScaler(variables[j], design.PanelWidth, arena);
                new CopySearch(variables[j], scaler, dimensions, arena).Improve(
                    copies,
                    design.CoordinatesOf(j, targets),
                    SupplementarySteps,
                    double.NegativeInfinity
                );
            }
        }

        all.Orient();
        return all;
    }

    // What centres the scores when some variable is not centred.
    private double[] ScoreOffsets(Transformations active, Matrix weights)
    {
        var means = new Matrix(active.Columns, 1);
        active.GatherVector(design.Trend, design.Trend.Length > 0 ? variables.Length : 0, means.Data);
        return [.. weights.TransposeTimes(means).Data.Select(mean => -mean / Math.Sqrt(design.ObservedShare))];
    }

    private Matrix Loadings(Transformations transformations, Panel targets)
    {
        Panel loadings = Panel.Allocate(arena, transformations.Columns, targets.Width);
        transformations.Gather(targets, loadings);
        return loadings.ToMatrix(dimensions);
    }

    private (double[]? Spectrum, Matrix? Correlations) SpectrumAndCorrelations(
        Transformations active,
        Transformations all
    )
    {
        Panel reduced = options.WantsCorrelations ? Reduce(all) : default;
        Matrix? correlations = options.WantsCorrelations ? reduced.ToMatrix(all.Columns) : null;
        if (!options.WantsSpectrum)
        {
            return (null, correlations);
        }

        double[] spectrum = knownSpectrum
            ?? FindSpectrum(active, options.WantsCorrelations && all == active ? reduced : null);
        return ([.. spectrum.Select(value => Math.Max(value, 0)).OrderDescending()], correlations);
    }

    private double[] FindSpectrum(Transformations active, Panel? reduced)
    {
        Panel gram =
            design.HasRows && active.Columns > 2L * design.Rows && design.Trend.Length == 0
                ? new RowGram(design, arena, job).OfRows(active)
                : reduced ?? Reduce(active);
        double[] spectrum = new double[active.Columns];
        new Blas(arena, job).PrepareDecomposition(gram, wantsVectors: false)().CopyTo(spectrum, 0);
        return spectrum;
    }

    private Panel Reduce(Transformations transformations)
    {
        Panel correlations = Panel.Allocate(arena, transformations.Columns, transformations.Columns);
        product.Reduce(transformations, correlations);
        return correlations;
    }
}
