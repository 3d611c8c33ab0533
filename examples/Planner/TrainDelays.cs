using System.Globalization;
using DbmKernel;

namespace Planner;

/// <summary>Two trains and a connection between them. Delays come in one by one, and the plan follows each.</summary>
internal static class TrainDelays
{
    private static readonly TimeScale Minutes = new(TimeSpan.FromMinutes(1));

    public static void Run(TextWriter output)
    {
        var system = new ConstraintSystem();
        Variable localLeaves = system.AddVariable("local leaves", min: At(8, 0));
        Variable localArrives = system.AddVariable("local arrives");
        Variable expressLeaves = system.AddVariable("express leaves", min: At(8, 30));
        Variable expressArrives = system.AddVariable("express arrives", max: At(9, 40));
        system.Add((localArrives - localLeaves).Between(22, 60));
        system.Add(expressArrives - expressLeaves >= 55);
        ConstraintId connection = system.Add(expressLeaves - localArrives >= 4);

        Network plan = Network.Solve(system).Value;
        (Variable Event, long NotBefore)[] delays =
        [
            (localLeaves, At(8, 3)),
            (localLeaves, At(8, 12)),
            (localArrives, At(8, 50)),
            (expressLeaves, At(9, 0)),
        ];
        foreach ((Variable late, long notBefore) in delays)
        {
            output.WriteLine($"{late} no earlier than {Clock(notBefore)}:");
            if (!plan.TryAdd(late >= notBefore, out _) && !TryWithout(connection, plan, late >= notBefore, output))
            {
                output.WriteLine($"  cannot be absorbed; the latest is {Clock(plan.WindowOf(late).Max!.Value)}");
                continue;
            }

            foreach (Variable moved in plan.LastMoved)
            {
                output.WriteLine($"  {moved} moves to {Clock(plan.ValueOf(moved))}");
            }
        }
    }

    /// <summary>Gives up a constraint that stands in the way, but only if that is enough.</summary>
    private static bool TryWithout(ConstraintId optional, Network plan, Constraint delay, TextWriter output)
    {
        Conflict conflict = plan.LastConflict!;
        if (!conflict.Constraints.Contains(optional))
        {
            return false;
        }

        Checkpoint before = plan.Checkpoint();
        plan.Remove(optional);
        if (!plan.TryAdd(delay, out _))
        {
            plan.Rollback(before);
            return false;
        }

        plan.Commit(before);
        output.WriteLine($"  the connection is dropped: it would miss by {conflict.Shortfall} minutes");
        return true;
    }

    private static long At(int hour, int minute) => Minutes.ToTicks(new TimeSpan(hour, minute, 0));

    private static string Clock(long ticks) =>
        Minutes.ToTimeSpan(ticks).ToString(@"hh\:mm", CultureInfo.InvariantCulture);
}
