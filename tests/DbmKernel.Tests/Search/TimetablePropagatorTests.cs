using DbmKernel.Search;
using DbmKernel.Storage;

namespace DbmKernel.Tests;

public sealed class TimetablePropagatorTests
{
    [Fact]
    public void EachExplanationFollowsFromTheCapacity() =>
        Explanations.Verify(
            (test, dice) =>
            {
                Interval[] tasks = test.AddTasks(greatestAmount: 3);
                long from = dice.Long(1, 6);
                Capacity capacity = new Capacity(3).With(from, from + dice.Long(1, 3), dice.Long(0, 4));
                test.Engine.Add(
                    new TimetablePropagator(test.Engine, tasks, capacity, test.Budget)
                    {
                        SeesEarliestValues = dice.Chance(50),
                    }
                );
                long LoadAt(long time, long[] values) =>
                    tasks
                        .Where(task =>
                            task.Presence.HoldsAt(values)
                            && task.StartAt(values) <= time
                            && time < task.StartAt(values) + task.Duration
                        )
                        .Sum(task => task.Amount);
                test.Require(values =>
                    Enumerable
                        .Range(0, 12)
                        .All(time => LoadAt(time, values) <= capacity.Steps[capacity.StepAt(time)].Amount)
                );
            }
        );
}
