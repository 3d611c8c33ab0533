using System.Diagnostics;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Formats.Solving;

/// <summary>
/// Both verdicts on a file. With neither a conflict nor a dynamic verdict, the search for an order was stopped.
/// </summary>
/// <param name="IsDynamic">Whether a strategy that reacts always works.</param>
/// <param name="Answer">The conflict or, if the file is strongly controllable, its fixed timetable.</param>
internal sealed record Verdicts(bool IsDynamic, Answer Answer)
{
    public bool IsStrong => Answer.Values is not null;
}

/// <summary>
/// Answers the questions about carrying a file's plan out. One without uncertain durations needs only to be feasible.
/// </summary>
internal sealed class Control(Engines engines)
{
    private readonly Problem _problem = engines.Problem;

    /// <summary>Why <see cref="Simulate"/> gave nothing.</summary>
    public Answer Verdict { get; private set; } = new();

    public Verdicts Judge()
    {
        long started = Stopwatch.GetTimestamp();
        Verdicts verdicts = _problem.System is UncertainSystem system ? Judge(system) : JudgeCertain();
        return verdicts with { Answer = verdicts.Answer with { SolveTime = Stopwatch.GetElapsedTime(started) } };
    }

    /// <summary>Runs against random durations, each made when it is asked for.</summary>
    public IEnumerable<Solution>? Simulate(int count, long seed)
    {
        Outcome<Dispatcher>? compiled = engines.Compile();
        Verdict = compiled is { IsFeasible: false } refuted
            ? new Answer { Conflict = refuted.Conflict }
            : engines.Verdict;
        if (compiled is not { IsFeasible: true, Value: Dispatcher dispatcher })
        {
            return null;
        }

        var random = new SplitMix(seed);
        Row[] links = [.. _problem.Document.Table.Uncertain.Indexes.Select(index => _problem.View.Rows[index])];
        ILookup<int, (int End, long Length)> Draw() =>
            links.ToLookup(link => link.From, link => (link.To, random.Between(link.Min, link.Max)));
        return Enumerable.Range(0, count).Select(_ => Run(dispatcher, Draw()));
    }

    private Verdicts Judge(UncertainSystem system)
    {
        if (!Controllability.IsDynamic(system, out Conflict? conflict))
        {
            return new Verdicts(false, new Answer { Conflict = conflict });
        }

        Network? timetable = Controllability.FindTimetable(system, default);
        return new Verdicts(
            true,
            timetable is null ? new Answer() : Answer.Of(Method.Network, timetable, _problem.View)
        );
    }

    private Verdicts JudgeCertain() =>
        engines.Order() is ConstraintSystem system && engines.Solve(system) is Network network
            ? new Verdicts(true, Answer.Of(Method.Network, network, _problem.View))
            : new Verdicts(false, engines.Verdict);

    /// <summary>
    /// Starts each event as early as it may. Only the queue of ends knows the durations, and an end comes first in its
    /// tick.
    /// </summary>
    private Solution Run(Dispatcher dispatcher, ILookup<int, (int End, long Length)> durationsFrom)
    {
        PriorityQueue<Variable, (long Time, int Vertex)> ends = new();
        void Start(int vertex, long time)
        {
            foreach ((int end, long length) in durationsFrom[vertex])
            {
                ends.Enqueue(_problem.View[end], (time + length, end));
            }
        }

        dispatcher.Reset();
        Start(0, 0);
        while (!dispatcher.IsFinished)
        {
            bool isEnabled = dispatcher.TryGetSoonest(out Variable next, out long time);
            if (ends.TryPeek(out _, out (long Time, int) first) && (!isEnabled || first.Time <= time))
            {
                next = ends.Dequeue();
                time = first.Time;
            }

            ReportStatus status = dispatcher.Report(next, time);
            if (status != ReportStatus.Accepted)
            {
                throw new InvalidOperationException($"The dispatcher refused its own advice for {next}: {status}.");
            }

            Start(next.Vertex, time);
        }

        return dispatcher.ToSolution();
    }
}
