using System.Runtime.InteropServices;
using Wynn.BinomialGlm;

namespace Wynn.Native;

public static unsafe class BartlettExports
{
    [UnmanagedCallersOnly(EntryPoint = "wynn_core_bartlett_deviance")]
    public static Status Test(CoreCall* call) => Boundary.Invoke(call, (arguments, execution) =>
        {
            (ReadOnlyMemory<double> covariates, _, int columns) = arguments.Required("covariates").AsMatrix<double>();
            var data = new BinomialData(
                covariates,
                columns,
                arguments.Required("successes").AsVector(),
                arguments.Optional("trials")?.AsVector() ?? default,
                arguments.Optional("offset")?.AsVector() ?? default
            )
            {
                FitRank = arguments.Optional("fit_rank")?.AsNumber(),
                FitDeviance = arguments.Optional("fit_deviance")?.AsNumber(),
            };
            Link link = arguments.Choice(
                "link",
                ("logit", Link.Logit),
                ("probit", Link.Probit),
                ("cloglog", Link.Cloglog)
            );
            int replicates = arguments.Integer("replicates", 0);
            long seed = arguments.Seed("seed", 1);
            return () =>
            {
                BartlettResult result = BartlettTest.Run(data, link, replicates, seed, execution);
                return new Fields
                {
                    { "statistic", result.Statistic },
                    { "p_value", result.PValue },
                    { "deviance", result.Deviance },
                    { "deviance_p_value", result.DeviancePValue },
                    { "factor", double.IsNaN(result.Factor) ? null : result.Factor },
                    { "df", result.DegreesOfFreedom },
                    { "groups", result.Groups },
                    { "bootstrap_p_value", result.BootstrapPValue },
                    { "warnings", Fields.Unnamed(result.Warnings) },
                };
            };
        });
}
