using System.Globalization;
using DbmKernel;

namespace Examples;

/// <summary>
/// A day on one line. Every half hour a local train feeds an express. Trains enter the plan two hours ahead, their
/// events are recorded as they happen, and the past is retired, so the plan stays small.
/// </summary>
internal sealed class TrainDelays(TextWriter output)
{
    private const int Opening = 6 * 60;
    private const int LastDeparture = 22 * 60;
    private const int Lookahead = 120;
    private static readonly TimeScale Minutes = new(TimeSpan.FromMinutes(1));

    /// <summary>
    /// What goes wrong, by when it is reported: an event, and how much later than planned it will be.
    /// </summary>
    private static readonly Dictionary<int, (string Event, int Delay)> Reports = new()
    {
        [(7 * 60) + 55] = ("local 08:00 leaves", 12),
        [(12 * 60) + 10] = ("local 12:00 arrives", 28),
        [(17 * 60) + 25] = ("express 17:30 leaves", 45),
    };

    private readonly Network _plan = Network.Solve(new ConstraintSystem()).Value;
    private int _finished;

    public static void Run(TextWriter output) => new TrainDelays(output).RunDay();

    private static string Clock(long ticks) =>
        Minutes.ToTimeSpan(ticks).ToString(@"hh\:mm", CultureInfo.InvariantCulture);

    private void RunDay()
    {
        for (int now = Opening - Lookahead; now < 24 * 60; now++)
        {
            if (now % 30 == 0 && now + Lookahead <= LastDeparture)
            {
                AddTrains(now + Lookahead);
            }

            if (!_plan.TryAdvance(now))
            {
                throw new InvalidOperationException($"{_plan.LastConflict}");
            }

            if (Reports.TryGetValue(now, out (string Event, int Delay) report))
            {
                Absorb(_plan.Variables.First(variable => variable.Name == report.Event), report.Delay);
            }

            FinishDueEvents(now);
        }

        output.WriteLine($"{_finished} events took place, in a plan that never held more than {_plan.Values.Length}.");
    }

    private void AddTrains(int time)
    {
        string local = $"local {Clock(time)}";
        string express = $"express {Clock(time + 30)}";
        Variable localLeaves = _plan.AddVariable($"{local} leaves", min: time);
        Variable localArrives = _plan.AddVariable($"{local} arrives");
        Variable expressLeaves = _plan.AddVariable($"{express} leaves", min: time + 30);
        Variable expressArrives = _plan.AddVariable($"{express} arrives");
        _plan.TryAdd((localArrives - localLeaves).Between(22, 60).WithLabel("run"), out _);
        _plan.TryAdd((expressArrives - expressLeaves >= 55).WithLabel("run"), out _);
        _plan.TryAdd((expressLeaves - localArrives >= 4).WithLabel("connection"), out _);
        _plan.TryAdd((expressArrives <= time + 100).WithLabel("platform slot").AsHard(), out _);
    }

    private void FinishDueEvents(int now)
    {
        foreach (Variable due in _plan.Variables.Where(variable => _plan.ValueOf(variable) == now).ToList())
        {
            _plan.TryRecord(due, now, out _);
            _plan.Retire(due);
            _finished++;
        }
    }

    private void Absorb(Variable late, int minutes)
    {
        long notBefore = _plan.ValueOf(late) + minutes;
        Constraint delay = (late >= notBefore).WithLabel("delay");
        output.WriteLine($"{late} no earlier than {Clock(notBefore)}:");
        if (!_plan.TryAdd(delay, out _) && !TryWithoutConnection(delay))
        {
            output.WriteLine($"  cannot be absorbed; the latest is {Clock(_plan.WindowOf(late).Max!.Value)}");
            return;
        }

        foreach (Variable moved in _plan.LastMoved)
        {
            output.WriteLine($"  {moved} moves to {Clock(_plan.ValueOf(moved))}");
        }
    }

    /// <summary>Gives up a connection that stands in the way, but only if that is enough.</summary>
    private bool TryWithoutConnection(Constraint delay)
    {
        Conflict conflict = _plan.LastConflict!;
        Link connection = conflict.Cycle.FirstOrDefault(link => link.Constraint.Label == "connection");
        if (connection.Id.IsNone)
        {
            return false;
        }

        using Trial trial = _plan.BeginTrial();
        _plan.Remove(connection.Id);
        if (!_plan.TryAdd(delay, out _))
        {
            return false;
        }

        trial.Keep();
        output.WriteLine($"  the connection is dropped: it would miss by {conflict.Shortfall} minutes");
        return true;
    }
}
