using DbmKernel.Support;

namespace DbmKernel.Matrices;

/// <summary>
/// The backward pass in 128 bits, for a feasible matrix whose solutions are too far apart to reweight by. Its own
/// entries may still all fit, since they leave out the paths through earlier vertices.
/// </summary>
internal static class WideElimination
{
    /// <exception cref="OverflowException">An entry does not fit; nothing has changed.</exception>
    public static void Run(Span<long> matrix, int size, in SolveOptions options)
    {
        Int128 infinity = Int128.MaxValue;
        var wide = new Int128[matrix.Length];
        for (int index = 0; index < wide.Length; index++)
        {
            wide[index] = matrix[index] == Ticks.NoMax ? infinity : matrix[index];
        }

        for (int pivot = size - 1; pivot >= 0; pivot--)
        {
            options.Report(1 - Math.Pow((double)pivot / size, 3));
            wide[(pivot * size) + pivot] = 0;
            for (int row = 0; row < pivot; row++)
            {
                Relax(wide.AsSpan(row * size, pivot), wide[(row * size) + pivot], wide.AsSpan(pivot * size, pivot));
            }
        }

        Array.ConvertAll(wide, entry => entry == infinity ? Ticks.NoMax : Ticks.Result(entry)).CopyTo(matrix);
    }

    private static void Relax(Span<Int128> row, Int128 toPivot, ReadOnlySpan<Int128> pivotRow)
    {
        for (int column = 0; column < row.Length; column++)
        {
            if (toPivot != Int128.MaxValue && pivotRow[column] != Int128.MaxValue)
            {
                row[column] = Int128.Min(row[column], toPivot + pivotRow[column]);
            }
        }
    }
}
