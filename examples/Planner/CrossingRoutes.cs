using DbmKernel;

namespace Examples;

/// <summary>The aircraft of crossing-routes.dbm, written as routes. Times are minutes.</summary>
internal static class CrossingRoutes
{
    public static void Run(TextWriter output)
    {
        var model = new PlanModel();
        Resource alpha = model.AddPoint("ALPHA", separation: 3);
        Resource bravo = model.AddPoint("BRAVO", separation: 3);
        Resource delta = model.AddPoint("DELTA", separation: 3);
        Variable done = model.AddVariable("done");
        Fly(model.AddVariable("north", min: 0, max: 20), minutes: 35, (alpha, 12), (bravo, 20));
        Fly(model.AddVariable("east", min: 0, max: 20), minutes: 30, (alpha, 10), (delta, 18));
        Fly(model.AddVariable("south", min: 5, max: 30), minutes: 25, (delta, 11), (bravo, 14));
        model.Minimize(done);

        PlanResult result = Planner.Solve(model);
        output.WriteLine($"{result.Status}: the last aircraft arrives at {result.Objective}");
        foreach (Resource point in model.Resources)
        {
            IEnumerable<string> passes = result
                .Schedule.BookingsOf(point)
                .Select(pass => $"{pass.Holder} at {pass.Start}");
            output.WriteLine($"  {point}: {string.Join(", ", passes)}");
        }

        void Fly(Variable start, long minutes, params (Resource Point, long After)[] route)
        {
            model.Add(start + minutes <= done);
            foreach ((Resource point, long after) in route)
            {
                point.AddPass(start + after);
            }
        }
    }
}
