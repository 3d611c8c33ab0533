using DbmKernel;

namespace Examples;

/// <summary>
/// A day in a workshop, in minutes. Orders come in, work runs late, and a lathe breaks down. The plan keeps its order
/// while that fits, replans when it does not, and forgets what is finished.
/// </summary>
internal sealed class RollingWorkshop
{
    private const int Closing = 8 * 60;

    private static readonly PlanOptions Briefly = new() { WorkLimit = 20_000_000 };

    private readonly TextWriter _output;
    private readonly PlanModel _model = new();
    private readonly Resource _saw;
    private readonly Resource[] _lathes;
    private readonly Resource _crew;
    private readonly LivePlan _plan;

    private RollingWorkshop(TextWriter output)
    {
        _output = output;
        _saw = _model.AddResource("saw");
        _lathes = [_model.AddResource("new lathe"), _model.AddResource("old lathe")];
        _crew = _model.AddResource("crew", capacity: 3);
        _plan = Planner.Solve(_model).Plan;
    }

    public static void Run(TextWriter output) => new RollingWorkshop(output).RunDay();

    private void RunDay()
    {
        int most = 0;
        for (int now = 0; now <= Closing; now += 5)
        {
            _plan.Advance(now);
            _plan.RetireFinished();
            if (now % 20 == 0 && now <= Closing - 120)
            {
                TakeOrder($"order {now / 20}", due: now + (now % 60 == 40 ? 60 : 120));
            }

            ReportTrouble(now);
            KeepFitting(now);
            most = Math.Max(most, _model.Activities.Count);
        }

        _output.WriteLine($"{_model.Activities.Count} tasks are left of a plan that never held more than {most}.");
    }

    private void TakeOrder(string name, long due)
    {
        Activity cut = _model.AddActivity($"cut {name}", duration: 15).Uses(_saw).Uses(_crew);
        Activity turn = _model.AddActivity($"turn {name}").After(cut);
        turn.AddMode(duration: 30).Uses(_lathes[0]).Uses(_crew);
        turn.AddMode(duration: 45).Uses(_lathes[1]).Uses(_crew);
        _model.Add((turn.End <= due).WithLabel("due"));
    }

    private void ReportTrouble(int now)
    {
        if (now == 110)
        {
            Booking running = _plan.BookingsOf(_saw).First(booking => booking.End > now);
            _model.FindActivity(running.Holder.Name)!.Duration += 25;
            _output.WriteLine($"{now}: {running.Holder} will take 25 minutes longer");
        }

        if (now == 200)
        {
            _lathes[0].SetCapacity(0, from: 240, until: 300);
            _output.WriteLine($"{now}: the new lathe will be down from 240 to 300");
        }
    }

    /// <summary>If no order meets every due date, one that is in the conflict becomes a preference.</summary>
    private void KeepFitting(int now)
    {
        while (!_plan.Fits)
        {
            PlanResult result = _plan.Replan(now, Briefly);
            if (result.HasPlan)
            {
                _output.WriteLine(
                    $"{now}: replanned, and {result.Moved.Count} starts move by {result.Change} minutes in all"
                );
                continue;
            }

            ConstraintId due = (result.Conflict ?? _plan.Conflict)!
                .Constraints.Intersect(_model.FindConstraints("due"))
                .First();
            Constraint missed = _model.FindConstraint(due)!.Value;
            _model.Remove(due);
            _model.Prefer(missed);
            _output.WriteLine($"{now}: {missed} cannot be kept");
        }
    }
}
