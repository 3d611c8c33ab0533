using System.Runtime.ExceptionServices;
using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;

namespace DbmKernel.Formats.Smt;

/// <summary>Reads the commands of an SMT-LIB 2 script in QF_IDL or QF_RDL.</summary>
internal sealed class SmtReader(ProblemBuilder builder)
{
    public const string StepKey = ":dbm-step";
    public const string ZeroKey = ":dbm-zero";
    public const string ObjectiveKey = ":dbm-minimize";

    private const int ShallowNesting = 150;
    private const int DeepStackBytes = 256 << 20;

    private readonly SmtTerms _terms = new(builder);
    private readonly SmtClauses _clauses = new(builder);
    private string? _sort;
    private SExpression? _objective;

    public static void Read(ProblemBuilder builder)
    {
        List<SExpression> commands = SExpression.ParseAll(builder.Source, out int deepest);
        var reader = new SmtReader(builder);
        if (deepest <= ShallowNesting && !builder.Source.Text.Contains("let", StringComparison.Ordinal))
        {
            reader.Run(commands);
            return;
        }

        // Terms are walked recursively, and generated files nest far deeper than a caller's stack allows.
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(() => failure = reader.TryRun(commands), DeepStackBytes);
        thread.Start();
        thread.Join();
        failure?.Throw();
    }

    private ExceptionDispatchInfo? TryRun(List<SExpression> commands)
    {
        try
        {
            Run(commands);
            return null;
        }
        catch (Exception error) when (error is ProblemFormatException or OutOfMemoryException)
        {
            return ExceptionDispatchInfo.Capture(error);
        }
    }

    private void Run(List<SExpression> commands)
    {
        foreach (SExpression command in commands.TakeWhile(command => command.Items is not [{ Atom: "exit" }]))
        {
            Run(command);
        }

        if (!builder.HasEndMark)
        {
            throw builder.Source.Error(builder.Source.Text.Length, "expected (check-sat): is the file empty or cut off?");
        }

        if (builder.TickWorth is not null && builder.IsOverReals)
        {
            throw builder.Source.Error(0, $"{StepKey} applies to Int only");
        }

        if (_objective is { Atom: string name } objective)
        {
            if (!builder.VertexOfName.TryGetValue(name, out int vertex))
            {
                throw Error(objective, $"{objective.Label} is not declared");
            }

            builder.Objective = vertex;
        }
    }

    private void Run(SExpression command)
    {
        switch (command.Items)
        {
            case [{ Atom: "assert" or "declare-fun" or "declare-const" or "check-sat" }, ..] when builder.HasEndMark:
                throw Error(command, $"{command.Label} after (check-sat) is not supported: a file holds one problem");
            case [{ Atom: "assert" }, var term]:
                _clauses.Assert(_terms.FormulaOf(term));
                break;
            case [{ Atom: "declare-fun" }, { Atom: not null }, { Items: [] }, _] or [{ Atom: "declare-const" }, { Atom: not null }, _]:
                Declare(command.Items[1], command.Items[^1]);
                break;
            case [{ Atom: "declare-fun" }, _, { Items: [_, ..] }, _]:
                throw Error(command, "'declare-fun' with arguments is not supported");
            case [{ Atom: "set-logic" }, var logic]:
                UseSort(logic.Atom switch { "QF_IDL" => "Int", "QF_RDL" => "Real", _ => throw Error(logic, $"the logic {logic.Label} is not supported: expected QF_IDL or QF_RDL") }, logic);
                break;
            case [{ Atom: "set-info" }, { Atom: StepKey or ZeroKey or ObjectiveKey } key, { Atom: string text } value]:
                ReadOwnInfo(key.Atom, text, value);
                break;
            case [{ Atom: "check-sat" }]:
                builder.HasEndMark = true;
                break;
            case [{ Atom: "set-info" or "set-option" or "get-info" or "get-model" or "get-value" or "get-unsat-core" or "echo" }, ..]:
                break;
            default:
                throw Error(command, command.Items is null ? $"expected a command in parentheses, but found {command.Label}" : $"the command {command.Label} is not supported in this form");
        }
    }

    private void ReadOwnInfo(string key, string text, SExpression value)
    {
        if (key == ObjectiveKey)
        {
            _objective = value;
            return;
        }

        Literal literal = Literal.ReadAll(text, builder.Source, value.Offset);
        builder.TickWorth = key == StepKey ? builder.CheckedStep(literal.Value, value.Offset) : builder.TickWorth;
        if (key == ZeroKey)
        {
            builder.NoteStyle(literal, value.Offset);
        }
    }

    private void Declare(SExpression name, SExpression sort)
    {
        UseSort(sort.Atom is "Int" or "Real" ? sort.Atom : throw Error(sort, $"the sort {sort.Label} is not supported: expected Int or Real"), sort);
        if (name.Atom is "" || builder.VertexOfName.ContainsKey(name.Atom!) || (!name.IsQuoted && Literal.StartsAt(name.Atom)))
        {
            throw Error(name, $"expected a new name, but found {name.Label}");
        }

        builder.AddVariable(name.Atom!, null, null, name.Offset);
    }

    private void UseSort(string sort, SExpression where)
    {
        if (_sort is not null && _sort != sort)
        {
            throw Error(where, $"expected {_sort}, but found {where.Label}: Int and Real cannot be mixed");
        }

        _sort = sort;
        builder.IsOverReals = sort == "Real";
    }

    private ProblemFormatException Error(SExpression where, string reason) => builder.Source.Error(where.Offset, reason);
}
