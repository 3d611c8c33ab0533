namespace DbmKernel.Reference;

/// <summary>A duration that the world picks.</summary>
internal readonly record struct Contingency(int Start, int End, long Min, long Max);

/// <summary>Controllability by its definition, for networks small enough to try every move.</summary>
/// <param name="size">The number of vertices, with the origin.</param>
/// <param name="arcs">What must hold.</param>
/// <param name="links">What the world decides.</param>
internal sealed class Game(int size, IReadOnlyList<Inequality> arcs, IReadOnlyList<Contingency> links)
{
    private readonly Dictionary<string, bool> _known = [];

    /// <summary>
    /// Whether the planner wins from the first tick on. In each tick the world says which running durations end; then
    /// the planner starts an event, to which the world may answer at once, or lets the tick pass. Chosen events need
    /// deadlines.
    /// </summary>
    public bool IsDynamic(long firstTick)
    {
        long?[] times = new long?[size];
        times[0] = 0;
        return WorldMoves(firstTick, times, [.. links]);
    }

    /// <summary>
    /// The distances among the chosen events that suit every corner of the durations, or null if none do.
    /// </summary>
    public Int128[][]? FixedDistances()
    {
        List<Inequality> all = [];
        for (int corner = 0; corner < 1 << links.Count; corner++)
        {
            (int Root, long Offset) Place(int vertex)
            {
                int index = links.ToList().FindIndex(link => link.End == vertex);
                if (index < 0)
                {
                    return (vertex, 0);
                }

                (int root, long offset) = Place(links[index].Start);
                return (root, offset + ((corner >> index & 1) == 0 ? links[index].Min : links[index].Max));
            }

            all.AddRange(
                arcs.Select(arc => new Inequality(
                    Place(arc.From).Root,
                    Place(arc.To).Root,
                    arc.Length + Place(arc.From).Offset - Place(arc.To).Offset
                ))
            );
        }

        return Textbook.Distances(size, all);
    }

    private static long?[] With(long?[] times, int vertex, long now) =>
        [.. times[..vertex], now, .. times[(vertex + 1)..]];

    private Contingency[] From(int vertex) => [.. links.Where(link => link.Start == vertex)];

    private bool WorldMoves(long now, long?[] times, Contingency[] undecided)
    {
        if (undecided is not [Contingency link, .. var rest])
        {
            return PlannerMoves(now, times);
        }

        long? elapsed = times[link.End] is null ? now - times[link.Start] : null;
        bool mayEnd = elapsed >= link.Min;
        bool mayGoOn = elapsed != link.Max;
        return (!mayEnd || WorldMoves(now, With(times, link.End, now), [.. rest, .. From(link.End)]))
            && (!mayGoOn || WorldMoves(now, times, rest));
    }

    private bool PlannerMoves(long now, long?[] times)
    {
        if (arcs.Any(arc => (times[arc.To] ?? now) - times[arc.From] > arc.Length))
        {
            return false;
        }

        string state = $"{now} {string.Join(' ', times)}";
        if (!_known.TryGetValue(state, out bool wins))
        {
            IEnumerable<int> chosen = Enumerable
                .Range(0, size)
                .Where(vertex => times[vertex] is null && links.All(link => link.End != vertex));
            wins =
                !times.Contains(null)
                || chosen.Any(vertex => WorldMoves(now, With(times, vertex, now), From(vertex)))
                || WorldMoves(now + 1, times, [.. links.Where(link => times[link.Start] is not null)]);
            _known[state] = wins;
        }

        return wins;
    }
}
