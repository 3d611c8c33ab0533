using System.Runtime.CompilerServices;
using DbmKernel.Matrices;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Projection;

/// <summary>What the backward pass leaves: for each step, its arcs to and from the earlier steps.</summary>
internal sealed class EliminatedMatrix(SystemView view, int[] vertexAt, SquareMatrix rows) : ForwardPass(view, vertexAt)
{
    private StrongBox<SquareMatrix>? _columns;

    // Laid out as rows too, so that both of the forward pass's reads are contiguous. The box lets threads race to it.
    private ref readonly SquareMatrix Columns => ref (_columns ??= new(rows.Transposed())).Value;

    private Window[] Windows => field ??= FindWindows();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Window IntervalAt(int step, in ChosenValues values) =>
        Window.FromDistances(values.MinAlongRow(rows, step, step, -1), values.MinAlongRow(Columns, step, step, 1));

    public Window WindowAt(int step) => Windows[step];

    /// <summary>
    /// Forces one step's value, which must lie in its window, and keeps every other value as near as it can be.
    /// </summary>
    public void Revise(Span<long> values, int forcedStep, long value)
    {
        Window[] limits = LimitsWhenForced(forcedStep, value);
        var chosen = ChosenValues.Rent(Slots);
        chosen.Set(0, 0);
        for (int step = 1; step < Steps; step++)
        {
            // The two ranges overlap, so clamping to one and then the other lands in both.
            long wanted = values[VariableAt(step).Index];
            long limited = step <= forcedStep ? limits[step].Clamp(wanted) : wanted;
            chosen.Set(step, IntervalAt(step, chosen).Clamp(limited));
        }

        CopyOut(chosen, values);
        chosen.Return();
    }

    private static long Extend(long distance, long length) =>
        distance == Ticks.NoMax || length == Ticks.NoMax ? Ticks.NoMax : distance + length;

    private static long Checked(long distance) => distance == Ticks.NoMax ? distance : Ticks.Result(distance);

    /// <summary>
    /// The backward pass again, for the new bound alone: only the origin's row and column can change.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Window[] LimitsWhenForced(int forcedStep, long value)
    {
        long[] back = new long[forcedStep + 1];
        long[] forth = new long[forcedStep + 1];
        Array.Fill(back, Ticks.NoMax);
        Array.Fill(forth, Ticks.NoMax);
        back[forcedStep] = -value;
        forth[forcedStep] = value;
        SquareMatrix columns = Columns;
        for (int step = forcedStep; step > 1; step--)
        {
            long toOrigin = Checked(back[step]);
            long fromOrigin = Checked(forth[step]);
            for (int earlier = 1; earlier < step; earlier++)
            {
                back[earlier] = Math.Min(back[earlier], Extend(toOrigin, columns[step, earlier]));
                forth[earlier] = Math.Min(forth[earlier], Extend(fromOrigin, rows[step, earlier]));
            }
        }

        return [.. back.Zip(forth, Window.FromDistances)];
    }

    /// <summary>
    /// After elimination, a shortest path from the origin only climbs and one to the origin only descends.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Window[] FindWindows()
    {
        long[] back = new long[Steps];
        long[] forth = new long[Steps];
        SquareMatrix columns = Columns;
        for (int step = 1; step < Steps; step++)
        {
            long toOrigin = Ticks.NoMax;
            long fromOrigin = Ticks.NoMax;
            for (int earlier = 0; earlier < step; earlier++)
            {
                toOrigin = Math.Min(toOrigin, Extend(back[earlier], rows[step, earlier]));
                fromOrigin = Math.Min(fromOrigin, Extend(forth[earlier], columns[step, earlier]));
            }

            back[step] = Checked(toOrigin);
            forth[step] = Checked(fromOrigin);
        }

        return [.. back.Zip(forth, Window.FromDistances)];
    }
}
