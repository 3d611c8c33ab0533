using System.Runtime.CompilerServices;
using DbmKernel.Graph;
using DbmKernel.Kernels;
using DbmKernel.Kernels.Lanes;
using DbmKernel.Matrices;
using DbmKernel.Projection;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel;

/// <summary>
/// A system after Fourier-Motzkin elimination: n^3/3 steps once, and then any number of solutions in O(n^2) each.
/// It never changes, so threads may share it.
/// </summary>
public sealed class Elimination
{
    private readonly EliminatedMatrix _matrix;
    private readonly int[] _stepOf;

    private Elimination(EliminatedMatrix matrix, int[] stepOf, KernelInfo kernel)
    {
        _matrix = matrix;
        _stepOf = stepOf;
        Kernel = kernel;
    }

    /// <summary>The variables, in order of <see cref="Variable.Index"/>.</summary>
    public IReadOnlyList<Variable> Variables => _matrix.View.Variables;

    /// <summary>The kernel that ran the backward pass.</summary>
    public KernelInfo Kernel { get; }

    /// <summary>Runs the backward pass, or finds the system's conflict.</summary>
    /// <param name="system">The system.</param>
    /// <param name="order">
    /// Every variable once, in the order in which their values will be picked; by default the order added.
    /// </param>
    /// <param name="options">Threads, progress and cancellation.</param>
    /// <exception cref="ArgumentException">
    /// The order is not of that form, or the system has more than <see cref="Limits.MaxMatrixVariables"/> variables.
    /// </exception>
    /// <exception cref="OverflowException">An entry lies beyond <see cref="Limits.MaxValue"/>.</exception>
    [MethodImpl(Compile.Hot)]
    public static Outcome<Elimination> Run(
        ConstraintSystem system,
        IEnumerable<Variable>? order = null,
        SolveOptions options = default
    )
    {
        ArgumentNullException.ThrowIfNull(system);
        SystemView view = system.Table.View;
        (int[] vertexAt, int[] stepOf) = order is null ? InOrderAdded(view) : Arrange(view, order);
        if (vertexAt.Length != view.VertexCount)
        {
            throw new ArgumentException("The order must name every variable.", nameof(order));
        }

        SquareMatrix rows = default;
        Conflict? conflict = TryRunSmall(view, order is null ? [] : stepOf, options, ref rows, out KernelInfo kernel)
            ? null
            : RunBackward(view, stepOf, view.VertexCount, kept: 0, options, ref rows, out kernel);
        return conflict is null
            ? new(new Elimination(new EliminatedMatrix(view, vertexAt, rows), stepOf, kernel))
            : new(conflict);
    }

    /// <summary>
    /// Eliminates all variables but some. The result's solutions are exactly those that extend to the whole system.
    /// </summary>
    /// <param name="system">The system.</param>
    /// <param name="keep">
    /// The variables to keep. The result has new variables with the same names, in this order.
    /// </param>
    /// <param name="options">Threads, progress and cancellation.</param>
    /// <exception cref="ArgumentException">
    /// A variable is named twice, or the system has more than <see cref="Limits.MaxMatrixVariables"/> variables.
    /// </exception>
    /// <exception cref="OverflowException">
    /// A constant of the result lies beyond <see cref="Limits.MaxConstant"/>.
    /// </exception>
    public static Outcome<ConstraintSystem> Project(
        ConstraintSystem system,
        IEnumerable<Variable> keep,
        SolveOptions options = default
    )
    {
        ArgumentNullException.ThrowIfNull(system);
        ArgumentNullException.ThrowIfNull(keep);
        SystemView view = system.Table.View;
        (int[] vertexAt, int[] positions) = Arrange(view, keep);

        // The others start on a tile's edge, where the blocked pass can stop.
        int kept = LaneLayout.RoundUp(vertexAt.Length, LaneLayout.Tile);
        int size = kept;
        for (int vertex = 1; vertex < positions.Length; vertex++)
        {
            positions[vertex] = positions[vertex] > 0 ? positions[vertex] : size++;
        }

        SquareMatrix rows = default;
        try
        {
            Conflict? conflict = RunBackward(view, positions, size, kept, options, ref rows, out _);
            return conflict is null ? new(SystemOf(view, vertexAt, rows)) : new(conflict);
        }
        catch (OverflowException)
        {
            // A conflict is found however large its sums, so the system is feasible. The long path may not matter.
            return new(SystemOf(view, vertexAt, WideProjection.Of(view, vertexAt, options.CancellationToken)));
        }
    }

    /// <summary>The earliest and latest value of a variable. The first call takes O(n^2), later ones O(1).</summary>
    public Window WindowOf(Variable variable) => _matrix.WindowAt(_stepOf[_matrix.View.VertexOf(variable)]);

    /// <inheritdoc cref="Network.Earliest"/>
    public Solution Earliest() => ExtremeSolution.Of(_matrix.View, latest: false);

    /// <inheritdoc cref="Network.Latest"/>
    public Solution Latest() => ExtremeSolution.Of(_matrix.View, latest: true);

    /// <summary>Makes one solution by the given rule, in O(n^2).</summary>
    /// <exception cref="OverflowException">A value lies beyond <see cref="Limits.MaxValue"/>.</exception>
    public Solution Choose(Choice choice) => _matrix.Choose(choice);

    /// <summary>
    /// As <see cref="Choose(Choice)"/>, into the caller's span by <see cref="Variable.Index"/>. It allocates nothing
    /// once warm.
    /// </summary>
    public void Choose(Choice choice, Span<long> values) => _matrix.Choose(choice, values);

    /// <summary>Starts a solution that the caller makes one variable at a time.</summary>
    public SolutionBuilder StartSolution() => new(_matrix);

    /// <summary>
    /// Changes one value of a solution, in place. Variables before it in the order stay if they allow the new value,
    /// and otherwise move as little as each can in turn; so do those after it. A value outside its window is refused.
    /// </summary>
    /// <param name="values">A solution, by <see cref="Variable.Index"/>.</param>
    /// <param name="variable">The variable to change.</param>
    /// <param name="to">Its new value.</param>
    /// <exception cref="ArgumentException">The values are not a solution.</exception>
    public MoveResult Revise(Span<long> values, Variable variable, long to)
    {
        int step = _stepOf[_matrix.View.FreeVertexOf(variable)];
        _matrix.View.RequireSolution(values);
        if (!_matrix.WindowAt(step).Contains(to))
        {
            return MoveResult.Refused(_matrix.WindowAt(step));
        }

        _matrix.Revise(values, step, Ticks.Result(to));
        return MoveResult.Accepted;
    }

    /// <summary>
    /// Gives every solution once, lazily, in lexicographic order of the picks, with O(n^2) work at most between two.
    /// </summary>
    /// <exception cref="InvalidOperationException">A variable is unbounded, so there are infinitely many.</exception>
    public IEnumerable<Solution> AllSolutions()
    {
        foreach (Variable variable in Variables)
        {
            if (WindowOf(variable) is { Min: null } or { Max: null })
            {
                throw new InvalidOperationException(
                    $"There are infinitely many solutions: '{variable}' ranges over {WindowOf(variable)}."
                );
            }
        }

        return Enumerate();
    }

    [MethodImpl(Compile.Hot)]
    private static (int[] VertexAt, int[] StepOf) Arrange(SystemView view, IEnumerable<Variable> variables)
    {
        SquareMatrix.RequireFits(view.VariableCount, Limits.MaxMatrixVariables);
        List<int> vertexAt = [0];
        int[] stepOf = new int[view.VertexCount];
        foreach (Variable variable in variables)
        {
            int vertex = view.FreeVertexOf(variable);
            if (stepOf[vertex] != 0)
            {
                throw new ArgumentException($"'{variable}' is named twice.", nameof(variables));
            }

            stepOf[vertex] = vertexAt.Count;
            vertexAt.Add(vertex);
        }

        return ([.. vertexAt], stepOf);
    }

    private static (int[] VertexAt, int[] StepOf) InOrderAdded(SystemView view)
    {
        SquareMatrix.RequireFits(view.VariableCount, Limits.MaxMatrixVariables);
        int[] identity = ForwardPass.InOrder(view.VertexCount);
        return (identity, identity);
    }

    /// <summary>Without steps, each vertex is its own.</summary>
    [MethodImpl(Compile.Hot)]
    private static bool TryRunSmall(
        in SystemView view,
        ReadOnlySpan<int> stepOf,
        in SolveOptions options,
        ref SquareMatrix matrix,
        out KernelInfo kernel
    )
    {
        bool isRenamed = !stepOf.IsEmpty && view.VertexCount <= SmallSystem.MaxSize;
        using Pooled<Row> renamed = isRenamed ? new(view.RowCount) : default;
        for (int index = 0; isRenamed && index < view.RowCount; index++)
        {
            Row row = view.Rows[index];
            renamed.Span[index] = row with { From = stepOf[row.From], To = stepOf[row.To] };
        }

        ReadOnlySpan<Row> rows = isRenamed ? renamed.Span : view.Rows;
        var system = new SmallSystem(rows, view.VertexCount, eliminates: true, ChosenValues.LeastLaneBytes);
        return system.TryRun(ref matrix, options, out kernel);
    }

    private static Conflict? RunBackward(
        SystemView view,
        int[] positions,
        int size,
        int kept,
        in SolveOptions options,
        ref SquareMatrix rows,
        out KernelInfo kernel
    )
    {
        using var solution = new Pooled<long>(view.VertexCount);
        if (ExtremeSolution.Find(view.Rows, solution.Span, latest: false, options.CancellationToken) is { } cycle)
        {
            kernel = default;
            return view.ConflictOf(cycle);
        }

        kernel = RowArcs.Run(view.Rows, solution.Span, positions, size, Pass.Elimination(kept), options, ref rows);
        return null;
    }

    private static ConstraintSystem SystemOf(SystemView view, int[] vertexAt, SquareMatrix rows)
    {
        long Constant(int from, int to) =>
            rows[from, to] == Ticks.NoMax ? Ticks.NoMax : Ticks.Within(rows[from, to], Limits.MaxConstant);

        var system = new ConstraintSystem();
        for (int to = 1; to < vertexAt.Length; to++)
        {
            system.AddVariable(view[vertexAt[to]].Name, Ticks.OrNull(-Constant(to, 0)), Ticks.OrNull(Constant(0, to)));
            for (int from = 1; from < to; from++)
            {
                var row = new Row(from, to, -Constant(to, from), Constant(from, to));
                if (row.HasMin || row.HasMax)
                {
                    system.Table.Add(row);
                }
            }
        }

        return system;
    }

    private IEnumerable<Solution> Enumerate()
    {
        SolutionBuilder builder = StartSolution();
        while (true)
        {
            while (!builder.IsComplete)
            {
                builder.TryPick(builder.Interval.Min!.Value);
            }

            yield return builder.ToSolution();
            do
            {
                if (builder.PickedCount == 0)
                {
                    yield break;
                }
            } while (!builder.TryPick(builder.StepBack() + 1));
        }
    }
}
