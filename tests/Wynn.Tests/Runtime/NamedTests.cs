using Wynn.Data;
using Wynn.OptimalScaling;
using Wynn.Runtime;

namespace Wynn.Tests;

public class NamedTests
{
    private static readonly Table Items = new([
        new Column("a", new[] { 1.0, 2, 3, 1 }),
        new Column("b", new[] { 2.0, 1, 3, 3 }),
    ]);

    private static string Refusal(NonlinearPcaOptions options) =>
        Assert.Throws<InputException>(() => NonlinearPca.Fit(Items, options)).Message;

    [Fact]
    public void ACSharpCallerHearsTheNamesOfItsOptions()
    {
        Assert.StartsWith("Dimensions is 0", Refusal(new() { Dimensions = 0 }));
        Assert.StartsWith("Tolerance is -1", Refusal(new() { Tolerance = -1 }));
        Assert.StartsWith("MaxEvaluations is 0", Refusal(new() { MaxEvaluations = 0 }));
    }

    [Fact]
    public void AnotherCallerHearsItsOwnNamesOrElseTheKeys()
    {
        using Job job = Job.Start(null, new Dictionary<string, string> { ["ndim"] = "k" });
        Assert.EndsWith("lower k", Refusal(new() { Dimensions = 3 }));
        Assert.StartsWith("eps is -1", Refusal(new() { Tolerance = -1 }));
    }

    [Fact]
    public void WorkerThreadsUseTheCallersNames()
    {
        using Job job = Job.Start(new() { Threads = 2 }, new Dictionary<string, string> { ["ndim"] = "k" });
        string[] heard = new string[1000];
        job.For(heard.Length, 1e9, i => heard[i] = Named.Dimensions);
        Assert.All(heard, name => Assert.Equal("k", name));
    }
}
