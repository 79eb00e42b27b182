using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Counting;
using Wynn.OptimalScaling.Products;
using Wynn.OptimalScaling.Replicates;
using Wynn.OptimalScaling.Solving;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling;

// Equations are numbered as in Kuroda, Mori, Iizuka and Sakakihara (2011), "Acceleration of the alternating least
// squares algorithm for principal components analysis". The fit minimises
//
//     theta = |X* - Z A'|^2                                                                       (4)
//     subject to X*' 1 = 0 and diag(X*' X* / n) = I,                                              (3)
//
// and to each variable's level of measurement. Gifi's meet loss (section 3.2)
//
//     f = sum_j |Z - X*_j A_j|^2 / (n p r)   subject to Z' 1 = 0 and Z' Z = n I                   (6)
//
// has the same optimum: with L the sum of the r leading eigenvalues of X*' X* / n, theta = n (c - L) and
// f = 1 - L / (p r). Case weights stand in every sum over rows.
//
//     n, p, r   rows, active variables, dimensions
//     c, K      copies of all variables, and coordinates of all their bases
//     X*        n x c   the transformed variables, X* = Q U
//     Q         n x K   the bases side by side: the indicators G_j or splines, made orthonormal      Design
//     U         K x c   the copies, block-diagonal; the unknowns                                     Transformations
//     C         K x K   Q' Q / n, all that the solver sees of the data                               ICrossProduct
//     Z         n x r   the object scores, never formed while iterating
//     A         c x r   the loadings
//     T         K x r   Q' Z / n, the targets: for indicators, the scaled centroids of the categories
//
// The steps (section 3.1):
//     1. Encode the columns, and count C or prepare to apply it.                                     EncodedTable
//     2. Start from the standardised data.                                                           MultiStart
//     3. Model parameter estimation: the leading eigenpairs of U' C U (5) give A, and Z as T.        ComponentSolver
//     4. Optimal scaling: move each X*_j to the nearest allowed one to Z A_j' (1), and rescale (3).  VariableScaler
//     5. Repeat 3 and 4, extrapolating their sequence (section 4), until the loss settles.           FixedPointDriver
//     6. Take an exact PCA of X*, and sign and rotate it.                                            ResultBuilder
//     7. Examine the fit, and go back to 2 if it is captured and can be mended.                      SoundFit

/// <summary>Principal components with optimal scaling: PRINCIPALS, PRINCALS and HOMALS.</summary>
public static class NonlinearPca
{
    /// <exception cref="InputException">The data or options cannot be used.</exception>
    /// <exception cref="OperationCanceledException">The progress callback cancelled.</exception>
    public static NonlinearPcaResult Fit(Table data, NonlinearPcaOptions? options = null, Execution? execution = null)
    {
        ArgumentNullException.ThrowIfNull(data);
        using Job job = Job.Start(execution);
        return SoundFit.FitRows(data, options ?? new(), job);
    }

    /// <summary>The fit to the rows that were counted.</summary>
    /// <param name="names">Of the columns, for messages.</param>
    public static NonlinearPcaResult FitCounts(
        Counts counts,
        NonlinearPcaOptions? options = null,
        IReadOnlyList<string>? names = null,
        Execution? execution = null
    )
    {
        ArgumentNullException.ThrowIfNull(counts);
        InputException.ThrowUnless(
            names is null || names.Count == counts.Columns,
            $"names must have {counts.Columns} entries"
        );
        var columns = new Table([
            .. Enumerable
                .Range(0, counts.Columns)
                .Select(j => new Column(names?[j] ?? $"{j + 1}", ReadOnlyMemory<double>.Empty)),
        ]);
        options ??= new();
        InputException.ThrowUnless(
            !options.ChoosesSmooth,
            "smooth is 'auto', which needs the rows; give a number, or fit in memory"
        );
        using Job job = Job.Start(execution);
        return SoundFit.Run(columns, options, Prepare, job);

        (Design, ICrossProduct) Prepare(NonlinearPcaOptions applied, Arena arena)
        {
            var counted = new CountedCells(counts, columns, applied, arena);
            var design = new Design(counted.Sample, counted.Cells, applied, arena, job);
            Panel burt = BurtBuilder.FromCounts(design, counted.Pairs(arena, job), arena);
            return (design, new BurtCrossProduct(design, burt, job));
        }
    }

    /// <summary>Percentile intervals from refits to resampled rows, each aligned with the fit to all of them.</summary>
    public static BootstrapResult Bootstrap(
        Table data,
        NonlinearPcaOptions? options = null,
        BootstrapOptions? bootstrap = null,
        Execution? execution = null
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        using Job job = Job.Start(execution);
        return new Bootstrapper(data, options ?? new(), bootstrap ?? new(), job).Run();
    }

    /// <summary>For the released tests.</summary>
    internal static ICrossProduct ChooseProduct(Design design, NonlinearPcaOptions options, Arena arena, Job job) =>
        ProductChoice.Choose(design, options, arena, job);
}
