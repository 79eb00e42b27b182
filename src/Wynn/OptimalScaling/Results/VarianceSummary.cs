using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Products;
using Wynn.OptimalScaling.Variables;

namespace Wynn.OptimalScaling.Results;

/// <summary>The variance accounted for, and Cronbach's alpha from it.</summary>
internal sealed class VarianceSummary
{
    public VarianceSummary(
        Design design,
        VariableResult[] results,
        Matrix loadings,
        Transformations copies,
        Matrix componentCorrelations
    )
    {
        int dimensions = design.Dimensions,
            count = design.ActiveVariables;

        // Pattern times structure: the squared loading if the components are uncorrelated, and it always sums to the
        // communality.
        Matrix structure = loadings.Times(componentCorrelations);
        ByVariable = new Matrix(results.Length, dimensions);
        ByDimension = new double[dimensions];
        bool[] isActive = [.. design.Variables.SelectMany(own => Enumerable.Repeat(own.IsActive, own.Copies))];
        double total = 0;
        for (int j = 0; j < results.Length; j++)
        {
            Variable variable = design.Variables[j];
            int first = copies.ColumnStart(j);
            for (int s = 0; s < dimensions; s++)
            {
                ByVariable[j, s] = Vectors.Dot(
                    loadings.Column(s).Slice(first, variable.Copies),
                    structure.Column(s)[first..]
                );
                if (variable.IsActive)
                {
                    // A variable with several copies has unit variance in each, so the total takes their mean.
                    ByDimension[s] += ByVariable[j, s];
                    total += ByVariable[j, s] / Math.Min(variable.Options.CopiesFor(dimensions), dimensions);
                }
            }
        }

        Matrix active = Matrix.Create(structure.Rows, dimensions, (c, s) => isActive[c] ? structure[c, s] : 0);
        MeanDiscrimination = active.TransposeTimes(active);
        Vectors.Scale(1.0 / count, MeanDiscrimination.Data, MeanDiscrimination.Data);
        Alpha = [.. ByDimension.Append(total).Select(explained => count * (explained - 1) / ((count - 1) * explained))];
    }

    public Matrix ByVariable { get; }

    public double[] ByDimension { get; }

    public Matrix MeanDiscrimination { get; }

    public double[] Alpha { get; }
}
