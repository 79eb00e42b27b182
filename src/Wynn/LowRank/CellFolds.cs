using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>Cross-validation over cells. Each row's are dealt out at random, so no fold takes most of one.</summary>
internal sealed class CellFolds
{
    private readonly ObservedCells cells;
    private readonly Buffer<short> foldOf;

    public CellFolds(ObservedCells cells, int folds, long seed, Arena arena)
    {
        this.cells = cells;
        foldOf = arena.Allocate<short>(cells.Count);
        var random = new SplitMix(seed, stream: -1);
        int[] order = new int[cells.ByColumn.Count];
        for (int i = 0, dealt = 0; i < cells.ByRow.Count; i++)
        {
            Cancellation.CheckAt(i);
            int length = cells.ByRow[i].Length;
            for (int k = 0; k < length; k++)
            {
                order[k] = cells.ByRow.StartOf(i) + k;
            }

            for (int k = 0; k < length; k++, dealt++)
            {
                int pick = k + random.Next(length - k);
                foldOf[order[pick]] = (short)(dealt % folds);
                order[pick] = order[k];
            }
        }
    }

    /// <summary>Ten folds, and how many of them hold enough cells to compare two predictions.</summary>
    public static (CellFolds Folds, int Count) ForQuickLook(ObservedCells cells, long seed, Arena arena)
    {
        const int EnoughCells = 4000;
        int folds = Math.Min(10, cells.Count);
        return (new CellFolds(cells, folds, seed, arena), Math.Min(folds, 1 + (EnoughCells * folds / cells.Count)));
    }

    /// <summary>Fits the cells outside a fold, and predicts those in it.</summary>
    /// <param name="arena">Owns the solution.</param>
    public Trial HoldOut(int fold, LowRankOptions options, double[]? warmStart, Arena arena, Job job)
    {
        ObservedCells rest = cells.Reweighted((_, position, cell) => foldOf[position] == fold ? 0 : cell.Weight, arena);
        LowRankSolution solution = new LowRankSolver(rest, options).Run(arena, job, warmStart);
        double[] means = [.. Enumerable.Range(0, rest.ByColumn.Count).Select(rest.MeanOfColumn)];
        double squares = 0;
        double squaresOfMeans = 0;
        double total = 0;
        for (int i = 0, position = 0; i < cells.ByRow.Count; i++)
        {
            Cancellation.CheckAt(i);
            double root = cells.RowRoots[i];
            foreach (Cell cell in cells.ByRow[i])
            {
                if (foldOf[position++] == fold)
                {
                    double residual = cell.Value - solution.Fitted(i, cell.Index);
                    double deviation = cell.Value - (root * means[cell.Index]);
                    squares += cell.Weight * residual * residual;
                    squaresOfMeans += cell.Weight * deviation * deviation;
                    total += cell.Weight * root * root;
                }
            }
        }

        double unit = cells.ValueUnit * cells.ValueUnit;
        return new Trial(solution, squares / total * unit, squaresOfMeans / total * unit);
    }

    /// <summary>The weighted mean squared errors, in the scaled columns' units, of a fit and of column means.</summary>
    public sealed record Trial(LowRankSolution Solution, double Error, double ErrorOfMeans);
}
