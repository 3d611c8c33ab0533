using DbmKernel.Reference;

namespace DbmKernel.Tests;

/// <summary>
/// A random shop as plain numbers, which can be written in several ways and solved by trying every order.
/// </summary>
internal sealed class Workshop
{
    private readonly List<(int Vertex, long Offset, long Duration)[]> _machines = [];
    private readonly List<Inequality> _arcs = [];
    private readonly List<Inequality[]> _clauses = [];

    /// <summary>The tasks are the vertices from 1, and the one after them is the end of all.</summary>
    public Workshop(Dice dice, int tasks, bool hasRoutes)
    {
        End = tasks + 1;
        HasRoutes = hasRoutes;
        int longest = dice.Pick(1, 3, 9);
        int spread = dice.Pick(0, 2, 12);
        int deadlineChance = dice.Pick(0, 40, 100);
        int[] all = [.. Enumerable.Range(1, tasks)];
        foreach (int task in all)
        {
            _arcs.Add(new(task, 0, -dice.Long(0, spread)));
            _arcs.Add(new(End, task, -dice.Long(0, spread)));
            if (dice.Chance(deadlineChance))
            {
                _arcs.Add(new(0, task, (tasks * longest * 4 / 10) + dice.Long(spread / 2, spread)));
            }
        }

        for (int count = dice.Pick(0, 0, 1, 3); count > 0; count--)
        {
            _arcs.Add(new(dice.Pick(all), dice.Pick(all), dice.Long(-longest, 2 * longest)));
        }

        if (dice.Chance(25))
        {
            int task = dice.Pick(all);
            long closes = dice.Long(0, 9);
            _clauses.Add([new(0, task, closes), new(task, 0, -closes - dice.Long(2, 9))]);
        }

        int shortest = dice.Pick(0, 1, longest);
        for (int count = tasks > 4 ? 1 : dice.Int(1, 2); count > 0; count--)
        {
            long apart = dice.Long(1, longest);
            IEnumerable<int> users = dice.Shuffle(all).Take(count == 1 ? tasks : 3);
            _machines.Add([
                .. users.Select(task =>
                    hasRoutes ? (task, dice.Long(0, 6), apart) : (task, 0, dice.Long(shortest, longest))
                ),
            ]);
        }
    }

    internal enum Style
    {
        Stated,
        Pairs,
        StartsAndEnds,
    }

    public int End { get; }

    public bool HasRoutes { get; }

    /// <summary>Each constraint as its alternatives.</summary>
    public IEnumerable<Inequality[]> Constraints => [.. _arcs.Select(arc => new[] { arc }), .. _clauses, .. Pairs];

    private IEnumerable<Inequality[]> Pairs =>
        _machines.SelectMany(tasks =>
            tasks.SelectMany(
                (one, index) => tasks.Take(index).Select(other => new[] { Before(one, other), Before(other, one) })
            )
        );

    /// <summary>The arcs under every order of each machine and every alternative of each clause.</summary>
    public IEnumerable<Inequality[]> Orders()
    {
        IEnumerable<Inequality[]> choices =
        [
            [.. _arcs],
        ];
        foreach (Inequality[] clause in _clauses)
        {
            choices = choices.SelectMany(_ => clause, (arcs, arc) => (Inequality[])[.. arcs, arc]);
        }

        foreach ((int, long, long)[] tasks in _machines)
        {
            choices = choices.SelectMany(
                _ => BruteForce.Permutations(tasks),
                (arcs, queue) => (Inequality[])[.. arcs, .. queue.Zip(queue.Skip(1), Before)]
            );
        }

        return choices;
    }

    public string Text(Style style)
    {
        IEnumerable<string> names = Enumerable.Range(1, End).Select(vertex => $"variable x{vertex}");
        IEnumerable<Inequality[]> plain = style == Style.Pairs ? Constraints : Constraints.SkipLast(Pairs.Count());
        IEnumerable<string> machines = style switch
        {
            Style.Stated => _machines.SelectMany(Statements),
            Style.StartsAndEnds => _machines.SelectMany(WithEnds),
            _ => [],
        };
        return string.Join(
            '\n',
            [.. names, .. plain.Select(clause => string.Join(" or ", clause.Select(Write))), .. machines, ""]
        );
    }

    private static Inequality Before(
        (int Vertex, long Offset, long Duration) one,
        (int Vertex, long Offset, long) other
    ) => new(other.Vertex, one.Vertex, other.Offset - one.Offset - one.Duration);

    private static string Write(Inequality arc) => Invariant($"{NameOf(arc.To)} - {NameOf(arc.From)} <= {arc.Length}");

    private static string NameOf(int vertex) => vertex == 0 ? "0" : $"x{vertex}";

    private static IEnumerable<string> WithEnds((int Vertex, long Offset, long Duration)[] tasks, int machine)
    {
        foreach ((int index, (int vertex, long offset, long duration)) in tasks.Index())
        {
            yield return $"s{machine}_{index} = x{vertex} + {offset}";
            yield return $"e{machine}_{index} >= s{machine}_{index} + {duration}";
            yield return $"e{machine}_{index} <= s{machine}_{index} + {duration}";
            for (int other = 0; other < index; other++)
            {
                yield return $"e{machine}_{index} <= s{machine}_{other} or s{machine}_{index} >= e{machine}_{other}";
            }
        }
    }

    private IEnumerable<string> Statements((int Vertex, long Offset, long Duration)[] tasks, int machine) =>
        HasRoutes
            ?
            [
                $"point P{machine}: {tasks[0].Duration} apart",
                .. tasks.Select(task => $"route x{task.Vertex}: passes P{machine} after {task.Offset}"),
            ]
            : tasks.Select(task => $"machine {machine}: x{task.Vertex} for {task.Duration}");
}
