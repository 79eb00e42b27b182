using System.Numerics;
using System.Runtime.InteropServices;
using Wynn.Runtime;
using Wynn.SparseEigen;

namespace Wynn.Native;

public static unsafe class SparseEigenExports
{
    [UnmanagedCallersOnly(EntryPoint = "wynn_core_sparse_eigen")]
    public static Status Fit(CoreCall* call) => Invoke(call, Typed<double>.Fit, Typed<Complex>.Fit);

    [UnmanagedCallersOnly(EntryPoint = "wynn_core_sparse_eigen_path")]
    public static Status Path(CoreCall* call) => Invoke(call, Typed<double>.Path, Typed<Complex>.Path);

    [UnmanagedCallersOnly(EntryPoint = "wynn_core_sparse_covariance")]
    public static Status Covariance(CoreCall* call) =>
        Invoke(call, Typed<double>.Covariance, Typed<Complex>.Covariance);

    private delegate Func<Fields> Prepare(
        Argument matrix,
        SparseEigenOptions options,
        Arguments arguments,
        Execution execution
    );

    private static Status Invoke(CoreCall* call, Prepare real, Prepare complex) =>
        Boundary.Invoke(call, (arguments, execution) =>
        {
            Argument? covariance = arguments.Optional("covariance");
            Argument? data = arguments.Optional("data");
            Argument matrix =
                covariance.HasValue != data.HasValue
                    ? (covariance ?? data!.Value)
                    : throw new InputException("give either covariance or data");
            var defaults = new SparseEigenOptions();
            var options = new SparseEigenOptions
            {
                Components = arguments.Integer("q", defaults.Components),
                Rho = arguments.Numbers("rho") ?? defaults.Rho,
                Threshold = arguments.Number("thres", defaults.Threshold),
                MaxEvaluations = arguments.Integer("itmax", defaults.MaxEvaluations),
            };
            return (matrix.IsComplex ? complex : real)(matrix, options, arguments, execution);
        });

    private static class Typed<T>
        where T : unmanaged, INumberBase<T>
    {
        public static Func<Fields> Fit(
            Argument matrix,
            SparseEigenOptions options,
            Arguments arguments,
            Execution execution
        )
        {
            SparseInput<T> input = Read(matrix);
            options = options with
            {
                Weights = arguments.Numbers("d"),
                Cardinality = arguments.Optional("card")?.AsEach(entry => entry.AsInteger()),
                Starts = arguments.Optional("starts")?.AsInteger(),
                Seed = arguments.Seed("seed", options.Seed),
            };
            (ReadOnlyMemory<T> Entries, int Rows, int Columns) start = arguments.Optional("start")?.AsMatrix<T>()
                ?? (default, input.Columns, options.Components);
            return (start.Rows, start.Columns) == (input.Columns, options.Components)
                ? () => ToFields(SparseEigenvectors.Fit(input, options, start.Entries, execution), input.Columns)
                : throw new InputException(
                    $"{Named.Start} is {start.Rows} x {start.Columns}; give {input.Columns} x {options.Components}"
                );
        }

        public static Func<Fields> Path(
            Argument matrix,
            SparseEigenOptions options,
            Arguments arguments,
            Execution execution
        )
        {
            SparseInput<T> input = Read(matrix);
            options = options with { Weights = arguments.Numbers("d") };
            return () =>
                new Fields
                {
                    {
                        "fits",
                        Fields.Unnamed(
                            SparseEigenvectors
                                .Path(input, options.Rho, options, execution)
                                .Select(fit => ToFields(fit, input.Columns))
                        )
                    },
                };
        }

        public static Func<Fields> Covariance(
            Argument matrix,
            SparseEigenOptions options,
            Arguments arguments,
            Execution execution
        )
        {
            SparseInput<T> input = Read(matrix);
            options = options with { Shrinkage = arguments.Number("shrinkage", 0) };
            return () => ToFields(SparseCovariance.Fit(input, options, execution), input.Columns);
        }

        private static SparseInput<T> Read(Argument matrix)
        {
            bool holdsData = matrix.Key == "data";
            if (matrix.IsCompressed)
            {
                return (SparseInput<T>)(object)SparseInput.Of(matrix.AsSparseColumns(), holdsData);
            }

            (ReadOnlyMemory<T> entries, int rows, int columns) = matrix.AsMatrix<T>();
            return new SparseInput<T>(entries, rows, columns, holdsData);
        }

        private static Fields ToFields(SparseEigenResult<T> fit, int size) =>
            new()
            {
                { "vectors", new Shaped<T>(fit.Vectors, size) },
                { "standard_vectors", new Shaped<T>(fit.StandardVectors, size) },
                { "values", fit.Values.ToArray() },
                { "explained_variance", fit.ExplainedVariance.ToArray() },
                { "explained_share", fit.ExplainedShare.ToArray() },
                { "nonzeros", fit.NonZeros.Select(count => (double)count).ToArray() },
                { "objective", fit.Objective },
                { "means", fit.Means.IsEmpty ? null : new Shaped<T>(fit.Means, size) },
                { "evaluations", fit.Evaluations },
                { "converged", fit.Converged },
            };

        private static Fields ToFields(SparseCovarianceResult<T> fit, int size) =>
            new()
            {
                { "vectors", new Shaped<T>(fit.Vectors, size) },
                { "values", fit.Values.ToArray() },
                { "covariance", new Shaped<T>(fit.Covariance, size) },
                { "precision", new Shaped<T>(fit.Precision, size) },
                { "nonzeros", fit.NonZeros.Select(count => (double)count).ToArray() },
                { "loss", fit.Loss },
                { "means", fit.Means.IsEmpty ? null : new Shaped<T>(fit.Means, size) },
                { "evaluations", fit.Evaluations },
                { "converged", fit.Converged },
            };
    }
}
