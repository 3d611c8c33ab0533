using System.Runtime.CompilerServices;
using DbmKernel.Model;
using DbmKernel.Storage;

namespace DbmKernel.Live;

/// <summary>A trail for each kind of slot in a network.</summary>
internal sealed class Trails
{
    public Trail<long> Values { get; } = new();

    public Trail<Row> Rows { get; } = new();

    public Trail<Note> Notes { get; } = new();

    public Trail<Variable> Variables { get; } = new();

    public int Length => Values.Length + Rows.Length + Notes.Length + Variables.Length;

    public Mark Here => new(Values.Length, Rows.Length, Notes.Length, Variables.Length);

    /// <inheritdoc cref="Trail{T}.MergeDown"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MergeDown(in Mark start, int depth)
    {
        Values.MergeDown(start.Values, depth);
        Rows.MergeDown(start.Rows, depth);
        Notes.MergeDown(start.Notes, depth);
        Variables.MergeDown(start.Variables, depth);
    }

    internal readonly record struct Mark(int Values, int Rows, int Notes, int Variables);
}
