using System.Runtime.CompilerServices;
using DbmKernel.Support;

namespace DbmKernel.Execution;

/// <summary>
/// The paths that searches have taken, each as an arc and the rest of the path. A derived arc's tag is the complement
/// of its path, so paths nest, and one written out in full could be exponentially long.
/// </summary>
internal sealed class Derivations
{
    public const int Nothing = -1;

    private (int Tag, int Then)[] _paths = [];
    private int _count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Extend(int tag, int rest)
    {
        Growth.Ensure(ref _paths, _count + 1);
        _paths[_count] = (tag, rest);
        return _count++;
    }

    /// <summary>The tags of all given arcs that some paths rest on. Each path is opened once.</summary>
    public List<int> TagsOf(IEnumerable<int> paths)
    {
        List<int> tags = [];
        HashSet<int> opened = [Nothing];
        Stack<int> waiting = new(paths);
        while (waiting.TryPop(out int path))
        {
            if (!opened.Add(path))
            {
                continue;
            }

            (int tag, int rest) = _paths[path];
            waiting.Push(rest);
            if (tag < 0)
            {
                waiting.Push(~tag);
            }
            else
            {
                tags.Add(tag);
            }
        }

        return tags;
    }
}
