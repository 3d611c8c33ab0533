using DbmKernel.Matrices;
using DbmKernel.Projection;

namespace DbmKernel;

/// <summary>
/// A solution in the making. Ask for the next variable's interval, pick, go on, or step back: every pick in the
/// interval can be completed.
/// </summary>
public sealed class SolutionBuilder
{
    private readonly EliminatedMatrix _matrix;
    private readonly Window[] _intervals;
    private ChosenValues _chosen;

    internal SolutionBuilder(EliminatedMatrix matrix)
    {
        _matrix = matrix;
        _intervals = new Window[matrix.Steps];
        _chosen = new ChosenValues(new long[matrix.Slots], new int[matrix.Slots]);
        Record(0, 0);
    }

    /// <summary>How many variables have their value.</summary>
    public int PickedCount { get; private set; }

    /// <summary>Tells whether every variable has its value.</summary>
    public bool IsComplete => PickedCount == _matrix.Steps - 1;

    /// <summary>The variable to pick now.</summary>
    /// <exception cref="InvalidOperationException">The solution is complete.</exception>
    public Variable Next => _matrix.VariableAt(NextStep);

    /// <summary>The values that <see cref="Next"/> may take, given the picks so far.</summary>
    /// <exception cref="InvalidOperationException">The solution is complete.</exception>
    public Window Interval => _intervals[NextStep];

    private int NextStep
    {
        get
        {
            if (IsComplete)
            {
                throw new InvalidOperationException("Every variable has been picked.");
            }

            return PickedCount + 1;
        }
    }

    /// <summary>
    /// Gives <see cref="Next"/> a value, in O(n). A value outside <see cref="Interval"/> is refused and changes
    /// nothing.
    /// </summary>
    /// <exception cref="InvalidOperationException">The solution is complete.</exception>
    public bool TryPick(long value)
    {
        bool fits = Interval.Contains(value);
        if (fits)
        {
            Record(NextStep, value);
        }

        return fits;
    }

    /// <summary>Takes back the last pick, and gives the value that it had.</summary>
    /// <exception cref="InvalidOperationException">Nothing has been picked.</exception>
    public long StepBack()
    {
        if (PickedCount <= 0)
        {
            throw new InvalidOperationException("Nothing has been picked.");
        }

        return _chosen.Wide[PickedCount--];
    }

    /// <summary>The finished solution.</summary>
    /// <exception cref="InvalidOperationException">The solution is not complete.</exception>
    public Solution ToSolution()
    {
        if (!IsComplete)
        {
            throw new InvalidOperationException($"'{Next}' has not been picked.");
        }

        long[] values = new long[_matrix.Steps];
        _matrix.CopyOut(_chosen, values.AsSpan(1));
        return _matrix.View.SolutionOf(values);
    }

    private void Record(int step, long value)
    {
        _chosen.Set(step, value);
        PickedCount = step;
        if (!IsComplete)
        {
            _intervals[step + 1] = _matrix.IntervalAt(step + 1, _chosen);
        }
    }
}
