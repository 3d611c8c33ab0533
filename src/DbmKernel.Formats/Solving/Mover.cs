using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Saved;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Formats.Solving;

/// <summary>A move that was made, with every bound widened so far, or one that was refused.</summary>
internal sealed record Moved(long Target, MoveResult Result, long[] Before, Answer? After, WidenedBounds[] Widened);

/// <summary>Forces one variable of a file to a new value, starting from an extreme solution or a saved one.</summary>
internal sealed class Mover
{
    private readonly Problem _problem;
    private readonly Network _network;
    private readonly long[] _before;
    private readonly List<WidenedBounds> _inherited;

    /// <summary>The vertices that stand for truth values. No strategy may move them, or be held back by them.</summary>
    private readonly bool[] _isTruth;

    private Mover(
        Problem problem,
        ConstraintSystem system,
        Network? solved,
        long[] values,
        List<WidenedBounds> inherited
    )
    {
        _problem = problem;
        _before = values;
        _inherited = inherited;
        _isTruth = TruthsOf(problem.Document);
        _network = _isTruth.Contains(true)
            ? Network.FromSolution(WithoutTruths(system), values)
            : solved ?? Network.FromSolution(system, values);
    }

    /// <summary>Starts from the earliest or the latest solution, or gives null if there is none.</summary>
    public static Mover? FromExtreme(Engines engines, bool isLatest)
    {
        if (engines.Order() is not ConstraintSystem system || engines.Solve(system) is not Network network)
        {
            return null;
        }

        long[] values = [.. isLatest ? network.Latest().Values : network.Values];
        return new Mover(engines.Problem, system, isLatest ? null : network, values, []);
    }

    public static Mover FromSaved(Problem problem, SourceText json)
    {
        var saved = SavedSolution.Read(json, problem.Document);
        var restoration = new Restoration(problem.Document, saved);
        long[] values = restoration.Values ?? throw new UsageException($"the values in {json.Name} are not a solution");
        ConstraintSystem system = restoration.ToSystem();
        if (system.Violations(values) is [ConstraintId violated, ..])
        {
            SourceLine line = problem.SourceOf(violated);
            throw new UsageException(
                $"the values in {json.Name} are not a solution: they violate line {line.Number}, {line.Text}"
            );
        }

        return new Mover(problem, system, null, values, saved.Widened);
    }

    public Moved Move(MoveTarget target, MoveStrategy strategy, bool widen)
    {
        long value = target.IsRelative
            ? Ticks.Result((Int128)_before[target.Variable.Index] + target.Ticks)
            : target.Ticks;
        MoveResult result = _network.Move(target.Variable, value, strategy, widen);
        if (!result.IsAccepted)
        {
            return new Moved(value, result, _before, null, []);
        }

        // Earlier widenings are passed on, so that the saved result can be moved from in its turn.
        IEnumerable<WidenedBounds> newestFirst = _network.LastWidened.ToArray().Concat(_inherited);
        WidenedBounds[] widened =
        [
            .. newestFirst.DistinctBy(entry => entry.Variable).OrderBy(entry => entry.Variable.Index),
        ];
        if (widened.Any(entry => _problem.Document.RoleOf(entry.Variable.Vertex) != VariableRole.Number))
        {
            throw new UsageException(
                "this move would have to widen a bound on the value of an 'ite', and only a variable's "
                    + "bounds can be widened"
            );
        }

        long[] after = [.. _before.Select((before, index) => _isTruth[index + 1] ? before : _network.Values[index])];
        Answer answer = Answer.Of(Method.Network, _network, _problem.View) with { Values = after };
        return new Moved(value, result, _before, answer, widened);
    }

    private static bool[] TruthsOf(Document document)
    {
        bool[] isSwitch = document.Roles.Count == 0 ? [] : Switches.Find(document.Table);
        bool[] isTruth = new bool[document.View.VertexCount];
        foreach ((int vertex, VariableRole role) in document.Roles)
        {
            isTruth[vertex] = role == VariableRole.Boolean || isSwitch[vertex];
        }

        return isTruth;
    }

    private ConstraintSystem WithoutTruths(ConstraintSystem system)
    {
        SystemView view = system.Table.View;
        var table = new ConstraintTable(view);
        for (int index = 0; index < table.RowCount; index++)
        {
            Row row = view.Rows[index];
            if (_isTruth[row.To])
            {
                table.Set(index, row with { Min = Ticks.NoMin, Max = Ticks.NoMax });
            }
        }

        return new ConstraintSystem(table);
    }
}
