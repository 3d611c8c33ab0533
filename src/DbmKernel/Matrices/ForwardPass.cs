using System.Runtime.CompilerServices;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Matrices;

/// <summary>
/// Chooses the variables one by one, each within the interval that the earlier ones leave it. No choice is ever a dead
/// end.
/// </summary>
/// <param name="view">The variables.</param>
/// <param name="vertexAt">The vertex chosen at each step. Step 0 is the origin.</param>
internal abstract class ForwardPass(SystemView view, int[] vertexAt)
{
    public SystemView View => view;

    public int Steps => vertexAt.Length;

    public virtual int Slots => Steps;

    /// <summary>The order in which the variables were added.</summary>
    [MethodImpl(Compile.Hot)]
    public static int[] InOrder(int steps)
    {
        int[] vertices = new int[steps];
        for (int step = 0; step < vertices.Length; step++)
        {
            vertices[step] = step;
        }

        return vertices;
    }

    public Variable VariableAt(int step) => view[vertexAt[step]];

    public abstract Window IntervalAt(int step, in ChosenValues values);

    public virtual void Record(int step, long value, ref ChosenValues values) => values.Set(step, value);

    public Solution Choose(Choice choice)
    {
        long[] values = new long[Steps];
        Choose(choice, values.AsSpan(1));
        return view.SolutionOf(values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Choose(Choice choice, Span<long> values)
    {
        ArgumentNullException.ThrowIfNull(choice);
        view.RequireOneValueEach(values);
        if (choice.Preferred is long[] preferred)
        {
            view.RequireOneValueEach(preferred);
        }
        var chosen = ChosenValues.Rent(Slots);
        Record(0, 0, ref chosen);
        for (int step = 1; step < Steps; step++)
        {
            long value = choice.Pick(VariableAt(step), IntervalAt(step, chosen));
            Record(step, value, ref chosen);
        }

        CopyOut(chosen, values);
        chosen.Return();
    }

    public void CopyOut(in ChosenValues chosen, Span<long> values)
    {
        for (int step = 1; step < Steps; step++)
        {
            values[vertexAt[step] - 1] = chosen.Wide[SlotOf(step)];
        }
    }

    /// <summary>Where a step's value stands among the chosen values.</summary>
    protected virtual int SlotOf(int step) => step;
}
