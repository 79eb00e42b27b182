using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.SparseEigen;

/// <summary>A covariance matrix in compressed columns, read in place. An absent cell is a covariance of zero.</summary>
internal sealed class CompressedCovariance : Covariance<double>
{
    // Up to this order a dense copy is small, and its Cholesky factor settles whether S is semidefinite.
    private const int MostFactored = 1500;

    private const int ColumnsPerTask = 256;

    private readonly SparseColumns matrix;
    private readonly Buffer<Vector256<double>> input;
    private readonly Buffer<Vector256<double>> output;

    public CompressedCovariance(SparseColumns matrix, Arena arena, Job job)
        : base(arena, job)
    {
        this.matrix = matrix;
        double[] variances = new double[matrix.Columns];
        job.For(matrix.Columns, matrix.Count, j =>
            variances[j] =
                matrix.ValuesOf(j).IsEmpty || TensorPrimitives.IsFiniteAll(matrix.ValuesOf(j))
                    ? Entry(j, j)
                    : throw NotFinite(Named.Covariance, j)
        );
        Unit = UnitOfMatrix(variances);
        Variances = Divided(variances, Unit);
        job.For(Size, 10.0 * matrix.Count, RequireSymmetricColumn);
        input = arena.Allocate<Vector256<double>>(Size);
        output = arena.Allocate<Vector256<double>>(Size);
    }

    public override void Multiply(Block<double> vectors, Block<double> products)
    {
        for (int first = 0; first < vectors.Columns; first += Vectors.Lanes)
        {
            Lanes.Pack(vectors, first, input);
            Job.For((Size + ColumnsPerTask - 1) / ColumnsPerTask, 4.0 * matrix.Count, task =>
            {
                for (int j = task * ColumnsPerTask; j < Math.Min(Size, (task + 1) * ColumnsPerTask); j++)
                {
                    output[j] = Lanes.Combine(matrix.RowsOf(j), matrix.ValuesOf(j), input) / Unit;
                }
            });
            Lanes.Unpack(output, first, products);
        }
    }

    public override void CopyPart(ReadOnlySpan<int> variables, Block<double> part)
    {
        for (int b = 0; b < variables.Length; b++)
        {
            Cancellation.Check(part.Span.Length);
            for (int a = 0; a < variables.Length; a++)
            {
                part[a, b] = Entry(variables[a], variables[b]) / Unit;
            }
        }
    }

    // A factor of a large matrix would fill in, so this looks for a direction of negative variance instead. With c no
    // less than any eigenvalue (Gershgorin), that is a Ritz value of c I - S above c.
    protected override bool IsSemidefinite()
    {
        if (Size <= MostFactored)
        {
            return base.IsSemidefinite();
        }

        double[] sums = new double[Size];
        Job.For(Size, matrix.Count, j => sums[j] = TensorPrimitives.SumOfMagnitudes(matrix.ValuesOf(j)) / Unit);
        bool isDiagonallyDominant = sums.Zip(Variances).All(column => column.First <= 2 * column.Second);
        if (isDiagonallyDominant)
        {
            return true;
        }

        using var temporary = new Arena();
        double ceiling = sums.Max();
        var solver = new LeadingEigensolver(Size, count: 1, temporary, Job);
        solver.Solve(new Reflected(this, ceiling), tolerance: 1e-9, mostProducts: 150);
        return ceiling - solver.Values[0] >= -DefinitenessTolerance * TotalVariance;
    }

    private double Entry(int row, int column) =>
        matrix.RowsOf(column).BinarySearch(row) is >= 0 and var cell ? matrix.ValuesOf(column)[cell] : 0;

    private void RequireSymmetricColumn(int j)
    {
        ReadOnlySpan<int> rows = matrix.RowsOf(j);
        ReadOnlySpan<double> values = matrix.ValuesOf(j);
        for (int cell = 0; cell < rows.Length; cell++)
        {
            if (Math.Abs(values[cell] - Entry(j, rows[cell])) > SymmetryTolerance * Unit)
            {
                throw NotSymmetric(rows[cell], j);
            }
        }
    }

    /// <summary>ceiling I - S, for a panel of one register's width.</summary>
    private sealed class Reflected(CompressedCovariance owner, double ceiling) : ISymmetricOperator
    {
        public void Multiply(Panel vectors, Panel products)
        {
            ReadOnlySpan<Vector256<double>> lanes = Lanes.Of(vectors);
            Span<Vector256<double>> image = Lanes.Of(products);
            for (int j = 0; j < owner.Size; j++)
            {
                Cancellation.CheckAt(j);
                Vector256<double> sum = Lanes.Combine(owner.matrix.RowsOf(j), owner.matrix.ValuesOf(j), lanes);
                image[j] = (ceiling * lanes[j]) - (sum / owner.Unit);
            }
        }
    }
}
