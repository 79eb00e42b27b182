using Wynn.Runtime;

namespace Wynn.Tests;

public class JobTests
{
    [Fact]
    public void AReusedLoopRunsEveryItemOncePerRun()
    {
        int[] visits = new int[37];
        var loop = new ParallelLoop(new Job(new Execution { Threads = 4 }), i => visits[i]++);
        for (int run = 0; run < 2000; run++)
        {
            loop.Run(visits.Length, double.PositiveInfinity);
        }

        Assert.All(visits, count => Assert.Equal(2000, count));
    }

    [Fact]
    public void TheErrorOfTheLowestIndexWins()
    {
        var job = new Job(new Execution { Threads = 4 });
        InputException error = Assert.Throws<InputException>(() => job.For(50, double.PositiveInfinity, i =>
            {
                Thread.Sleep(i == 3 ? 20 : 0);
                _ = i < 3 ? i : throw new InputException($"{i}");
            }));
        Assert.Equal("3", error.Message);
    }

    [Fact]
    public void CodeWithoutAJobAnswersToItsThreadsUntilThatEnds()
    {
        using (Job job = Job.Start(new Execution { Progress = (_, _, _) => true }))
        {
            Job.Start(null).Dispose();
            Assert.Throws<OperationCanceledException>(() => LinearAlgebra.Matrix.Identity(400));
        }

        Assert.Equal(1, LinearAlgebra.Matrix.Identity(400)[399, 399]);
    }

    [Fact]
    public void OnlyTheCallersThreadHearsProgressAndItCancelsTheOthers()
    {
        int caller = Environment.CurrentManagedThreadId,
            calls = 0;
        var job = new Job(
            new Execution
            {
                Threads = 3,
                Progress = (_, _, _) =>
                    Environment.CurrentManagedThreadId == caller ? ++calls == 2 : throw new InvalidOperationException(),
            }
        );
        Assert.Throws<OperationCanceledException>(() => job.For(3, double.PositiveInfinity, _ =>
            {
                while (true)
                {
                    job.Nested().Checkpoint();
                }
            }));
        Assert.Equal(2, calls);
    }
}
