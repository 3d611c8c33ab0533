using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DbmKernel.Storage;

namespace DbmKernel.Live;

/// <summary>What the latest call did to a network: who moved, which bounds widened, or why it was refused.</summary>
/// <remarks>Each call that changes a network starts by naming its kind here, which decides what is forgotten.</remarks>
internal sealed class LastChange
{
    private List<Variable>? _moved;
    private List<WidenedBounds>? _widened;

    public List<int> MovedVertices { get; } = [];

    public RejectedWalk Rejection { get; } = new();

    public ReadOnlySpan<WidenedBounds> Widened => CollectionsMarshal.AsSpan(_widened);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void BeginEdit()
    {
        BeginUndo();
        Rejection.Clear();
    }

    /// <summary>A move ends the refusal of another, but says nothing about an edit.</summary>
    public void BeginMove()
    {
        BeginUndo();
        Rejection.ClearRefusal();
    }

    /// <summary>A conflict outlasts a rollback, since the rollback is often the answer to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void BeginUndo()
    {
        MovedVertices.Clear();
        _moved?.Clear();
        _widened?.Clear();
    }

    public void AddWidened(in WidenedBounds bounds) => (_widened ??= []).Add(bounds);

    public ReadOnlySpan<Variable> Moved(SystemView view)
    {
        _moved ??= [];
        while (_moved.Count < MovedVertices.Count)
        {
            _moved.Add(view[MovedVertices[_moved.Count]]);
        }

        return CollectionsMarshal.AsSpan(_moved);
    }

    public void ForgetRepeatedMoves()
    {
        MovedVertices.Sort();
        int kept = 0;
        foreach (int vertex in CollectionsMarshal.AsSpan(MovedVertices))
        {
            if (kept == 0 || MovedVertices[kept - 1] != vertex)
            {
                MovedVertices[kept++] = vertex;
            }
        }

        CollectionsMarshal.SetCount(MovedVertices, kept);
    }
}
