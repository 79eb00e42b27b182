using System.Runtime.InteropServices;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>The best factors for every row given those of the columns, or the other way round.</summary>
internal sealed unsafe class SideSolver
{
    private readonly ObservedCells cells;
    private readonly FactorShape shape;
    private readonly bool solvesRows;
    private readonly LinePass pass;
    private (Panel Other, Panel Own) call;

    private SideSolver(ObservedCells cells, FactorShape shape, bool solvesRows, Job job)
    {
        this.cells = cells;
        this.shape = shape;
        this.solvesRows = solvesRows;
        pass = new LinePass(solvesRows ? cells.ByRow.Count : cells.ByColumn.Count, job, SolveLines);
    }

    public static SideSolver OfRows(ObservedCells cells, FactorShape shape, Job job) => new(cells, shape, true, job);

    public static SideSolver OfColumns(ObservedCells cells, FactorShape shape, Job job) =>
        new(cells, shape, false, job);

    public void Solve(Panel other, Panel own)
    {
        call = (other, own);
        pass.Run((double)cells.Count * shape.Lanes * shape.Lanes / 4);
    }

    private double SolveLines(int from, int to)
    {
        int width = call.Own.Width;
        double* room = (double*)NativeMemory.Alloc((nuint)shape.Lanes * (nuint)width, sizeof(double));
        var system = new Panel(room, shape.Lanes, width);
        for (int line = from; line < to; line++)
        {
            if (solvesRows)
            {
                Regression.SolveRow(cells.ByRow[line], cells.RowRoots[line], call.Other, shape, system, call.Own[line]);
            }
            else
            {
                Regression.SolveColumn(cells.ByColumn[line], call.Other, shape, system, call.Own[line]);
            }
        }

        NativeMemory.Free(room);
        return 0;
    }
}
