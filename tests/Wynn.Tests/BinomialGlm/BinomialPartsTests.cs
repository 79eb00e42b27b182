using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Wynn.BinomialGlm;
using Wynn.Runtime;

namespace Wynn.Tests;

/// <summary>The links, the sampler and the solver, also in the tails that a sound fit does not reach.</summary>
public class BinomialPartsTests
{
    // log p and log (1 - p) are those of R's plogis, pnorm and pexp with log.p = TRUE.
    [Theory]
    [InlineData(Link.Logit, -25, -25.0000000000139, -1.38879438648676e-11)]
    [InlineData(Link.Logit, -1.5, -1.70141327798275, -0.201413277982752)]
    [InlineData(Link.Logit, 0.7, -0.403186048885458, -1.10318604888546)]
    [InlineData(Link.Logit, 9, -0.000123402189723259, -9.00012340218972)]
    [InlineData(Link.Probit, -31, -484.853963627179, -2.6952500812005e-211)]
    [InlineData(Link.Probit, -1.5, -2.70594440082389, -0.069143455612234)]
    [InlineData(Link.Probit, 0.7, -0.277023942277131, -1.41896776153153)]
    [InlineData(Link.Probit, 7, -1.27981254388665e-12, -27.3843074988111)]
    [InlineData(Link.Cloglog, -12, -12.0000030721046, -6.14421235332821e-06)]
    [InlineData(Link.Cloglog, -1.5, -1.60949147889053, -0.22313016014843)]
    [InlineData(Link.Cloglog, 0.7, -0.14327793238698, -2.01375270747048)]
    [InlineData(Link.Cloglog, 3.2, -2.21644780344322e-11, -24.5325301971094)]
    public void ALinkHasItsLogarithmsAndTheirDerivatives(Link link, double eta, double logSuccess, double logFailure)
    {
        const double Step = 1e-5;
        LinkValue at = LinkValue.At(link, eta);
        double Derivative(Func<LinkValue, double> value) =>
            (value(LinkValue.At(link, eta + Step)) - value(LinkValue.At(link, eta - Step))) / (2 * Step);
        Close(1, at.LogSuccess / logSuccess, 1e-8);
        Close(1, at.LogFailure / logFailure, 1e-8);
        Close(logSuccess + logFailure, at.LogSuccess + at.LogFailure, 1e-10);
        Close(1, Derivative(near => near.LogSuccess) / at.Up, 1e-6);
        Close(-1, Derivative(near => near.LogFailure) / at.Down, 1e-6);
        Close(Derivative(near => near.LogSuccess + Math.Log(near.Up)), at.Bend, 1e-7);
    }

    // The density underflows at the first, and 1 - p rounds to 1 at the second.
    [Theory]
    [InlineData(Link.Probit, -40, -804.608442013754)]
    [InlineData(Link.Cloglog, -40, -40)]
    public void TheFarTailsKeepTheirLogarithms(Link link, double eta, double logSuccess) =>
        Close(logSuccess, LinkValue.At(link, eta).LogSuccess, 1e-10);

    // lm's rule is about a share of the column's length, however many rows there are.
    [Theory]
    [InlineData(3e-8, 1)]
    [InlineData(3e-7, 2)]
    public void AColumnIsAliasedByItsShare(double share, int rank)
    {
        using var arena = new Arena();
        Assert.Equal(rank, GlmDesign.Of(400, 2, (i, j) => 1 + (j * (i % 2 == 0 ? share : -share)), arena).Rank);
    }

    // So far out the second group has no information, and no step shows that it is running off.
    [Fact]
    public void SeparationIsSeenAfterTheInformationGivesOut()
    {
        using var arena = new Arena();
        var solver = new GlmSolver(GlmDesign.Of(3, 3, (i, j) => i == j ? 1 : 0, arena), Link.Logit, arena);
        solver.Coefficients[1] = 900;
        solver.Coefficients[2] = 900;
        Assert.Equal(GlmOutcome.Separated, solver.Fit([5, 9, 9], [15, 0, 0]));
    }

    [Theory]
    [InlineData(1, 0.3)]
    [InlineData(7, 0.6)]
    [InlineData(12, 0.97)]
    [InlineData(300, 0.1)]
    [InlineData(30_000, 0.001)]
    public void DrawsAreBinomial(int trials, double chance)
    {
        const int Draws = 10_000;
        var sampler = new BinomialSampler(trials, LinkValue.At(Link.Logit, SpecialFunctions.Logit(chance)));
        var random = new SplitMix(1, 0);
        double[] draws = [.. Enumerable.Range(0, Draws).Select(_ => sampler.Draw(random))];
        Assert.InRange(draws.Min(), 0, trials);
        Assert.InRange(draws.Max(), 0, trials);

        // Kolmogorov's bound at the level of 1%.
        foreach (double count in draws.Distinct().Where(count => count < trials))
        {
            Close(Binomial.CDF(chance, trials, count), draws.Count(draw => draw <= count) / (double)Draws, 0.0163);
        }
    }

    // With one chance for all, the estimate is the share of successes, whatever the link and the start.
    [Theory]
    [InlineData(Link.Logit, 40)]
    [InlineData(Link.Logit, -300)]
    [InlineData(Link.Probit, 35)]
    [InlineData(Link.Cloglog, 4)]
    [InlineData(Link.Cloglog, -20)]
    public void TheSolverComesBackFromAFarStart(Link link, double start)
    {
        using var arena = new Arena();
        var solver = new GlmSolver(GlmDesign.Of(2, 1, (_, _) => 1e200, arena), link, arena);
        solver.Coefficients[0] = start * Math.Sqrt(2);
        Assert.Equal(GlmOutcome.Converged, solver.Fit([3, 9], [17, 11]));
        Close(0.3, Math.Exp(solver.At(1).LogSuccess), 1e-9);
        Close((12 * Math.Log(0.3)) + (28 * Math.Log(0.7)), solver.LogLikelihood, 1e-10);
    }

    [Theory]
    [InlineData(Link.Logit, 0.02)]
    [InlineData(Link.Probit, 0.05)]
    [InlineData(Link.Cloglog, 0.02)]
    public void TheStartMakesUpForOffsets(Link link, double tolerance)
    {
        using var arena = new Arena();
        Buffer<double> offsets = arena.Doubles(2);
        offsets.Span.Fill(500);
        var solver = new GlmSolver(GlmDesign.Of(2, 1, (_, _) => 1, arena, offsets), link, arena);
        solver.Coefficients[0] = 7;
        solver.Start([6, 6], [14, 14]);
        Close(0.3, Math.Exp(solver.At(0).LogSuccess), tolerance);
    }

    // The second group has no failure, and a parameter of its own.
    [Theory]
    [InlineData(Link.Logit)]
    [InlineData(Link.Probit)]
    [InlineData(Link.Cloglog)]
    public void UnderSeparationTheLikelihoodReachesItsLimit(Link link)
    {
        using var arena = new Arena();
        var solver = new GlmSolver(GlmDesign.Of(2, 2, (i, j) => j == 0 ? 1 : i, arena), link, arena);
        Assert.Equal(GlmOutcome.Separated, solver.Fit([5, 9], [15, 0]));
        Close((5 * Math.Log(0.25)) + (15 * Math.Log(0.75)), solver.LogLikelihood, 1e-8);
    }
}
