using System.Buffers;
using System.Runtime.InteropServices;
using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;

namespace DbmKernel.Formats.Dbm;

/// <summary>
/// Reads <c>.dbm</c> text, a statement a line.
/// <code>
/// line = "step" literal | ("variable" | "helper") name | objective | preference | machine | point | route
///      | task | resource | setup
///      | "uncertain" chain | chain { "or" chain }
/// </code>
/// </summary>
internal sealed class DbmReader
{
    private static readonly SearchValues<char> RelationCharacters = SearchValues.Create("<=>≤≥⩽⩾≦≧＜＝＞≠");

    private readonly ProblemBuilder _builder;
    private readonly SourceText _source;
    private readonly DbmLexer _lexer;
    private readonly DbmDoubts _doubts;
    private readonly ChainReader _chains;
    private readonly List<Row> _alternatives = [];
    private readonly CostReader _costs;
    private TaskReader? _tasks;

    private DbmReader(ProblemBuilder builder)
    {
        var census = new WordCensus(builder.Source);
        _builder = builder;
        _source = builder.Source;
        _lexer = new DbmLexer(builder.Source, census);
        _doubts = new DbmDoubts(builder, census);
        _chains = new ChainReader(_lexer, builder, _doubts);
        _costs = new CostReader(_lexer, builder, _chains, _doubts);
        builder.Document.Dates = census.Dates;
    }

    private MachineReader Machines => field ??= new MachineReader(_builder);

    public static void Read(ProblemBuilder builder) => new DbmReader(builder).ReadText();

    private void ReadText()
    {
        if (NameCounter.IsNeededFor(_source))
        {
            WordCensus.CountNames(_source);
        }

        _builder.ExpectARowALine();
        if (_source.Text.Contains(TaskReader.StartSuffix, StringComparison.Ordinal))
        {
            TaskReader.DeclareStarts(_builder);
        }

        ReadLines();
        _tasks?.Finish();
        _doubts.Warn();
        _costs.Finish();
    }

    /// <summary>This touches no 128-bit number, so that the packed tool has it precompiled.</summary>
    private void ReadLines()
    {
        string text = _source.Text;
        try
        {
            int start = 0;
            while (start < text.Length)
            {
                int end = _source.EndOfLine(start);
                ReadLine(start, end);
                start = end + 1;
            }
        }
        catch (ProblemFormatException error) when (_doubts.Hint is not null)
        {
            throw new ProblemFormatException(
                error.FileName,
                error.Line,
                error.Column,
                $"{error.Reason}; {_doubts.Hint}"
            );
        }
    }

    private void ReadLine(int start, int end)
    {
        if (MachineLine.Read(_source, start, end, _builder.Document.Dates) is MachineLine line)
        {
            Machines.Add(line);
            return;
        }

        if (TaskLine.Read(_source, start, end, _builder.Document.Dates) is TaskLine task)
        {
            (_tasks ??= new TaskReader(_builder)).Add(task);
            return;
        }

        _lexer.StartLine(start, end);
        if (_lexer.Token != DbmToken.End && !TryReadDirective(start, end))
        {
            ReadConstraint();
        }

        _doubts.Hint = null;
    }

    /// <summary>The keywords are ordinary names when an operator follows them.</summary>
    private bool TryReadDirective(int start, int end)
    {
        int first = _lexer.Offset;
        ReadOnlySpan<char> keyword = _lexer.Spelling;
        bool isPriority =
            keyword is "first"
            && _source.Text.AsSpan((first + keyword.Length)..end).TrimStart() is ['m', 'i' or 'a', 'n' or 'x', ..];
        if (isPriority)
        {
            _lexer.Advance();
            keyword = _lexer.Spelling;
        }

        bool isObjective = keyword is "minimize" or "minimise" or "maximize" or "maximise";
        if (!isObjective && keyword is not ("step" or "variable" or "helper" or "prefer" or "uncertain"))
        {
            return isPriority ? throw _lexer.Expected("minimize or maximize") : false;
        }

        _lexer.Advance();
        bool isOperator = _lexer.Token is not (DbmToken.Name or DbmToken.Literal or DbmToken.Open or DbmToken.Bar);
        if (isOperator && _source.Text.AsSpan(start..end).ContainsAny(RelationCharacters))
        {
            if (
                keyword is "uncertain"
                && _source.Text.AsSpan(_lexer.PreviousEnd..end) is [' ', '-', >= '0' and <= '9', ..]
            )
            {
                _doubts.Hint = "an uncertain duration needs a minimum of 0 or more";
                _builder.Document.Warn(
                    first,
                    "before a minus, 'uncertain' is read as a name: a duration cannot have a negative minimum"
                );
            }

            _lexer.StartLine(start, end);
            return false;
        }

        if (isObjective)
        {
            _costs.ReadObjective(start, isMaximized: keyword[1] == 'a', isPriority);
            return true;
        }

        if (keyword is "prefer")
        {
            _costs.ReadPreference(first, end);
            return true;
        }

        if (keyword is "uncertain")
        {
            ReadUncertain(first);
            return true;
        }

        if (keyword is "step")
        {
            ReadStep();
        }
        else
        {
            ReadNameAfter(keyword);
        }

        _lexer.Advance();
        _lexer.Require(DbmToken.End, "the end of the line");
        return true;
    }

    private void ReadUncertain(int start)
    {
        int roundedBefore = _builder.Ruler.OffGridCount;
        _chains.Read();
        (_, int observed) = _chains.Subject.Ends(_source, start);
        if (
            _chains.Parts is not [(Row row, null)]
            || row.From < 0
            || row.To < 0
            || observed <= 0
            || (observed != row.To && observed != row.From)
            || _lexer.Token == DbmToken.Or
        )
        {
            throw _source.Error(
                start,
                "expected one difference between two bounds, as in 'uncertain 20 <= arrive - leave <= 40'"
            );
        }

        if (_builder.Ruler.OffGridCount > roundedBefore)
        {
            throw _source.Error(start, "an uncertain duration's bounds must be whole multiples of the step");
        }

        _builder.AddUncertain(observed == row.To ? row : row.Reversed(), EndStatement(start));
    }

    private void ReadStep()
    {
        if (_lexer.Token != DbmToken.Literal)
        {
            throw _lexer.Expected("a step above 0");
        }

        // A step has no variables, so "step 1 hour" is a time even in a file with a variable named hour.
        int offset = _lexer.Offset;
        int end = offset + _lexer.Spelling.Length;
        Literal step = _lexer.Literal;
        ReadOnlySpan<char> rest = _source.Text.AsSpan(end).TrimStart(' ');
        if (DbmNames.LengthAt(rest) > 0)
        {
            _lexer.Advance();
            step = Literals.ReadAll(
                _source.Text.AsSpan(offset..(_lexer.Offset + _lexer.Spelling.Length)),
                _source,
                offset
            );
        }

        _builder.Ruler.StateStep(step, offset);
    }

    private void ReadNameAfter(ReadOnlySpan<char> keyword)
    {
        if (_lexer.Token != DbmToken.Name)
        {
            throw _lexer.Expected("a variable's name");
        }

        if (_lexer.IsBeforeHyphen)
        {
            _doubts.NoteHyphen(_lexer.Offset);
        }

        int vertex = _builder.Vertex(_lexer.Name, _lexer.Offset);
        if (keyword is "helper")
        {
            _builder.Document.Roles[vertex] = VariableRole.Helper;
        }
    }

    private void ReadConstraint()
    {
        int start = _lexer.Offset;
        _chains.Read();
        if (_lexer.Token == DbmToken.Or)
        {
            ReadAlternatives(start);
            return;
        }

        TextRange place = EndStatement(start);
        foreach ((Row row, Row? orElse) in _chains.Parts)
        {
            _builder.AddAnyOf(orElse is Row other ? [row, other] : [row], place);
        }
    }

    private void ReadAlternatives(int start)
    {
        _alternatives.Clear();
        TakeAlternative(start);
        while (_lexer.Accept(DbmToken.Or))
        {
            _chains.Read();
            TakeAlternative(start);
        }

        _builder.AddAnyOf(CollectionsMarshal.AsSpan(_alternatives), EndStatement(start));
    }

    private void TakeAlternative(int start)
    {
        if (_chains.Parts is not [(Row row, var orElse)])
        {
            throw _source.Error(
                start,
                "each alternative must bound one difference; a chain over several cannot stand beside 'or'"
            );
        }

        _alternatives.AddRange(orElse is Row other ? [row, other] : [row]);
    }

    private TextRange EndStatement(int start)
    {
        var place = new TextRange(start, _lexer.PreviousEnd - start);
        _lexer.Require(DbmToken.End, "an operator, 'or' or the end of the line");
        return place;
    }
}
