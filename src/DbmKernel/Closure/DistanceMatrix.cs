using System.Runtime.CompilerServices;
using DbmKernel.Closure;
using DbmKernel.Graph;
using DbmKernel.Kernels;
using DbmKernel.Matrices;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel;

/// <summary>
/// The closure of a system: the tightest bound on every difference, each read in O(1). Closing takes O(n^3) time and
/// O(n^2) memory. Any number of threads may read one matrix while none changes it.
/// </summary>
public sealed partial class DistanceMatrix
{
    private SquareMatrix _lengths;
    private PackedClosure? _packed;
    private bool _isPacked;
    private SystemView _view;

    private DistanceMatrix() { }

    /// <summary>The variables, in order of <see cref="Variable.Index"/>.</summary>
    public IReadOnlyList<Variable> Variables => _view.Variables;

    /// <summary>The kernel that closed the matrix.</summary>
    public KernelInfo Kernel { get; private set; }

    /// <summary>The entries by vertex. A large closure is unpacked when they are first needed.</summary>
    private ref SquareMatrix Lengths
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if (Volatile.Read(ref _isPacked))
            {
                _packed!.Unpack(ref _lengths, ref _isPacked);
            }

            return ref _lengths;
        }
    }

    /// <summary>Closes a system, or finds its conflict.</summary>
    /// <exception cref="ArgumentException">
    /// The system has more than <see cref="Limits.MaxMatrixVariables"/> variables.
    /// </exception>
    /// <exception cref="OverflowException">A distance lies beyond <see cref="Limits.MaxValue"/>.</exception>
    public static Outcome<DistanceMatrix> Close(ConstraintSystem system, SolveOptions options = default) =>
        CloseInto(system, new DistanceMatrix(), options);

    /// <summary>
    /// As <see cref="Close"/>, into an existing matrix, which allocates nothing once warm. Unless the system is
    /// feasible, the matrix stays as it was.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public static Outcome<DistanceMatrix> CloseInto(
        ConstraintSystem system,
        DistanceMatrix target,
        SolveOptions options = default
    )
    {
        ArgumentNullException.ThrowIfNull(system);
        ArgumentNullException.ThrowIfNull(target);
        SystemView view = system.Table.View;
        SquareMatrix.RequireFits(view.VariableCount, Limits.MaxMatrixVariables);
        if (target.CloseRows(view.Rows, view.VertexCount, options, out KernelInfo kernel) is { } cycle)
        {
            return new(view.ConflictOf(cycle));
        }

        target.StartFrom(view, kernel, isDerived: false);
        return new(target);
    }

    /// <summary>The earliest and latest value of a variable.</summary>
    public Window WindowOf(Variable variable) => RangeOf(variable - Variable.Origin);

    /// <summary>The tightest range of a difference, as in <c>RangeOf(b - a)</c>.</summary>
    public Window RangeOf(Difference difference)
    {
        int from = _view.VertexOf(difference.From);
        int to = _view.VertexOf(difference.To);
        Window range = Window.FromDistances(Length(to, from), Length(from, to));
        return difference.Offset == 0 ? range : range.Shifted(difference.Offset);
    }

    /// <inheritdoc cref="Network.Earliest"/>
    public Solution Earliest() => Extreme(latest: false);

    /// <inheritdoc cref="Network.Latest"/>
    public Solution Latest() => Extreme(latest: true);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Length(int from, int to) => Volatile.Read(ref _isPacked) ? _packed![from, to] : _lengths[from, to];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StartFrom(in SystemView view, KernelInfo kernel, bool isDerived)
    {
        // Storing a reference costs more than comparing it.
        if (!_view.IsSameAs(view))
        {
            _view = view;
        }

        Kernel = kernel;
        ForgetAdded(isDerived);
    }

    private Solution Extreme(bool latest)
    {
        long[] values = new long[_view.VertexCount];
        for (int vertex = 1; vertex < values.Length; vertex++)
        {
            values[vertex] = latest ? Length(0, vertex) : -Length(vertex, 0);
            if (values[vertex] is Ticks.NoMax or Ticks.NoMin)
            {
                using Pooled<Row> rows = ListRows(_added.AcceptedCount);
                ExtremeSolution.Find(rows.Span, values, latest, CancellationToken.None);
                break;
            }
        }

        return _view.SolutionOf(values);
    }

    /// <summary>Takes the closure of some rows, or changes nothing and gives the tags round a negative cycle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private List<int>? CloseRows(ReadOnlySpan<Row> rows, int size, in SolveOptions options, out KernelInfo kernel)
    {
        if (!new SmallSystem(rows, size, eliminates: false, sizeof(short)).TryRun(ref _lengths, options, out kernel))
        {
            return CloseReweighted(rows, size, options, out kernel);
        }

        _isPacked = false;
        return null;
    }

    [MethodImpl(MethodImplOptions.NoInlining | Compile.Hot)]
    private List<int>? CloseReweighted(ReadOnlySpan<Row> rows, int size, in SolveOptions options, out KernelInfo kernel)
    {
        using var positions = new Pooled<int>(size);
        using var solution = new Pooled<long>(size);
        using var placed = new Pooled<long>(size);
        kernel = default;
        if (DenseRows.TryClose(rows, solution.Span, options) is PackedMatrix packed)
        {
            for (int vertex = 0; vertex < size; vertex++)
            {
                positions.Span[vertex] = vertex;
            }

            solution.Span.CopyTo(placed.Span);
        }
        else
        {
            if (FindOrder(rows, solution.Span, positions.Span, options.CancellationToken) is { } cycle)
            {
                return cycle;
            }

            packed = RowArcs.Run(rows, solution.Span, positions.Span, Pass.Closure, options, placed.Span);
        }

        packed.RequireWithin<long>(Limits.MaxValue, placed.Span);
        _packed ??= new PackedClosure();
        _packed.Take(packed, solution.Span, positions.Span);
        _isPacked = true;
        kernel = packed.Kernel;
        return null;
    }

    /// <summary>
    /// Component order makes the matrix block triangular. With the origin last, its bounds fill it in only in the final
    /// round.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private static List<int>? FindOrder(
        ReadOnlySpan<Row> rows,
        Span<long> solution,
        Span<int> positions,
        CancellationToken cancellation
    )
    {
        using var search = new ExtremeSolution(rows, solution.Length, latest: false);
        for (int vertex = 0; vertex < positions.Length; vertex++)
        {
            positions[vertex] = positions.Length - 1 - search.Order.Positions[vertex];
        }

        return search.Find(solution, cancellation);
    }
}
