using DbmKernel.Formats;

namespace DbmKernel.Tests;

/// <summary>The manual's code, letter for letter. The parameter stands in for the console.</summary>
internal static class DocumentSamples
{
    public static void Readme(TextWriter Console)
    {
        var model = new PlanModel();
        Resource crew = model.AddResource("crew", capacity: 3);
        Activity dig = model.AddActivity("dig", duration: 5).Uses(crew, 2);
        Activity pour = model.AddActivity("pour", duration: 2).Uses(crew, 2);
        model.Add((pour.Start - dig.End).Between(0, 4));
        model.Minimize(model.Makespan);

        PlanResult result = Planner.Solve(model);
        Console.WriteLine($"{result.Status} at {result.Objective}"); // Optimal at 7

        LivePlan plan = result.Plan;
        plan.Record(dig.End, time: 8);
        Console.WriteLine(plan.WindowOf(pour.Start)); // [8, 12]

        var system = new ConstraintSystem();
        Variable taxi = system.AddVariable("taxi", min: 0, max: 60);
        Variable takeoff = system.AddVariable("takeoff", min: 0, max: 90);
        system.Add((takeoff - taxi).Between(10, 15));

        Network network = Network.Solve(system).Value;
        network.Move(taxi, to: 30);
        Console.WriteLine(network.ValueOf(takeoff)); // 40

        if (!network.TryAdd(takeoff >= 80, out _))
        {
            Console.WriteLine(network.LastConflict);
            // takeoff >= 80, taxi <= 60, takeoff - taxi <= 15 cannot hold together: they miss by 5.
        }
    }

    public static void Execution(TextWriter Console)
    {
        var model = new PlanModel();
        Variable leave = model.AddVariable("leave", min: 0, max: 10);
        Variable land = model.AddVariable("land");
        Variable greet = model.AddVariable("greet");
        model.AddUncertain((land - leave).Between(20, 40));
        model.Add((greet - land).Between(-5, 10));

        UncertainSystem plan = model.ToUncertainSystem();
        Console.WriteLine(Controllability.FixedTimetable(plan).IsFeasible); // False
        Console.WriteLine(Controllability.IsDynamic(plan, out _)); // True

        Dispatcher dispatcher = Dispatcher.Compile(plan).Value;
        Console.WriteLine($"{dispatcher.ReadyAt(0)[0]} by {dispatcher.Deadline}"); // leave by 10
        dispatcher.Report(leave, time: 4);
        Console.WriteLine(dispatcher.WindowOf(greet).Min); // 39
        Console.WriteLine(dispatcher.Report(greet, time: 30)); // TooEarly

        dispatcher.Report(land, time: 31);
        Console.WriteLine(dispatcher.WindowOf(greet)); // [31, 41]
    }

    public static void Kernels(TextWriter Console)
    {
        var system = new ConstraintSystem();
        Variable load = system.AddVariable("load", min: 0, max: 30);
        Variable leave = system.AddVariable("leave");
        Variable arrive = system.AddVariable("arrive", max: 100);
        ConstraintId loading = system.Add(load + 20 <= leave);
        system.Add((arrive - leave).Between(40, 50));

        ConstraintId violated = system.Violations([0, 15, 60])[0];
        Console.WriteLine(system.Describe(violated)); // leave - load >= 20

        var minutes = new TimeScale(TimeSpan.FromMinutes(1));
        Console.WriteLine(minutes.ToTicks(TimeSpan.FromHours(1.5))); // 90

        Network network = Network.Solve(system).Value;
        Console.WriteLine(network.ToSolution()); // load = 0, leave = 20, arrive = 60
        Console.WriteLine(network.RangeOf(arrive - load)); // [60, 100]
        Console.WriteLine(network.WhyNotLater(leave)[0]); // arrive <= 100

        Checkpoint before = network.Checkpoint();
        network.TryChange(loading, load + 35 <= leave);
        Console.WriteLine(network.LastMoved.Length); // 2
        Console.WriteLine(network.Move(load, to: 28)); // refused: allowed [0, 25]
        network.Move(load, to: 28, widen: true);
        Console.WriteLine(network.LastWidened[0].Bounds); // (unbounded, 103]
        network.Rollback(before);

        Variable turn = network.AddVariable("turn");
        network.TryAdd((turn - arrive >= 25).WithLabel("cleaning"), out _);
        network.TryRecord(load, time: 10, out _);
        network.TryAdvance(now: 35);
        network.Retire(load);
        Console.WriteLine(network.ToSolution()); // leave = 35, arrive = 75, turn = 100

        network.TryAdd(turn <= 98, out _);
        Console.WriteLine(network.LastConflict!.Shortfall); // 2

        using Snapshot onTime = network.Snapshot();
        using (network.BeginTrial())
        {
            network.Drop(turn);
            Console.WriteLine(network.Variables.Count); // 2
        }

        network.Move(leave, to: 50);
        network.Restore(onTime);
        Console.WriteLine(network.ValueOf(leave)); // 35

        DistanceMatrix matrix = DistanceMatrix.Close(system).Value;
        DistanceMatrix tighter = matrix.Copy();
        tighter.TryAdd(arrive - load <= 70, out _);
        Console.WriteLine(tighter.RangeOf(leave - load)); // [20, 30]
        Console.WriteLine(matrix.Includes(tighter)); // True

        Network reused = Network.Solve(system).Value;
        for (long start = 0; start <= 40; start += 10)
        {
            Network.SolveInto(system, reused);
            reused.TryAdd(load >= start, out _);
            matrix.CopyTo(tighter);
            tighter.TryAdd(load >= start, out _);
        }

        Console.WriteLine(reused.LastConflict!.Shortfall); // 10

        Elimination elimination = Elimination.Run(system).Value;
        Console.WriteLine(elimination.Choose(Choice.Middle)); // load = 15, leave = 47, arrive = 92

        long[] values = new long[3];
        elimination.Choose(Choice.Nearest([10, 0, 200]), values);
        elimination.Revise(values, arrive, to: 65);
        Console.WriteLine(string.Join(' ', values)); // 5 25 65

        SolutionBuilder builder = elimination.StartSolution();
        builder.TryPick(30);
        Console.WriteLine($"{builder.Next} in {builder.Interval}"); // leave in [50, 60]

        Console.WriteLine(elimination.AllSolutions().Count()); // 7161
        ConstraintSystem ends = Elimination.Project(system, [load, arrive]).Value;
        Console.WriteLine(Network.Solve(ends).Value.ToSolution()); // load = 0, arrive = 60

        var shifts = new OctagonSystem();
        Variable day = shifts.AddVariable("day", min: 0);
        Variable night = shifts.AddVariable("night", min: 0);
        shifts.Add(day + night <= 7);
        shifts.Add(night >= day);

        Console.WriteLine(Octagon.Close(shifts).Value.WindowOf(day)); // [0, 3]
        Console.WriteLine(Octagon.CloseOverReals(shifts).Value.WindowOf(day)); // [0, 7]

        int none = MinPlus.Infinity<int>();
        int[] bounds = [0, 5, none, none, 0, -2, none, none, 0];
        MinPlus.Close<int>(bounds, size: 3);
        Console.WriteLine(bounds[2]); // 3
    }

    public static void Planning(TextWriter Console)
    {
        var model = new PlanModel();
        Resource crew = model.AddResource("crew", capacity: 3);
        Resource mixer = model.AddResource("mixer");
        Activity dig = model.AddActivity("dig", duration: 5).Uses(crew, 2);
        Activity fence = model.AddActivity("fence", duration: 4).Uses(crew, 2);
        Activity pour = model.AddActivity("pour").After(dig);
        pour.AddMode(duration: 2).Uses(crew, 2).Uses(mixer);
        pour.AddMode(duration: 5).Uses(crew, 1);
        model.Add((pour.Start - dig.End <= 4).WithLabel("the trench stays open"));
        model.Minimize(model.Makespan);

        PlanResult result = Planner.Solve(model, new PlanOptions { TimeLimit = TimeSpan.FromSeconds(10) });
        Console.WriteLine($"{result.Status} at {result.Objective}"); // Optimal at 10
        Console.WriteLine(result.Schedule.ModeOf(pour)); // 5 using crew
        Console.WriteLine(result.WindowOf(fence.Start)); // [5, unbounded)

        var theirs = new Schedule(model);
        theirs.Place(dig.Modes[0], start: 0);
        theirs.Place(fence.Modes[0], start: 3);
        theirs.Place(pour.Modes[0], start: 7);
        Console.WriteLine(Planner.Check(model, theirs).Status); // Infeasible

        LivePlan plan = result.Plan;
        plan.Record(dig.End, time: 8);
        Console.WriteLine(plan.ValueOf(fence.Start)); // 8

        Activity survey = model.AddActivity("survey", duration: 1).Uses(crew, 2);
        model.Add(survey.End <= 9);
        Console.WriteLine(plan.Advance(now: 8)); // False

        PlanResult replan = plan.Replan(now: 8);
        Console.WriteLine($"{replan.Status}, by {replan.Change}"); // Optimal, by 7
        Console.WriteLine(plan.BookingsOf(crew)[^1].Holder); // fence

        using var stream = new MemoryStream();
        PlanFile.Save(plan, stream);
        stream.Position = 0;
        LivePlan loaded = PlanFile.Load(stream);
        Console.WriteLine(loaded.ValueOf(loaded.Model.FindActivity("survey")!.End)); // 9

        Problem problem = Problem.Parse("task dry: 1.5\ndry.end <= 1");
        Conflict conflict = Planner.Solve(problem.Model).Conflict!;
        Console.WriteLine(problem.SourcesOf(conflict.Constraints)[^1].Text); // dry.end <= 1
        Console.WriteLine(problem.Notation.Duration(conflict.Shortfall!.Value)); // 0.5
    }

    public static void Zones(TextWriter Console)
    {
        Zone zone = Zone.Zero(clocks: 2);
        zone.Delay();
        zone.TryConstrain(1, 0, ClockBound.LessThan(3));
        zone.Reset(1);
        zone.Delay();
        zone.TryConstrain(1, 0, ClockBound.AtMost(5));
        Console.WriteLine(zone); // x1 <= 5, x2 - x1 >= 0, x2 - x1 < 3
        Console.WriteLine(zone.BoundOf(2, 0)); // < 8
        Console.WriteLine(zone.Contains([0, 10, 15], denominator: 2)); // True

        int[] lower = [0, 5, -1];
        int[] upper = [0, 5, 2];
        Zone wider = zone.Copy();
        wider.Extrapolate(lower, upper);
        Console.WriteLine(wider); // x1 <= 5, x2 - x1 >= 0

        var visited = new VisitedZones(clocks: 2);
        visited.TryAdd(zone);
        Console.WriteLine(visited.Covers(wider)); // False
        Console.WriteLine(visited.Covers(wider, lower, upper)); // True

        var union = new ZoneUnion(clocks: 2);
        union.Add(wider);
        union.Subtract(zone);
        Console.WriteLine(union); // (x1 <= 5, x2 - x1 >= 3)
        union.Add(zone);
        Console.WriteLine(union.Includes(wider)); // True
    }
}
