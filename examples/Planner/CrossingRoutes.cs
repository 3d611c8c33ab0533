using DbmKernel;

namespace Planner;

/// <summary>The aircraft of crossing-routes.dbm, written as routes. Times are minutes.</summary>
internal static class CrossingRoutes
{
    public static void Run(TextWriter output)
    {
        var routes = new RouteModel();
        string[] points = ["ALPHA", "BRAVO", "DELTA"];
        foreach (string point in points)
        {
            routes.AddPoint(point, separation: 3);
        }

        Variable north = routes.AddObject("north", new Window(0, 20), ("ALPHA", 12), ("BRAVO", 20));
        Variable east = routes.AddObject("east", new Window(0, 20), ("ALPHA", 10), ("DELTA", 18));
        Variable south = routes.AddObject("south", new Window(5, 30), ("DELTA", 11), ("BRAVO", 14));
        Variable done = routes.System.AddVariable("done");
        routes.System.Add(north + 35 <= done);
        routes.System.Add(east + 30 <= done);
        routes.System.Add(south + 25 <= done);

        SequencerOutcome outcome = Sequencer.Solve(routes.System, new SequencerOptions { Minimize = done });
        output.WriteLine($"{outcome.Status}: the last aircraft arrives at {outcome.Objective}");
        Solution plan = outcome.Value.ToSolution();
        foreach (string point in points)
        {
            IEnumerable<string> passes = routes.PassesAt(point, plan).Select(pass => $"{pass.Start} at {pass.Time}");
            output.WriteLine($"  {point}: {string.Join(", ", passes)}");
        }
    }
}
