using System.Runtime.CompilerServices;
using DbmKernel.Model;
using DbmKernel.Storage;

namespace DbmKernel.Live;

/// <summary>A trail for each kind of slot in a network.</summary>
internal sealed class Trails
{
    private Trail<long> _values = new();
    private Trail<Row> _rows = new();
    private Trail<Note> _notes = new();
    private Trail<Variable> _variables = new();

    public ref Trail<long> Values => ref _values;

    public ref Trail<Row> Rows => ref _rows;

    public ref Trail<Note> Notes => ref _notes;

    public ref Trail<Variable> Variables => ref _variables;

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
