using System.Diagnostics;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Formats.Solving;

/// <summary>
/// Answers the questions that can be put to a file, each by the engine that its kind of system needs.
/// </summary>
/// <remarks>Where a call gives null, <see cref="Verdict"/> says why.</remarks>
internal sealed class Solver(Engines engines, DistanceMatrix? spare = null)
{
    private const int ShortestReach = 10;

    private readonly Problem _problem = engines.Problem;

    /// <summary>A matrix that no answer refers to, whose storage the next file can use.</summary>
    public DistanceMatrix? Spare { get; private set; } = spare;

    /// <inheritdoc cref="Engines.Verdict"/>
    public Answer Verdict => engines.Verdict;

    /// <summary>
    /// Windows and one solution. The method applies to plain systems; sums and either/or have one engine each.
    /// </summary>
    public Answer Solve(Method method)
    {
        long started = Stopwatch.GetTimestamp();
        Answer? solved = _problem.System switch
        {
            OctagonSystem sums => SolveSums(sums),
            DisjunctiveSystem => SolveDifferences(Method.Sequencer),
            _ => SolveDifferences(method),
        };

        Answer answer = solved is null
            ? Verdict
            : solved with
            {
                Objective = MinimumOf(solved),
                WasStopped = Verdict.WasStopped,
            };
        return answer with { SolveTime = Stopwatch.GetElapsedTime(started) };
    }

    public Window? RangeOf(Difference difference)
    {
        if (_problem.System is OctagonSystem sums)
        {
            return engines.Close(sums)?.RangeOf(difference);
        }

        return engines.Order() is ConstraintSystem system ? engines.Solve(system)?.RangeOf(difference) : null;
    }

    /// <summary>The chains that set a variable's earliest and latest value, each from the origin outwards.</summary>
    public (Link[] Earliest, Link[] Latest)? Why(Variable variable)
    {
        if (engines.Order() is not ConstraintSystem system || engines.Solve(system) is not Network network)
        {
            return null;
        }

        return ([.. network.WhyNotEarlier(variable).Reverse()], [.. network.WhyNotLater(variable)]);
    }

    public DistanceMatrix? Close()
    {
        engines.RequireMatrixFits();
        return engines.Order() is ConstraintSystem system ? engines.Close(system) : null;
    }

    /// <summary>Random solutions, each drawn when it is asked for.</summary>
    public IEnumerable<Solution>? Sample(int count, long seed)
    {
        engines.RequireMatrixFits();
        if (Chooser() is not { } choose)
        {
            return null;
        }

        var random = Choice.Random(seed, Reach());
        return Enumerable.Range(0, count).Select(_ => choose(random));
    }

    private Func<Choice, Solution>? Chooser()
    {
        if (_problem.System is OctagonSystem sums)
        {
            return engines.Close(sums) is Octagon octagon ? octagon.Choose : null;
        }

        Elimination? elimination = engines.Order() is ConstraintSystem system ? engines.Eliminate(system) : null;
        return elimination is null ? null : elimination.Choose;
    }

    /// <summary>
    /// An unbounded variable ranges about as far as the file's longest gap, so that samples look like the file.
    /// </summary>
    private long Reach()
    {
        long reach = ShortestReach;
        foreach (Row row in _problem.View.Rows)
        {
            if (row.From != 0)
            {
                reach = Math.Max(reach, row.HasMin ? Math.Abs(row.Min) : 0);
                reach = Math.Max(reach, row.HasMax ? Math.Abs(row.Max) : 0);
            }
        }

        return reach;
    }

    private Minimum? MinimumOf(Answer answer)
    {
        if (engines.Objective is not Variable objective)
        {
            return null;
        }

        long least = answer.Windows[objective.Index].Min ?? throw engines.Unbounded();
        long place = _problem.Document.TicksPerWrittenPlace;
        long strictSteps = ((least % place) + place) % place;
        return new Minimum(objective, least, strictSteps == 0 ? null : least - strictSteps);
    }

    private Answer? SolveDifferences(Method method)
    {
        if (engines.Order() is not ConstraintSystem system)
        {
            return null;
        }

        SystemView view = system.Table.View;
        return method switch
        {
            Method.Closure => SolveByClosure(system),
            Method.Elimination when engines.Eliminate(system) is Elimination passed => Answer.Of(
                new Engine(method, passed.Kernel),
                view,
                passed.WindowOf,
                passed.Earliest().Values
            ),
            Method.Network or Method.Sequencer when engines.Solve(system) is Network network => Answer.Of(
                method,
                network,
                view
            ),
            _ => null,
        };
    }

    private Answer? SolveByClosure(ConstraintSystem system)
    {
        if (engines.Close(system, Spare) is not DistanceMatrix matrix)
        {
            return null;
        }

        Spare = matrix;
        return Answer.Of(
            new Engine(Method.Closure, matrix.Kernel),
            system.Table.View,
            matrix.WindowOf,
            matrix.Earliest().Values
        );
    }

    private Answer? SolveSums(OctagonSystem system)
    {
        if (engines.Close(system) is not Octagon octagon)
        {
            return null;
        }

        Answer answer = Answer.Of(new Engine(Method.Octagon, octagon.Kernel), _problem.View, octagon.WindowOf, []);
        if (engines.Objective is Variable objective && octagon.WindowOf(objective).Min is long least)
        {
            // Earliest values need not hold together, so the objective is given its own first.
            octagon.TryAdd(objective <= Ticks.Within(least, Limits.MaxConstant), out _);
        }

        return answer with
        {
            Values = [.. octagon.Choose(Choice.Earliest).Values],
        };
    }
}
