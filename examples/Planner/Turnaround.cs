using DbmKernel;

namespace Examples;

/// <summary>
/// Carries out the plan of turnaround.dbm, minute by minute from the moment the aircraft is on blocks.
/// </summary>
internal static class Turnaround
{
    public static void Run(TextWriter output)
    {
        var plan = new UncertainSystem();
        Variable fuelStart = plan.AddVariable("fuelling starts", min: 5);
        Variable fuelEnd = plan.AddVariable("fuelling ends");
        Variable boardStart = plan.AddVariable("boarding starts");
        Variable boardEnd = plan.AddVariable("boarding ends");
        Variable pushBack = plan.AddVariable("push back", max: 55);
        plan.AddUncertain((fuelEnd - fuelStart).Between(10, 20));
        plan.Add((boardStart - fuelEnd).Between(0, 5));
        plan.AddUncertain((boardEnd - boardStart).Between(15, 25));
        plan.Add((pushBack - boardEnd).Between(2, 10));
        output.WriteLine($"A fixed timetable will do: {Controllability.FixedTimetable(plan).IsFeasible}");

        // Today's durations. The dispatcher learns of each only when it ends.
        Dictionary<Variable, (Variable End, long Minutes)> today = new()
        {
            [fuelStart] = (fuelEnd, 18),
            [boardStart] = (boardEnd, 21),
        };
        Dictionary<long, Variable> endsAt = [];
        Dispatcher dispatcher = Dispatcher.Compile(plan).Value;
        for (long minute = 0; !dispatcher.IsFinished; minute++)
        {
            if (endsAt.TryGetValue(minute, out Variable seen))
            {
                output.WriteLine($"  {minute:00}: {seen}, as observed: {dispatcher.Report(seen, minute)}");
            }

            while (dispatcher.ReadyAt(minute) is [Variable next, ..])
            {
                output.WriteLine(
                    $"  {minute:00}: {next}, due by {dispatcher.Deadline}: {dispatcher.Report(next, minute)}"
                );
                if (today.TryGetValue(next, out (Variable End, long Minutes) job))
                {
                    endsAt[minute + job.Minutes] = job.End;
                }
            }
        }
    }
}
