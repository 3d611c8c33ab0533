using System.Runtime.CompilerServices;
using DbmKernel.Matrices;
using DbmKernel.Storage;

namespace DbmKernel.Octagons;

/// <summary>The forward pass on a tight closure, every projection of which is exact over the integers.</summary>
internal sealed class OctagonPass(SystemView view, SquareMatrix matrix) : ForwardPass(view, InOrder(view.VertexCount))
{
    private SquareMatrix _matrix = matrix;

    public ref SquareMatrix Matrix => ref _matrix;

    public override int Slots => Matrix.Size;

    // The row of +x bounds it from below and the row of -x from above, so both reads are contiguous.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Window IntervalAt(int step, in ChosenValues values)
    {
        int plus = SlotOf(step);
        int minus = plus + 1;
        return Window.FromDistances(
            Math.Min(TightClosure.Half(Matrix[plus, minus]), values.MinAlongRow(Matrix, plus, plus, -1)),
            Math.Min(TightClosure.Half(Matrix[minus, plus]), values.MinAlongRow(Matrix, minus, plus, -1))
        );
    }

    public override void Record(int step, long value, ref ChosenValues values)
    {
        if (step > 0)
        {
            values.Set(SlotOf(step), value);
            values.Set(SlotOf(step) + 1, -value);
        }
    }

    protected override int SlotOf(int step) => DoubledGraph.VertexOf(step);
}
