using System.Globalization;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Smt;

/// <summary>
/// One <c>check-sat</c>: the declarations, definitions, assertions and objective that are in force at it.
/// </summary>
internal sealed record SmtCheck(SExpression Command, SExpression[] InForce, SExpression[] Assumptions)
{
    /// <summary>The terms that were popped under global declarations, whose <c>:named</c> names live on.</summary>
    public SExpression[] Retracted { get; init; } = [];
}

/// <summary>Follows a script's commands through <c>push</c> and <c>pop</c>, and notes what each check sees.</summary>
internal sealed class SmtScript
{
    private readonly SourceText _source;
    private readonly List<SExpression> _inForce = [];

    /// <summary>For each run of open levels, how many commands lie beneath it.</summary>
    private readonly Stack<(int Beneath, int Levels)> _pushes = [];

    /// <summary>
    /// The names that outlived <c>reset-assertions</c>. The standard drops them and Z3 keeps them, so they may be
    /// declared again.
    /// </summary>
    private readonly HashSet<string> _leftOver = [];
    private readonly List<SExpression> _retracted = [];
    private bool _hasGlobalDeclarations;
    private long _charactersChecked;

    public SmtScript(SourceText source)
    {
        _source = source;
        HasNamedTerms = source.Text.Contains(":named", StringComparison.Ordinal);
        HasDistinct = source.Text.Contains("distinct", StringComparison.Ordinal);
        if (NameCounter.IsNeededFor(source) && source.Text.AsSpan().Count("(declare-") > ReadLimits.Variables)
        {
            throw NameCounter.TooMany(source, 0);
        }

        List<SExpression> commands = new SmtParser(source).ParseAll();
        foreach (SExpression command in commands.TakeWhile(command => command.Head != "exit"))
        {
            Run(command);
        }

        if (Checks.Count == 0)
        {
            throw source.Error(source.Text.Length, "expected (check-sat): is the file empty or cut off?");
        }
    }

    public List<SmtCheck> Checks { get; } = [];

    /// <summary>The attributes that our writer sets, in order.</summary>
    public List<(string Key, SExpression Value)> OwnInfo { get; } = [];

    /// <summary>False if no term needs to be searched for a name.</summary>
    public bool HasNamedTerms { get; }

    /// <summary>False if no term needs to be searched for a <c>distinct</c>.</summary>
    public bool HasDistinct { get; }

    /// <summary>The value of <c>:opt.priority</c>.</summary>
    public SExpression? ObjectiveOrder { get; private set; }

    public bool HasRealLogic { get; private set; }

    /// <summary>The first assertion or objective after the last check.</summary>
    public SExpression? Unchecked { get; private set; }

    private static bool IsDeclaration(SExpression command) =>
        command.Head is not ("assert" or "minimize" or "maximize");

    private void Run(SExpression command)
    {
        SExpression[] operands = command.Items is [_, .. var rest] ? rest : [];
        switch (command.Head, operands)
        {
            case ("assert", [_]) or ("minimize" or "maximize", [_, ..]):
                Unchecked ??= command;
                _inForce.Add(command);
                break;
            case ("declare-fun", [_, _, _]) or ("declare-const", [_, _]):
            case ("define-fun", [_, _, _, _]) or ("define-const" or "define-sort", [_, _, _]):
                Declare(command, operands[0]);
                break;
            case ("check-sat", _):
                Check(command, operands);
                break;
            case ("check-sat-assuming", [{ Items: { } assumptions }]):
                Check(command, assumptions);
                break;
            case ("push", [] or [_]):
                _pushes.Push((_inForce.Count, LevelsOf(operands)));
                break;
            case ("pop", [] or [_]):
                Pop(command, LevelsOf(operands));
                break;
            case ("reset" or "reset-assertions", []):
                Reset(keepsDeclarations: command.Head != "reset");
                break;
            case ("set-logic", [{ Symbol: string logic }]):
                HasRealLogic =
                    logic.EndsWith("RDL", StringComparison.Ordinal) || logic.EndsWith("LRA", StringComparison.Ordinal);
                break;
            case ("set-option", [{ Symbol: ":global-declarations" or ":global-decls" }, var value]):
                _hasGlobalDeclarations = value.Symbol == "true";
                break;
            case ("set-option", [{ Symbol: ":opt.priority" }, var value]):
                ObjectiveOrder = value;
                break;
            case ("set-info", [{ Symbol: string key }, var value]) when SmtInfo.IsOwn(key):
                OwnInfo.Add((key, value));
                break;
            case ("set-info" or "set-option" or "echo" or "eval" or ['g', 'e', 't', '-', ..], _):
                break;
            default:
                throw _source.Error(command.Offset, Refusal(command));
        }
    }

    private static string Refusal(SExpression command) =>
        command.Head switch
        {
            _ when command.Items is null => $"expected a command in parentheses, but found {command.Label}",
            _ => $"the command {command.Label} is not supported in this form",
        };

    private void Declare(SExpression command, SExpression name)
    {
        if (name.Symbol is not [_, ..])
        {
            throw _source.Error(
                name.Offset,
                $"expected a new name, but found {name.Label}: a name that starts with a digit goes between bars"
            );
        }

        if (_leftOver.Remove(name.Symbol))
        {
            DropLeftOver(name.Symbol);
        }

        _inForce.Add(command);
    }

    /// <summary>Blanks the old declaration, so that the marks of open levels stay where they are.</summary>
    private void DropLeftOver(string name)
    {
        int index = _inForce.FindIndex(old => IsDeclaration(old) && old.Items?[1].Symbol == name);
        _inForce[index] = default;
    }

    private void Check(SExpression command, SExpression[] assumptions)
    {
        _charactersChecked += _inForce.Concat(_retracted).Sum(earlier => earlier.Place.Length + 1L);
        if (_charactersChecked > (long)_source.Text.Length + ReadLimits.SmtCheckedAgain)
        {
            throw _source.Error(
                command.Offset,
                $"the checks together go over more than {ReadLimits.SmtCheckedAgain} characters again, which "
                    + "is the limit"
            );
        }

        Checks.Add(
            new SmtCheck(command, [.. _inForce.Where(earlier => earlier.Items is not null)], assumptions)
            {
                Retracted = [.. _retracted],
            }
        );
        Unchecked = null;
    }

    private int LevelsOf(SExpression[] operands)
    {
        if (operands is not [var count])
        {
            return 1;
        }

        if (
            count.Kind != SExpressionKind.Numeral
            || !int.TryParse(count.Atom, CultureInfo.InvariantCulture, out int levels)
        )
        {
            throw _source.Error(count.Offset, $"expected a number of levels, but found {count.Label}");
        }

        return levels;
    }

    private void Pop(SExpression command, int levels)
    {
        while (levels > 0)
        {
            if (!_pushes.TryPop(out (int Beneath, int Levels) run))
            {
                throw _source.Error(command.Offset, "'pop' closes more levels than 'push' has opened");
            }

            if (run.Levels > 0)
            {
                DropFrom(run.Beneath, _hasGlobalDeclarations);
            }

            if (run.Levels > levels)
            {
                _pushes.Push((run.Beneath, run.Levels - levels));
            }

            levels -= run.Levels;
        }
    }

    private void Reset(bool keepsDeclarations)
    {
        _hasGlobalDeclarations &= keepsDeclarations;
        DropFrom(_pushes.Count > 0 ? _pushes.Last().Beneath : _inForce.Count, _hasGlobalDeclarations);
        DropFrom(0, keepsDeclarations);
        _pushes.Clear();
        _retracted.RemoveAll(_ => !keepsDeclarations);
        _leftOver.Clear();
        _leftOver.UnionWith(_inForce.Select(declaration => declaration.Items![1].Symbol!));
    }

    private void DropFrom(int first, bool keepsDeclarations)
    {
        List<SExpression> dropped = _inForce[first..];
        _inForce.RemoveRange(first, dropped.Count);
        if (_hasGlobalDeclarations && HasNamedTerms)
        {
            IEnumerable<SExpression> terms = dropped
                .Where(command => command.Head == "assert")
                .Select(command => command.Items![1]);
            _retracted.AddRange(terms.Where(term => SmtSurvey.ListsIn(term).Any(list => list.Head == "!")));
        }

        if (keepsDeclarations)
        {
            _inForce.AddRange(dropped.Where(command => command.Items is not null && IsDeclaration(command)));
        }
    }
}
