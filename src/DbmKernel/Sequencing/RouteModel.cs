using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel;

/// <summary>
/// Objects that travel along routes through shared points, where any two must pass a given time apart.
/// </summary>
public sealed class RouteModel
{
    private readonly Dictionary<string, Point> _points = [];

    /// <summary>
    /// The system that the routes amount to. Add constraints of your own to it, and give it to the
    /// <see cref="Sequencer"/>.
    /// </summary>
    public DisjunctiveSystem System { get; } = new();

    /// <summary>Adds a point, and the least time between two objects that pass it.</summary>
    /// <exception cref="ArgumentException">The name is taken, or the separation is negative.</exception>
    public void AddPoint(string name, long separation)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentOutOfRangeException.ThrowIfNegative(Ticks.Constant(separation), nameof(separation));
        _points.Add(name, new Point(System.Table.AddMachine(System.ClaimName(name), separation), separation));
    }

    /// <summary>Adds an object, and keeps it apart from each earlier one at every point that they share.</summary>
    /// <param name="name">The object's name.</param>
    /// <param name="start">When it may start.</param>
    /// <param name="route">The points that it passes, each with the time from its start to there.</param>
    /// <returns>The variable for its start time.</returns>
    /// <exception cref="ArgumentException">A point is unknown, or a travel time is negative.</exception>
    public Variable AddObject(string name, Window start, params IEnumerable<(string Point, long TravelTime)> route)
    {
        ArgumentNullException.ThrowIfNull(route);
        (string Point, long TravelTime)[] stops = [.. route];
        foreach ((string point, long travelTime) in stops)
        {
            // With this much room, no separation below can be refused half way through.
            ArgumentOutOfRangeException.ThrowIfNegative(travelTime, nameof(route));
            Ticks.Constant((Int128)PointNamed(point).Separation + travelTime);
        }

        Variable added = System.AddVariable(name, start.Min, start.Max);
        foreach ((string point, long travelTime) in stops)
        {
            AddVisit(_points[point], added, travelTime);
        }

        return added;
    }

    /// <summary>Who passes a point, and when, in order of time.</summary>
    /// <exception cref="ArgumentException">The point is unknown, or the solution belongs to another system.</exception>
    public IReadOnlyList<(Variable Start, long Time)> PassesAt(string point, Solution solution)
    {
        ArgumentNullException.ThrowIfNull(solution);
        IEnumerable<(Variable Start, long Time)> passes = PointNamed(point)
            .Visits.Select(visit => (visit.Start, solution[visit.Start] + visit.TravelTime));
        return [.. passes.OrderBy(pass => pass.Time)];
    }

    /// <summary>
    /// An object need not keep apart from itself, as two tasks of a machine must. So a visit that comes too soon after
    /// its own gets a clause with each other visit instead.
    /// </summary>
    private void AddVisit(Point point, Variable start, long travelTime)
    {
        bool returnsTooSoon = point
            .Visits.AsEnumerable()
            .Reverse()
            .TakeWhile(visit => visit.Start == start)
            .Any(visit => Math.Abs(visit.TravelTime - travelTime) < point.Separation);
        foreach ((Variable other, long otherTravelTime) in returnsTooSoon ? point.Visits : point.EarlyReturns)
        {
            if (other != start)
            {
                System.AddSeparation(other + otherTravelTime, start + travelTime, point.Separation);
            }
        }

        point.Visits.Add((start, travelTime));
        if (returnsTooSoon)
        {
            point.EarlyReturns.Add((start, travelTime));
        }
        else
        {
            System.Table.AddTask(point.Machine, start.Vertex, travelTime, point.Separation);
        }
    }

    private Point PointNamed(string point) =>
        _points.GetValueOrDefault(point)
        ?? throw new ArgumentException($"There is no point named '{point}'.", nameof(point));

    private sealed record Point(ResourceTable Machine, long Separation)
    {
        public List<(Variable Start, long TravelTime)> Visits { get; } = [];

        public List<(Variable Start, long TravelTime)> EarlyReturns { get; } = [];
    }
}
