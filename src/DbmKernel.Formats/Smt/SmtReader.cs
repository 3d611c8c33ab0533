using System.Diagnostics.CodeAnalysis;
using System.Runtime.ExceptionServices;
using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Smt;

/// <summary>Reads one check of an SMT-LIB 2 script whose atoms are all differences.</summary>
internal sealed class SmtReader
{
    private const int DeepStackBytes = 256 << 20;

    private readonly ProblemBuilder _builder;
    private readonly SmtScript _script;
    private readonly SmtClauses _clauses;
    private readonly SmtArithmetic _arithmetic;
    private readonly SmtTerms _terms;
    private readonly Dictionary<string, string> _sortAliases = [];
    private readonly bool _hasEscapes;
    private string? _numberSort;

    private SmtReader(ProblemBuilder builder, SmtScript script)
    {
        _builder = builder;
        _script = script;
        _clauses = new SmtClauses(builder);
        _arithmetic = new SmtArithmetic(builder, _clauses);
        _terms = new SmtTerms(builder.Source, _arithmetic, _clauses);
        _hasEscapes = script.OwnInfo.Exists(info => info is (SmtInfo.Escapes, { Symbol: "true" }));
    }

    public static Reading[] Open(SourceText source)
    {
        var script = new SmtScript(source);
        return
        [
            .. script.Checks.Select(check => new Reading(
                source,
                builder => Read(builder, script, check),
                check.Command.Offset
            )),
        ];
    }

    private static void Read(ProblemBuilder builder, SmtScript script, SmtCheck check)
    {
        // Terms are walked recursively, and generated files nest far deeper than a caller's stack allows.
        var reader = new SmtReader(builder, script);
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(() => failure = reader.TryRun(check), DeepStackBytes);
        thread.Start();
        thread.Join();
        failure?.Throw();
    }

    [SuppressMessage("Design", "CA1031", Justification = "The caller's thread throws it again.")]
    private ExceptionDispatchInfo? TryRun(SmtCheck check)
    {
        try
        {
            Run(check);
            return null;
        }
        catch (Exception error)
        {
            return ExceptionDispatchInfo.Capture(error);
        }
    }

    private void Run(SmtCheck check)
    {
        // The user's variables come first, so that no helper takes a name or a place from them.
        foreach (SExpression command in check.InForce)
        {
            Declare(command);
        }

        IEnumerable<SExpression> stated = check
            .InForce.Where(command => command.Head is "assert" or "minimize" or "maximize")
            .Select(command => command.Items![1])
            .Concat(check.Assumptions);
        if (_script.HasNamedTerms)
        {
            stated.Concat(check.Retracted).ToList().ForEach(term => _terms.DeclareNamed(term, []));
        }

        if (_script.HasDistinct)
        {
            _clauses.RequireFewEnoughPairs(
                stated
                    .Concat(check.InForce.Where(command => command.Head is "define-fun" or "define-const"))
                    .SelectMany(SmtSurvey.ListsIn)
            );
        }

        _builder.HasEndMark = true;
        _builder.IsOverReals = _numberSort is null ? _script.HasRealLogic : _numberSort == "Real";
        foreach ((string key, SExpression value) in _script.OwnInfo)
        {
            ReadOwnInfo(key, value);
        }

        IEnumerable<SExpression> assertions = check
            .InForce.Where(command => command.Head == "assert")
            .Select(command => command.Items![1]);
        foreach (SExpression term in assertions.Concat(check.Assumptions))
        {
            _clauses.Assert(_terms.FormulaOf(term), SmtTerms.NameOf(term)?.Symbol);
        }

        new SmtObjectives(_builder, _terms, _arithmetic).Read(
            [.. check.InForce.Where(command => command.Head is "minimize" or "maximize")],
            _script.ObjectiveOrder
        );
        if (ReferenceEquals(check, _script.Checks[^1]) && _script.Unchecked is SExpression late)
        {
            _builder.Document.Warn(
                late.Offset,
                $"no (check-sat) follows this {late.Label}, so it is left out: is the file cut off?"
            );
        }
    }

    private void Declare(SExpression command)
    {
        switch (command.Head, command.Items)
        {
            case ("declare-const", [_, _, _]) or ("declare-fun", [_, _, { Items: [] }, _]):
                DeclareVariable(command.Items[1], command.Items[^1]);
                break;
            case ("define-const", [_, var name, var sort, var body]):
                Define(name, [], sort, body);
                break;
            case ("define-fun", [_, var name, { Items: { } parameters }, var sort, var body]):
                Define(name, parameters, sort, body);
                break;
            case ("define-sort", [_, { Symbol: string name }, { Items: [] }, var sort]):
                _sortAliases[name] = SortOf(sort);
                break;
            case (not ("assert" or "minimize" or "maximize"), _):
                throw Error(command, $"{command.Label} with arguments is not supported");
        }
    }

    private void DeclareVariable(SExpression name, SExpression written)
    {
        string sort = SortOf(written);
        bool isBoolean = sort == "Bool";
        if (!isBoolean)
        {
            _numberSort ??= sort;
            if (_numberSort != sort)
            {
                throw Error(
                    written,
                    $"expected {_numberSort}, but found {written.Label}: Int and Real cannot be mixed"
                );
            }
        }

        string shown = _hasEscapes ? Uri.UnescapeDataString(name.Symbol!) : name.Symbol!;
        if (_builder.HasVariable(shown))
        {
            throw Error(name, $"expected a new name, but found {name.Label}");
        }

        int vertex = _builder.AddVariable(shown, null, null, name.Offset).Vertex;
        _terms.Declare(name, new SmtSymbol(name.Offset) { Vertex = vertex, IsBoolean = isBoolean });
        if (isBoolean)
        {
            _builder.Document.Roles[vertex] = VariableRole.Boolean;
        }
    }

    private void Define(SExpression name, SExpression[] parameters, SExpression sort, SExpression body)
    {
        var function = new SmtSymbol(body.Offset + body.Place.Length)
        {
            Parameters = Array.ConvertAll(parameters, ParameterOf),
            IsBoolean = SortOf(sort) == "Bool",
            Body = body,
        };

        _terms.Declare(name, function);
        if (_script.HasNamedTerms)
        {
            _terms.DeclareNamed(body, [.. function.Parameters.Select(parameter => parameter.Name)]);
        }
    }

    private (string Name, bool IsBoolean) ParameterOf(SExpression parameter)
    {
        if (parameter.Items is not [{ Symbol: string name }, var sort])
        {
            throw Error(parameter, "expected a parameter: (name sort)");
        }

        return (name, SortOf(sort) == "Bool");
    }

    private string SortOf(SExpression sort) =>
        sort.Symbol switch
        {
            "Int" or "Real" or "Bool" => sort.Symbol,
            string alias when _sortAliases.TryGetValue(alias, out string? meant) => meant,
            _ => throw Error(sort, $"the sort {sort.Label} is not supported: expected Int, Real or Bool"),
        };

    private void ReadOwnInfo(string key, SExpression value)
    {
        switch (key)
        {
            case SmtInfo.Step when _builder.IsOverReals:
                throw Error(value, $"{key} applies to Int only");
            case SmtInfo.Step:
                _builder.TickWorth = _builder.Ruler.CheckedStep(LiteralOf(value), value.Offset);
                break;
            case SmtInfo.Zero:
                _builder.Ruler.Styles.Note(LiteralOf(value), value.Offset);
                break;
            case SmtInfo.Objective:
                _builder.Document.Objective = NumberNamed(value);
                break;
            case SmtInfo.Helper:
                _builder.Document.Roles[NumberNamed(value)] = VariableRole.Helper;
                break;
        }
    }

    private Literal LiteralOf(SExpression value) => Literals.ReadAll(value.Atom, _builder.Source, value.Offset);

    private int NumberNamed(SExpression name)
    {
        if (_terms.Find(name.Atom ?? "") is not { Vertex: not 0, IsBoolean: false } variable)
        {
            throw Error(name, $"{name.Label} is not declared");
        }

        return variable.Vertex;
    }

    private ProblemFormatException Error(SExpression where, string reason) =>
        _builder.Source.Error(where.Offset, reason);
}
