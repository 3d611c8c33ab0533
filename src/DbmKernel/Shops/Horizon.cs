using DbmKernel.Costs;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Shops;

/// <summary>
/// How far from 0 a search need look. Under any order, the earliest solution and some cheapest one tie each variable to
/// a constant by a path of constraints with no slack, and such a path enters each vertex once.
/// </summary>
internal static class Horizon
{
    /// <exception cref="OverflowException">It lies beyond the range in which the search is exact.</exception>
    public static long Of(Shop shop, Goal goal)
    {
        ConstraintTable table = shop.Table;
        long[] longest = new long[table.VertexCount];
        void Note(int vertex, long length) =>
            longest[vertex] = Math.Max(longest[vertex], Ticks.OrNull(length) is long known ? Math.Abs(known) : 0);
        void NoteRow(Row row)
        {
            // A bound counts once, at the origin.
            foreach (int vertex in row.From == 0 || row.To == 0 ? [0] : (ReadOnlySpan<int>)[row.From, row.To])
            {
                Note(vertex, row.Min);
                Note(vertex, row.Max);
            }
        }

        Array.ForEach([.. table.View.Rows], NoteRow);
        table.Clauses.ForEach(clause => Array.ForEach(clause.Alternatives, NoteRow));
        foreach (Preference preference in goal.Costs is null ? [] : goal.Costs.Preferences.Span)
        {
            NoteRow(table.View.ToRow(preference.Constraint));
        }

        // A path of tight handovers, followed forwards or back, gains on each usage at most once.
        Int128 handovers = 0;
        foreach (ResourceTable resource in table.Resources)
        {
            Array.ForEach([.. resource.Capacity.Steps], step => Note(0, step.From));
            foreach (Usage task in resource.Tasks)
            {
                handovers += (Int128)task.Offset + task.Duration + (resource.Setups?.Longest ?? 0);
            }
        }

        return Ticks.Within(longest.Aggregate(handovers, (sum, length) => sum + length), 2 * Limits.MaxConstant);
    }
}
