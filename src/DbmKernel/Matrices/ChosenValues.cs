using System.Buffers;
using DbmKernel.Support;

namespace DbmKernel.Matrices;

/// <summary>
/// The values that a forward pass has chosen so far, in both widths that a matrix may have. Slots are written in rising
/// order.
/// </summary>
internal struct ChosenValues(long[] wide, int[] narrow)
{
    private int _narrowCount;

    public readonly long[] Wide => wide;

    public readonly int[] Narrow => narrow;

    public static ChosenValues Rent(int slots) =>
        new(ArrayPool<long>.Shared.Rent(slots), ArrayPool<int>.Shared.Rent(slots));

    public readonly bool AreNarrow(int count) => count <= _narrowCount;

    public void Set(int slot, long value)
    {
        wide[slot] = Ticks.Result(value);
        narrow[slot] = (int)value;
        if (slot <= _narrowCount)
        {
            _narrowCount = Math.Abs(value) <= SquareMatrix.NarrowLimit ? slot + 1 : slot;
        }
    }

    public readonly void Return()
    {
        ArrayPool<long>.Shared.Return(wide);
        ArrayPool<int>.Shared.Return(narrow);
    }
}
