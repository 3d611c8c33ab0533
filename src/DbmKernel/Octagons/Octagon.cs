using DbmKernel.Matrices;
using DbmKernel.Octagons;
using DbmKernel.Storage;

namespace DbmKernel;

/// <summary>
/// The tight closure of an <see cref="OctagonSystem"/>: the exact range of every variable, sum and difference, each
/// read in O(1). Closing takes O(n^3) time and O(n^2) memory. Any number of threads may read one while none changes it.
/// </summary>
public sealed class Octagon
{
    private readonly ConstraintTable _table;
    private readonly OctagonPass _pass;
    private SquareMatrix _spare;
    private Row? _rejected;
    private Conflict? _conflict;

    private Octagon(SystemView view, SquareMatrix matrix, int unitsPerTick, KernelInfo kernel)
    {
        _table = new ConstraintTable(view);
        _pass = new OctagonPass(view, matrix);
        UnitsPerTick = unitsPerTick;
        Kernel = kernel;
    }

    /// <summary>The variables, in order of <see cref="Variable.Index"/>.</summary>
    public IReadOnlyList<Variable> Variables => _table.View.Variables;

    /// <summary>
    /// 1 over the integers. 2 over the reals, where ranges, solutions and choices count half ticks; constraints always
    /// count whole ones.
    /// </summary>
    public int UnitsPerTick { get; }

    /// <summary>The kernel that closed the octagon.</summary>
    public KernelInfo Kernel { get; }

    /// <summary>
    /// Why the last constraint was rejected, or null if it was not. It is worked out on first read, in up to O(n^3),
    /// and has the rejected constraint with no id.
    /// </summary>
    public Conflict? LastConflict => _conflict ??= _rejected is Row row ? Explain(row) : null;

    /// <summary>Closes a system over the integers, or finds its conflict.</summary>
    /// <exception cref="ArgumentException">
    /// The system has more than half of <see cref="Limits.MaxMatrixVariables"/> variables.
    /// </exception>
    /// <exception cref="OverflowException">
    /// A range, or twice a window, lies beyond <see cref="Limits.MaxValue"/>.
    /// </exception>
    public static Outcome<Octagon> Close(OctagonSystem system, SolveOptions options = default) =>
        Close(system, 1, options);

    /// <summary>
    /// As <see cref="Close(OctagonSystem, SolveOptions)"/>, over the reals. Every tight bound then falls on a half
    /// tick, so results count those: see <see cref="UnitsPerTick"/>.
    /// </summary>
    public static Outcome<Octagon> CloseOverReals(OctagonSystem system, SolveOptions options = default) =>
        Close(system, 2, options);

    /// <summary>
    /// The least and greatest value of a variable. The least values of all variables need not form a solution.
    /// </summary>
    public Window WindowOf(Variable variable) => RangeOf(variable - Variable.Origin);

    /// <summary>The tightest range of a difference, as in <c>RangeOf(b - a)</c>.</summary>
    public Window RangeOf(Difference difference)
    {
        int from = _table.View.VertexOf(difference.From);
        int to = _table.View.VertexOf(difference.To);
        return RangeOf(Row.Arc(from, to, 0)).Shifted(checked(difference.Offset * UnitsPerTick));
    }

    /// <summary>
    /// The tightest range of a sum, as in <c>RangeOf(a + b)</c>. Over the integers both ends are reached, but not every
    /// value between need be.
    /// </summary>
    public Window RangeOf(Sum sum) => RangeOf(_table.View.ToRow(sum == 0));

    /// <summary>Makes one solution by the given rule, picking the variables in the order added, in O(n^2).</summary>
    public Solution Choose(Choice choice) => _pass.Choose(choice);

    /// <inheritdoc cref="Elimination.Choose(Choice, Span{long})"/>
    public void Choose(Choice choice, Span<long> values) => _pass.Choose(choice, values);

    /// <summary>Adds a constraint in O(n^2), or rejects it and leaves the octagon as it was.</summary>
    /// <param name="constraint">The constraint.</param>
    /// <param name="id">Names it in later conflicts.</param>
    public bool TryAdd(Constraint constraint, out ConstraintId id) => TryAdd(_table.View.ToRow(constraint), out id);

    /// <inheritdoc cref="TryAdd(Constraint, out ConstraintId)"/>
    public bool TryAdd(SumConstraint constraint, out ConstraintId id) => TryAdd(_table.View.ToRow(constraint), out id);

    private static Outcome<Octagon> Close(OctagonSystem system, int unitsPerTick, in SolveOptions options)
    {
        ArgumentNullException.ThrowIfNull(system);
        SystemView view = system.Table.View;
        SquareMatrix.RequireFits(view.VariableCount, Limits.MaxMatrixVariables / 2);
        SquareMatrix matrix = default;
        return TightClosure.Run(view, unitsPerTick, options, ref matrix, out KernelInfo kernel) is { } conflict
            ? new(conflict)
            : new(new Octagon(view, matrix, unitsPerTick, kernel));
    }

    private static bool TryAddArcs(ref SquareMatrix matrix, in Row row)
    {
        if (Math.Max(row.Min, -matrix[row.To, row.From]) > Math.Min(row.Max, matrix[row.From, row.To]))
        {
            return false;
        }

        for (int side = 0; side < 2; side++)
        {
            (int tail, int head, long length) = row.ArcOf(side);
            if (length < matrix[tail, head])
            {
                matrix.AddArc(tail, head, length);
            }
        }

        return true;
    }

    private Window RangeOf(in Row expression)
    {
        (int from, int to) = DoubledGraph.Ends(expression);
        long back = _pass.Matrix[to, from];
        long forth = _pass.Matrix[from, to];
        return DoubledGraph.IsBound(expression)
            ? Window.FromDistances(TightClosure.Half(back), TightClosure.Half(forth))
            : Window.FromDistances(back, forth);
    }

    private bool TryAdd(in Row row, out ConstraintId id)
    {
        // A parity conflict shows only at the end, so the work is done on a spare matrix.
        (Row first, Row mirror) = DoubledGraph.Double(row, UnitsPerTick);
        _spare.CopyFrom(_pass.Matrix);
        bool fits =
            TryAddArcs(ref _spare, first)
            && TryAddArcs(ref _spare, mirror)
            && TightClosure.TryTighten(ref _spare, out _);
        _rejected = fits ? null : row;
        _conflict = null;
        id = fits ? _table.Add(row) : default;
        if (fits)
        {
            (_pass.Matrix, _spare) = (_spare, _pass.Matrix);
        }

        return fits;
    }

    private Conflict? Explain(in Row rejected)
    {
        var table = new ConstraintTable(_table.View);
        table.Set(table.RowCount, rejected);
        SquareMatrix unused = default;
        return TightClosure.Run(table.View, UnitsPerTick, default, ref unused, out _);
    }
}
