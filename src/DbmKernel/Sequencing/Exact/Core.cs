using DbmKernel.Sequencing.Shops;
using DbmKernel.Storage;

namespace DbmKernel.Sequencing.Exact;

/// <summary>
/// Makes an infeasible set of rows smaller, for as long as that is cheap: it tries to do without each machine, then
/// without each task, then without each row.
/// </summary>
internal sealed class Core(Shop shop, List<int> refuted, Budget budget)
{
    private const long Steps = 60_000_000;
    private const long StepsPerTry = 3_000_000;

    private readonly long _until = budget.Spent + Steps;

    /// <summary>In rising order. They are infeasible by themselves, whenever the shrinking is stopped.</summary>
    public List<int> Rows { get; private set; } = refuted;

    public void Shrink()
    {
        foreach (HashSet<int> part in Parts())
        {
            if (budget.Spent >= _until)
            {
                return;
            }

            budget.Spend(Rows.Count + part.Count);
            List<int> others = Rows.FindAll(row => !part.Contains(row));
            if (others.Count < Rows.Count)
            {
                Rows = Refute(others) ?? Rows;
            }
        }
    }

    private IEnumerable<HashSet<int>> Parts()
    {
        List<Crowd> crowds = Crowd.Among(shop, Rows);
        foreach (Crowd crowd in crowds.OrderBy(crowd => crowd.Rows.Count))
        {
            yield return [.. crowd.Rows];
        }

        foreach (List<int> rows in crowds.SelectMany(crowd => crowd.RowsOfTask))
        {
            yield return [.. rows];
        }

        foreach (int row in Rows.ToArray().Reverse())
        {
            yield return [row];
        }
    }

    private List<int>? Refute(List<int> rows)
    {
        budget.Spend(50L * (shop.VertexCount + rows.Count));
        var part = new Shop(TableOf(rows), shop.PlainSolution, budget);
        var standing = new Standing(part, new Goal(null, null));
        new OrderSearch(part, standing, Framing.AsWritten(part, objective: null), seed: 0, budget).RunUntil(
            budget.Spent + StepsPerTry
        );
        return standing.Refutation?.ConvertAll(row => rows[row]);
    }

    private ConstraintTable TableOf(List<int> rows)
    {
        var table = new ConstraintTable(shop.Table.View.WithoutRows);
        Dictionary<Machine, Machine> machines = [];
        foreach (int row in rows)
        {
            if (shop.Table.Tasks.TryGetValue(row, out (Machine Machine, int Index) place))
            {
                if (!machines.TryGetValue(place.Machine, out Machine? machine))
                {
                    machine = table.AddMachine(place.Machine.Name);
                    machines.Add(place.Machine, machine);
                }

                MachineTask task = place.Machine.Tasks[place.Index];
                table.AddTask(machine, task.Vertex, task.Offset, task.Duration);
            }
            else
            {
                table.AddAlternatives(shop.Table.AlternativesOf(row));
            }
        }

        return table;
    }
}
