namespace DbmKernel.Tests;

/// <summary>
/// Sets of points in thirds, for two clocks with whole constants. Every region has such a point, so the grid tells
/// strict from weak. The two may be any of a zone's clocks, on any scale; its other clocks stay free.
/// </summary>
internal sealed class Grid(Dice dice)
{
    /// <summary>The points that are compared have thirds. Their witnesses may need ninths.</summary>
    public const int Unit = 9;

    private const int GreatestConstant = 3;

    public int Clocks { get; } = dice.Pick(2, 2, 3, 8, 9, 16, 17, 33);

    public int Scale { get; } = dice.Pick(1, 1, 700, 3000, 10_000_000);

    public static (int X, int Y)[] Points { get; } =
    [.. from x in Enumerable.Range(0, 25) from y in Enumerable.Range(0, 25) select (3 * x, 3 * y)];

    /// <summary>Far enough to hold a witness for any of the points.</summary>
    public static int[] Witnesses { get; } = [.. Enumerable.Range(0, 16 * Unit)];

    /// <summary>The zone's clock for 0, x and y.</summary>
    public int[] Indexes => field ??= [0, .. dice.Shuffle(Enumerable.Range(1, Clocks)).Take(2)];

    public (Zone Zone, Func<int, int, bool> Has) AnyZone()
    {
        Zone zone = Zone.Universal(Clocks);
        List<Func<int, int, bool>> constraints = [];
        for (int left = dice.Int(0, 5); left > 0; left--)
        {
            (int i, int j, ClockBound bound, Func<int, int, bool> holds) = AnyConstraint();
            constraints.AddRange(zone.TryConstrain(i, j, bound) ? [holds] : []);
        }

        return (zone, (x, y) => x >= 0 && y >= 0 && constraints.TrueForAll(holds => holds(x, y)));
    }

    public (int Left, int Right, ClockBound Bound, Func<int, int, bool> Holds) AnyConstraint()
    {
        int left = dice.Int(0, 2);
        int right = (left + dice.Int(1, 2)) % 3;
        int constant = dice.Int(right == 0 ? 0 : -GreatestConstant, left == 0 ? 0 : GreatestConstant);
        bool isStrict = dice.Chance(40);
        static int Of(int clock, int x, int y) => clock == 0 ? 0 : (clock == 1 ? x : y);
        return (
            Indexes[left],
            Indexes[right],
            isStrict ? ClockBound.LessThan(constant * Scale) : ClockBound.AtMost(constant * Scale),
            (x, y) => Of(left, x, y) - Of(right, x, y) <= (constant * Unit) - (isStrict ? 1 : 0)
        );
    }

    public long[] PointAt(int x, int y)
    {
        long[] point = new long[Clocks + 1];
        (point[Indexes[1]], point[Indexes[2]]) = ((long)x * Scale, (long)y * Scale);
        return point;
    }

    /// <summary>Reads only the bounds among the two clocks, by their definition.</summary>
    public bool Has(Zone zone, int x, int y)
    {
        long[] values = [0, (long)x * Scale, (long)y * Scale];
        for (int pair = 0; pair < 9; pair++)
        {
            ClockBound bound = zone.BoundOf(Indexes[pair / 3], Indexes[pair % 3]);
            long difference = values[pair / 3] - values[pair % 3];
            if (!bound.IsUnbounded && difference > ((long)bound.Value * Unit) - (bound.IsStrict ? 1 : 0))
            {
                return false;
            }
        }

        return true;
    }

    public void RequireMeaning(Zone zone, Func<int, int, bool> has) =>
        Assert.DoesNotContain(Points, point => has(point.X, point.Y) != Has(zone, point.X, point.Y));
}
