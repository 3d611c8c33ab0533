using DbmKernel.Formats;

namespace DbmKernel.Tests;

/// <summary>The manual's code, letter for letter. The parameter stands in for the console.</summary>
internal static class DocumentSamples
{
    public static void Readme(TextWriter Console)
    {
        var system = new ConstraintSystem();
        Variable taxi = system.AddVariable("taxi", min: 0, max: 60);
        Variable takeoff = system.AddVariable("takeoff", min: 0, max: 90);
        system.Add((takeoff - taxi).Between(10, 15));

        Network network = Network.Solve(system).Value;
        Console.WriteLine(network.WindowOf(takeoff)); // [10, 75]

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
        var plan = new UncertainSystem();
        Variable leave = plan.AddVariable("leave", min: 0, max: 10);
        Variable land = plan.AddVariable("land");
        Variable greet = plan.AddVariable("greet");
        plan.AddUncertain((land - leave).Between(20, 40));
        plan.Add((greet - land).Between(-5, 10));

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

    public static void Guide(TextWriter Console)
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

        var costs = new CostModel();
        costs.Target(leave, time: 25, earlyPrice: 1, latePrice: 1);
        costs.Target(arrive, time: 60, earlyPrice: 1, latePrice: 3);
        OptimizerOutcome plan = Optimizer.Solve(system, costs);
        Console.WriteLine($"{plan.Solution} for {plan.Total}"); // load = 0, leave = 20, arrive = 60 for 5

        ConstraintId delay = system.Add(load >= 12);
        plan = Optimizer.Solve(system, costs, from: plan);
        Console.WriteLine(plan.Missed[1]); // arrive = 60, missed by 12
        Console.WriteLine(plan.ShadowPriceOf(delay)); // 4
        Console.WriteLine(plan.Verify(system, costs)); // True

        system.Add((arrive <= 70).AsHard());
        Repair repair = Optimizer.Repair(system).Value;
        Console.WriteLine(repair.Total); // 2

        var runway = new DisjunctiveSystem();
        Variable heavy = runway.AddVariable("heavy", min: 0, max: 300);
        Variable light = runway.AddVariable("light", min: 30, max: 300);
        Variable clear = runway.AddVariable("clear");
        runway.AddSeparation(heavy, light, gapAfterA: 180, gapAfterB: 60);
        runway.Add(heavy <= 100 | heavy >= 200);
        runway.Add(clear >= heavy + 50);
        runway.Add(clear >= light + 40);

        var options = new SequencerOptions { Minimize = clear, TimeLimit = TimeSpan.FromSeconds(10) };
        SequencerOutcome order = Sequencer.Solve(runway, options);
        Console.WriteLine($"{order.Status} at {order.Objective}"); // Optimal at 140
        Console.WriteLine(order.Value.WindowOf(heavy)); // [90, 100]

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

        Problem problem = Problem.Parse("a >= 1.5\nb - a >= 2\nb <= 3");
        Conflict conflict = Network.Solve((ConstraintSystem)problem.System).Conflict;
        Console.WriteLine(problem.SourceOf(conflict.Constraints[0]).Text); // a >= 1.5
        Console.WriteLine(problem.Scale.ToDecimal(conflict.Shortfall!.Value)); // 0.5
    }
}
