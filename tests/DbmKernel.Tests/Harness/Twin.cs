using DbmKernel.Reference;

namespace DbmKernel.Tests;

/// <summary>One system in two forms: the product's, and the reference's list of arcs.</summary>
internal sealed class Twin
{
    public Twin(int variables) =>
        Vertices = [
            Variable.Origin,
            .. Enumerable.Range(1, variables).Select(index => System.AddVariable($"x{index}")),
        ];

    public ConstraintSystem System { get; } = new();

    public Variable[] Vertices { get; }

    public int Size => Vertices.Length;

    public List<Inequality> Arcs { get; } = [];

    public Int128[][]? Distances => Textbook.Distances(Size, Arcs);

    /// <summary>
    /// Arcs with random slack round a hidden solution. With <paramref name="spoil"/>, a few may cut into it.
    /// </summary>
    public static Twin Random(
        Dice dice,
        int variables,
        int arcs,
        long scale = 100,
        bool spoil = false,
        bool bounded = false
    )
    {
        var twin = new Twin(variables);
        long[] hidden = [0, .. Enumerable.Range(0, variables).Select(_ => dice.Long(-scale / 4, scale / 4))];
        for (int arc = 0; arc < arcs; arc++)
        {
            int from = dice.Int(0, variables);
            int to = dice.Int(0, variables);
            long gap = hidden[to] - hidden[from];
            long max = gap + (dice.Chance(15) ? 0 : dice.Long(0, scale / 2));
            long? min = dice.Chance(20) ? gap - dice.Long(0, scale / 2) : null;
            if (spoil && dice.Int(0, arcs) < 4)
            {
                max = gap - dice.Long(0, scale / 2);
            }

            twin.Add(from, to, min, max);
        }

        if (bounded)
        {
            for (int vertex = 1; vertex <= variables; vertex++)
            {
                twin.Add(0, vertex, hidden[vertex] - dice.Long(0, scale / 2), hidden[vertex] + dice.Long(0, scale / 2));
            }
        }

        return twin;
    }

    public static IEnumerable<Inequality> ArcsOf(Constraint constraint)
    {
        int from = constraint.From.Index + 1;
        int to = constraint.To.Index + 1;
        if (constraint.Max is long max)
        {
            yield return new Inequality(from, to, max);
        }

        if (constraint.Min is long min)
        {
            yield return new Inequality(to, from, -min);
        }
    }

    public static Window Range(Int128[][] distances, int from, int to)
    {
        (long? min, long? max) = Textbook.Range(distances, from, to);
        return new Window(min, max);
    }

    /// <summary>
    /// Checks that a conflict is one simple negative cycle, made of sides of the constraints that it names.
    /// </summary>
    public static void VerifyConflict(Conflict conflict, Func<ConstraintId, Constraint> constraintOf)
    {
        IReadOnlyList<Link> cycle = conflict.Cycle;
        Assert.NotEmpty(cycle);
        Assert.Equal(cycle.Count, cycle.Select(link => link.From).Distinct().Count());
        Assert.Equal(cycle.Select(link => link.Id).Distinct(), conflict.Constraints);
        foreach ((int index, Link link) in cycle.Index())
        {
            Assert.Equal(link.To, cycle[(index + 1) % cycle.Count].From);
            Assert.Contains(
                new Inequality(link.From.Index + 1, link.To.Index + 1, link.Length),
                ArcsOf(constraintOf(link.Id))
            );
        }

        Assert.True(conflict.ExactShortfall > 0);
        Assert.Equal(cycle.Aggregate(Int128.Zero, (sum, link) => sum - link.Length), conflict.ExactShortfall);
    }

    public ConstraintId Add(int from, int to, long? min, long? max)
    {
        Constraint constraint = (Vertices[to] - Vertices[from]).Between(min, max);
        Arcs.AddRange(ArcsOf(constraint));
        return System.Add(constraint);
    }

    public Constraint RandomConstraint(Dice dice, long scale)
    {
        long middle = dice.Long(-scale / 2, scale / 2);
        Difference difference = dice.Pick(Vertices) - dice.Pick(Vertices);
        long? min = dice.Chance(50) ? middle - dice.Long(-1, scale / 4) : null;
        long? max = dice.Chance(70) ? middle : null;
        return difference.Between(min, max);
    }

    public void VerifySolution(ReadOnlySpan<long> values)
    {
        long[] x = [0, .. values];
        Assert.DoesNotContain(Arcs, arc => !arc.HoldsAt(x));
    }

    public void VerifyMatrix(Int128[][] expected, DistanceMatrix matrix)
    {
        for (int from = 0; from < Size; from++)
        {
            Assert.Equal(
                Enumerable.Range(0, Size).Select(to => Range(expected, from, to)),
                Vertices.Select(to => matrix.RangeOf(to - Vertices[from]))
            );
        }
    }
}
