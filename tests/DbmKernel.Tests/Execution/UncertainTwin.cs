using DbmKernel.Reference;

namespace DbmKernel.Tests;

/// <summary>A random uncertain system, and the same in the reference's terms.</summary>
internal sealed class UncertainTwin
{
    private readonly Dictionary<ConstraintId, (int From, int To, long? Min, long? Max, bool IsLink)> _members = [];

    private UncertainTwin(int variables) =>
        Vertices = [
            Variable.Origin,
            .. Enumerable.Range(1, variables).Select(index => System.AddVariable($"x{index}")),
        ];

    public UncertainSystem System { get; } = new();

    public Variable[] Vertices { get; }

    public List<Inequality> Arcs { get; } = [];

    public List<Contingency> Links { get; } = [];

    public Game Game => new(Vertices.Length, Arcs, Links);

    /// <summary>
    /// Constraints lie round one outcome, so that what decides the verdict is mostly the uncertainty.
    /// </summary>
    /// <param name="dice">The draws.</param>
    /// <param name="variables">How many events.</param>
    /// <param name="links">The most links.</param>
    /// <param name="window">If given, every chosen event lies within it.</param>
    public static UncertainTwin Random(Dice dice, int variables, int links, (long Min, long Max)? window)
    {
        var twin = new UncertainTwin(variables);
        int[] order = [0, .. dice.Shuffle(Enumerable.Range(1, variables))];
        int reactions = dice.Pick(0, 50, 90);
        long[] times = new long[variables + 1];
        for (int place = 1; place <= variables; place++)
        {
            int vertex = order[place];
            if (twin.Links.Count < links && dice.Chance(place == 1 ? 10 : 50))
            {
                int start = order[dice.Chance(10) ? 0 : dice.Int(Math.Min(1, place - 1), place - 1)];
                long min = dice.Long(0, 2);
                long max = min + dice.Pick(0, 1, 2, 3, 4);
                times[vertex] = times[start] + dice.Long(min, max);
                twin.Add(start, vertex, min, max, isLink: true);
                continue;
            }

            times[vertex] = dice.Long(window?.Min ?? -3, 6);
            if (twin.Links.Count > 0 && dice.Chance(reactions))
            {
                int seen = dice.Pick(twin.Links).End;
                times[vertex] = times[seen] + dice.Long(0, 1);
                twin.Add(seen, vertex, dice.Pick(-2, -1, 0, 0), dice.Long(1, 2), isLink: false);
            }

            if (window is not null || dice.Chance(30))
            {
                twin.Add(0, vertex, window?.Min ?? -3, window?.Max, isLink: false);
            }
        }

        int room = dice.Pick(1, 4, 8);
        for (int count = dice.Int(0, variables + 1); count > 0; count--)
        {
            int from = dice.Int(0, variables);
            int to = dice.Int(1, variables);
            long? min = dice.Chance(70) ? times[to] - times[from] - dice.Long(0, room) : null;
            long? max = dice.Chance(70) ? times[to] - times[from] + dice.Long(dice.Chance(8) ? -3 : 0, room) : null;
            twin.Add(from, to, min, max, isLink: false);
        }

        return twin;
    }

    public UncertainTwin Part(IEnumerable<ConstraintId> ids)
    {
        var part = new UncertainTwin(Vertices.Length - 1);
        foreach ((int from, int to, long? min, long? max, bool isLink) in ids.Select(id => _members[id]))
        {
            part.Add(from, to, min, max, isLink);
        }

        return part;
    }

    /// <summary>The same, with every chosen event within a window.</summary>
    public UncertainTwin Within(long min, long max)
    {
        UncertainTwin twin = Part(_members.Keys);
        foreach (int vertex in Enumerable.Range(1, Vertices.Length - 1).Except(Links.Select(link => link.End)))
        {
            twin.Add(0, vertex, min, max, isLink: false);
        }

        return twin;
    }

    private void Add(int from, int to, long? min, long? max, bool isLink)
    {
        Constraint constraint = (Vertices[to] - Vertices[from]).Between(min, max);
        _members[isLink ? System.AddUncertain(constraint) : System.Add(constraint)] = (from, to, min, max, isLink);
        if (isLink)
        {
            Links.Add(new Contingency(from, to, min!.Value, max!.Value));
        }
        else
        {
            Arcs.AddRange(Twin.ArcsOf(constraint));
        }
    }
}
