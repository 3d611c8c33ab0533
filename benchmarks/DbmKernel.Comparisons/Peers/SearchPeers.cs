using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Comparisons.Harness;
using DbmKernel.Formats;
using DbmKernel.Reference;
using DbmKernel.Storage;
using Google.OrTools.Sat;

namespace DbmKernel.Comparisons.Peers;

/// <summary>
/// Z3 and CP-SAT on an either/or problem. The answer is the proved optimum, or 0 for any order; null if time ran out.
/// </summary>
internal static class SearchPeers
{
    /// <summary>Z3 is asked for less than its best so far until it refutes that, as our own search is.</summary>
    [SuppressMessage(
        "Reliability",
        "CA2000",
        Justification = "The solver must outlive the timing, and is disposed when the answer is read."
    )]
    public static Contender Z3(Problem problem, TimeSpan limit, uint? engine)
    {
        var z3 = new Z3Peer(problem.View.VertexCount, engine);
        foreach (Row[] alternatives in problem.System.Table.AllAlternatives())
        {
            if (alternatives.Length > 1)
            {
                z3.Assert(Array.ConvertAll(alternatives, row => Instance.ArcsOf(row).Single()));
                continue;
            }

            foreach (Inequality arc in Instance.ArcsOf(alternatives[0]))
            {
                z3.Assert(arc);
            }
        }

        string name = engine is null ? "Z3" : $"Z3, engine {engine}";
        return Contender.Of(name, () => Minimize(z3, problem.Objective?.Vertex, limit), Finish) with { IsSlow = true };

        long? Finish(long? best)
        {
            z3.Dispose();
            return best;
        }
    }

    /// <summary>
    /// Machines are given as intervals with no overlap, which is CP-SAT's strongest model; other clauses as Booleans.
    /// </summary>
    public static Contender CpSat(Problem problem, TimeSpan limit)
    {
        CpModel model = ModelOf(problem);
        long? Prove() => Solve(model, limit, workers: 1) is (long best, IsOptimal: true) ? best : null;
        return Contender.Of("CP-SAT, one worker", Prove, best => best) with { IsSlow = true };
    }

    /// <summary>The best objective that CP-SAT finds in a time, with eight workers.</summary>
    public static long? BestOfCpSat(Problem problem, TimeSpan limit) => Solve(ModelOf(problem), limit, workers: 8).Best;

    private static CpModel ModelOf(Problem problem)
    {
        var model = new CpModel();
        List<Machine> machines = problem.System.Table.Machines;
        long horizon = Horizon(problem);
        IntVar[] x =
        [
            model.NewIntVar(0, 0, ""),
            .. problem.System.Variables.Select(_ => model.NewIntVar(0, horizon, "")),
        ];
        foreach (
            Row[] alternatives in problem
                .System.Table.AllAlternatives()
                .Where(rows => rows.Length == 1 || machines.Count == 0)
        )
        {
            BoolVar? first = alternatives.Length > 1 ? model.NewBoolVar("") : null;
            foreach ((int index, Inequality arc) in alternatives.SelectMany(Instance.ArcsOf).Index())
            {
                var constraint = model.Add(x[arc.To] - x[arc.From] <= arc.Length);
                if (first is not null)
                {
                    constraint.OnlyEnforceIf(index == 0 ? first : first.Not());
                }
            }
        }

        machines.ForEach(machine =>
            model.AddNoOverlap(
                machine.Tasks.ToArray().Select(task => model.NewFixedSizeIntervalVar(x[task.Vertex], task.Duration, ""))
            )
        );
        if (problem.Objective is Variable objective)
        {
            model.Minimize(x[objective.Vertex]);
        }

        return model;
    }

    private static (long? Best, bool IsOptimal) Solve(CpModel model, TimeSpan limit, int workers)
    {
        using var solver = new CpSolver
        {
            StringParameters = $"num_workers:{workers} max_time_in_seconds:{limit.TotalSeconds}",
        };
        CpSolverStatus status = solver.Solve(model);
        bool hasOrder = status is CpSolverStatus.Optimal or CpSolverStatus.Feasible;
        return (hasOrder ? (long)solver.ObjectiveValue : null, status == CpSolverStatus.Optimal);
    }

    private static long? Minimize(Z3Peer z3, int? objective, TimeSpan limit)
    {
        long started = Stopwatch.GetTimestamp();
        long? best = null;
        while (z3.Check(limit - Stopwatch.GetElapsedTime(started)) is bool feasible)
        {
            if (!feasible || objective is not int vertex)
            {
                return feasible ? 0 : best;
            }

            best = z3.ValueOf(vertex);
            z3.Assert(new Inequality(0, vertex, best.Value - 1));
        }

        return null;
    }

    private static long Horizon(Problem problem)
    {
        List<Machine> machines = problem.System.Table.Machines;
        if (machines.Count > 0)
        {
            return machines.Sum(machine => machine.Tasks.ToArray().Sum(task => task.Duration));
        }

        return problem.View.Rows.ToArray().Where(row => row.HasMax).Max(row => row.Max);
    }
}
