using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Comparisons.Harness;
using DbmKernel.Formats;
using DbmKernel.Reference;
using DbmKernel.Storage;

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

    public static Contender CpSat(Problem problem, TimeSpan limit)
    {
        var peer = new CpSatPeer(problem.Model);
        long? Prove() => peer.Solve(limit, workers: 1) is { IsProved: true, Best: long best } ? best : null;
        return Contender.Of("CP-SAT, one worker", Prove, best => best) with { IsSlow = true };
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
}
