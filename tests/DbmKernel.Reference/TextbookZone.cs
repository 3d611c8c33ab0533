namespace DbmKernel.Reference;

/// <summary>
/// A zone as the papers write it: a matrix of pairs, with null for no bound, closed in full after every change.
/// </summary>
public sealed class TextbookZone
{
    private static readonly (long, bool) Zero = (0, true);

    private readonly (long Value, bool IsWeak)?[][] _bounds;

    /// <summary>Makes the point at which every clock is 0.</summary>
    public TextbookZone(int clocks)
        : this(clocks + 1, (_, _) => Zero) { }

    private TextbookZone(int size, Func<int, int, (long, bool)?> boundOf)
    {
        int[] all = [.. Enumerable.Range(0, size)];
        _bounds = Array.ConvertAll(all, i => Array.ConvertAll(all, j => boundOf(i, j)));
        foreach (int k in all)
        {
            foreach (int i in all)
            {
                for (int j = 0; j < size && !IsEmpty; j++)
                {
                    _bounds[i][j] = Min(BoundOf(i, j), Add(BoundOf(i, k), BoundOf(k, j)));
                    IsEmpty = i == j && BoundOf(i, j) != Zero;
                }
            }
        }
    }

    /// <summary>Whether some cycle is negative.</summary>
    public bool IsEmpty { get; }

    /// <summary>The bound on x[i] - x[j].</summary>
    public (long Value, bool IsWeak)? BoundOf(int i, int j) => _bounds[i][j];

    /// <summary>With one more bound.</summary>
    public TextbookZone Constrained(int left, int right, long value, bool isWeak) =>
        With((i, j) => (i, j) == (left, right) ? Min(BoundOf(i, j), (value, isWeak)) : BoundOf(i, j));

    /// <summary>With the bounds of another.</summary>
    public TextbookZone Intersected(TextbookZone other) => With((i, j) => Min(BoundOf(i, j), other.BoundOf(i, j)));

    /// <summary>With the looser of each two bounds.</summary>
    public TextbookZone Hull(TextbookZone other) =>
        With((i, j) => Min(BoundOf(i, j), other.BoundOf(i, j)) == BoundOf(i, j) ? other.BoundOf(i, j) : BoundOf(i, j));

    /// <summary>With no upper bounds.</summary>
    public TextbookZone Delayed() => With((i, j) => j == 0 && i != 0 ? null : BoundOf(i, j));

    /// <summary>With no lower bounds.</summary>
    public TextbookZone Past() => With((i, j) => i == 0 ? Zero : BoundOf(i, j));

    /// <summary>With nothing known of a clock.</summary>
    public TextbookZone Freed(int clock) =>
        With((i, j) => i == j || (i != clock && j != clock) ? BoundOf(i, j) : (i == 0 ? Zero : null));

    /// <summary>After clock := source + offset.</summary>
    public TextbookZone Assigned(int clock, int source, long offset) =>
        With(
            (i, j) =>
                Add(
                    BoundOf(i == clock ? source : i, j == clock ? source : j),
                    ((i == clock ? offset : 0) - (j == clock ? offset : 0), true)
                )
        );

    /// <summary>After the extrapolation by maximum bounds, of which none is negative.</summary>
    public TextbookZone Extrapolated(int[] maximum) =>
        With(
            (i, j) =>
                BoundOf(i, j) switch
                {
                    var (value, _) when i != 0 && value > maximum[i] => null,
                    var (value, _) when j != 0 && -value > maximum[j] => (-maximum[j], false),
                    var bound => bound,
                }
        );

    /// <summary>After Extra+ LU.</summary>
    public TextbookZone Extrapolated(int[] lower, int[] upper) =>
        With(
            (i, j) =>
                BoundOf(i, j) switch
                {
                    var bound when i == j => bound,
                    var bound when i != 0 && (bound?.Value > lower[i] || -BoundOf(0, i)?.Value > lower[i]) => null,
                    _ when j != 0 && -BoundOf(0, j)?.Value > upper[j] => i == 0 ? Min(Zero, (-upper[j], false)) : null,
                    var bound => bound,
                }
        );

    private static (long, bool)? Add((long Value, bool IsWeak)? left, (long Value, bool IsWeak)? right) =>
        left is var (a, isWeak) && right is var (b, isAlsoWeak) ? (a + b, isWeak && isAlsoWeak) : null;

    private static (long, bool)? Min((long, bool)? left, (long, bool)? right) =>
        left is null || right?.CompareTo(left.Value) < 0 ? right : left;

    private TextbookZone With(Func<int, int, (long, bool)?> boundOf) => new(_bounds.Length, boundOf);
}
