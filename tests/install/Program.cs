using Wynn.Data;
using Wynn.OptimalScaling;

// Two columns in the same order can be made equal, so one component holds both.
var table = new Table([new Column("a", new double[] { 1, 2, 3, 4 }), new Column("b", new double[] { 1, 2, 4, 80 })]);
NonlinearPcaResult fit = NonlinearPca.Fit(table, new NonlinearPcaOptions { Dimensions = 1 });
return Math.Abs(fit.Eigenvalues[0] - 2) < 1e-6 ? 0 : 1;
