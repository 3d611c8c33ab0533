namespace DbmKernel.Execution;

/// <summary>
/// The waits of each enabled node that has many, longest first, so that the end of a duration does not go over them
/// all.
/// </summary>
internal sealed class PendingWaits(DispatchForm form)
{
    public const int Many = 8;

    /// <summary>By node: until when each wait lasts, in rising order, and the end that lifts it.</summary>
    private readonly long[]?[] _until = Array.ConvertAll(form.WaitsOf, waits =>
        waits.Length < Many ? null : new long[waits.Length]
    );
    private readonly int[]?[] _ends = Array.ConvertAll(form.WaitsOf, waits =>
        waits.Length < Many ? null : new int[waits.Length]
    );
    private readonly int[] _counts = new int[form.NodeCount];

    public void Set(int node, int index, long until, int end)
    {
        _until[node]![index] = until;
        _ends[node]![index] = end;
    }

    /// <summary>Call it once every wait of the node is set.</summary>
    public void Sort(int node)
    {
        _until[node].AsSpan().Sort(_ends[node].AsSpan());
        _counts[node] = _until[node]!.Length;
    }

    /// <param name="node">The node.</param>
    /// <param name="times">By vertex.</param>
    public long Longest(int node, ReadOnlySpan<long> times)
    {
        ref int count = ref _counts[node];
        while (count > 0 && times[_ends[node]![count - 1]] != Propagation.NotYet)
        {
            count--;
        }

        return count > 0 ? _until[node]![count - 1] : Propagation.NotYet;
    }
}
