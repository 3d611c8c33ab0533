using DbmKernel.Formats;

namespace DbmKernel.Cli.Pictures;

/// <summary>
/// Groups a chart's tasks into jobs, for their colours. Only ties between two tasks count: a common end makes no job.
/// </summary>
internal sealed class Jobs
{
    /// <summary>A union-find forest, by <see cref="Variable.Index"/>.</summary>
    private readonly int[] _parents;
    private readonly Dictionary<int, int> _numbers = [];

    public Jobs(Problem problem, PlanResult result, Lane[] lanes)
    {
        _parents = [.. Enumerable.Range(0, problem.System.Variables.Count)];
        Constraint[] ties =
        [
            .. result
                .Constraints.Select(entry => problem.Model.FindConstraint(entry.Id))
                .OfType<Constraint>()
                .Where(tie => tie.From != Variable.Origin),
        ];

        // A task's end is part of it, however the file ties the two.
        bool IsWithinTask(Constraint tie) => tie.Min == tie.Max || tie.To.Name == $"{tie.From}.end";
        Array.ForEach(Array.FindAll(ties, IsWithinTask), Join);
        Variable[] holders =
        [
            .. lanes
                .SelectMany(lane => lane.Bookings)
                .Select(booking => booking.Holder)
                .OrderBy(holder => holder.Index),
        ];
        HashSet<int> tasks = [.. holders.Select(RootOf)];
        Array.ForEach(
            Array.FindAll(ties, tie => tasks.Contains(RootOf(tie.From)) && tasks.Contains(RootOf(tie.To))),
            Join
        );

        // A project is all one job, and is better told by task.
        if (holders.Select(RootOf).Distinct().Count() == 1)
        {
            _parents = [.. Enumerable.Range(0, _parents.Length)];
            AreTasks = true;
        }

        Array.ForEach(holders, holder => _numbers.TryAdd(RootOf(holder), _numbers.Count));
    }

    /// <summary>Whether each task has a number of its own.</summary>
    public bool AreTasks { get; }

    /// <summary>From 0.</summary>
    public int NumberOf(Variable holder) => _numbers[RootOf(holder)];

    /// <summary>
    /// Null for a variable that belongs to no job, or where a colour for each task would say nothing.
    /// </summary>
    public int? FindNumber(Variable variable) =>
        variable != Variable.Origin && !AreTasks && _numbers.TryGetValue(RootOf(variable), out int number)
            ? number
            : null;

    private void Join(Constraint tie) => _parents[RootOf(tie.To)] = RootOf(tie.From);

    private int RootOf(Variable variable)
    {
        int index = variable.Index;
        while (_parents[index] != index)
        {
            _parents[index] = _parents[_parents[index]];
            index = _parents[index];
        }

        return index;
    }
}
