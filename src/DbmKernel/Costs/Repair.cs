using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel;

/// <summary>The least loosening that makes a system feasible.</summary>
public sealed class Repair
{
    internal Repair(
        SystemView view,
        Solution solution,
        IReadOnlyList<(ConstraintId Id, long By)> loosened,
        Int128 total
    )
    {
        var table = new ConstraintTable(view);
        foreach ((ConstraintId id, _) in loosened)
        {
            Row row = view.Rows[id.Row];
            long difference = solution[view[row.To]] - solution[view[row.From]];
            long reached = Ticks.Within(difference, Limits.MaxConstant);
            table.Set(id.Row, row with { Min = Math.Min(row.Min, reached), Max = Math.Max(row.Max, reached) });
        }

        System = new ConstraintSystem(table);
        Solution = solution;
        Loosened = loosened;
        Total = total;
    }

    /// <summary>Each constraint that gives, and by how many ticks, in the order added.</summary>
    public IReadOnlyList<(ConstraintId Id, long By)> Loosened { get; }

    /// <summary>The sum of those ticks, each times its price.</summary>
    public Int128 Total { get; }

    /// <summary>The system with those constraints loosened, under the same handles.</summary>
    public ConstraintSystem System { get; }

    /// <summary>A solution of that system.</summary>
    public Solution Solution { get; }
}
