using System.Runtime.InteropServices;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>The best factors for every row given those of the columns, or the other way round.</summary>
internal sealed unsafe class SideSolver
{
    private readonly Lines lines;
    private readonly int rank;
    private readonly double work;
    private readonly LinePass pass;
    private (Panel Other, double Ridge, Panel Own) call;

    public SideSolver(Lines lines, int cells, int rank, Job job) =>
        (this.lines, this.rank, work, pass) = (
            lines,
            rank,
            (double)cells * rank * rank / 4,
            new LinePass(lines.Count, job, SolveLines)
        );

    public void Solve(Panel other, double ridge, Panel own)
    {
        call = (other, ridge, own);
        pass.Run(work);
    }

    private double SolveLines(int from, int to)
    {
        int width = call.Own.Width;
        double* room = (double*)NativeMemory.Alloc((nuint)rank * (nuint)width, sizeof(double));
        for (int line = from; line < to; line++)
        {
            Regression.Solve(lines[line], call.Other, call.Ridge, new Panel(room, rank, width), call.Own[line]);
        }

        NativeMemory.Free(room);
        return 0;
    }
}
