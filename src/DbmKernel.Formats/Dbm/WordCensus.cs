using System.Text.RegularExpressions;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Dbm;

/// <summary>
/// How a whole file uses its words, which settles whether <c>inf</c> or <c>hour</c> is a name in it. The census reads
/// every doubtful word as a name, and looks for a use that makes sense in no other way. It runs only when asked.
/// </summary>
internal sealed partial class WordCensus(SourceText source)
{
    private const int MostFaultyLines = 100;

    private readonly List<string> _dates = [];
    private Dictionary<string, Use>? _uses;

    [Flags]
    private enum Use
    {
        None = 0,

        /// <summary>With no number straight before it.</summary>
        Bare = 1,

        /// <summary>Bare, and with no hyphen on either side.</summary>
        Alone = 2,

        /// <summary>Declared, quoted, bounded, or one end of a difference.</summary>
        Declared = 4,
    }

    public DateOrder Dates => field ??= new DateOrder(ShowDates);

    private Dictionary<string, Use> Uses
    {
        get
        {
            if (_uses is null)
            {
                _uses = [];
                Survey();
            }

            return _uses;
        }
    }

    public bool IsDeclared(ReadOnlySpan<char> word) => Has(word, Use.Declared);

    public bool IsName(ReadOnlySpan<char> word) => Has(word, Use.Bare | Use.Declared);

    public bool StandsAlone(ReadOnlySpan<char> word) => Has(word, Use.Alone);

    /// <summary>
    /// Refuses too many variables at once. Only the words with a digit count, since no keyword or unit has one.
    /// </summary>
    public static void CountNames(SourceText source)
    {
        var counter = new NameCounter(source);
        foreach (ValueMatch match in NameOrComment().EnumerateMatches(source.Text))
        {
            ReadOnlySpan<char> word = source.Text.AsSpan(match.Index, match.Length);
            counter.Add(word[0] == '#' ? [] : word.Trim('"'), match.Index);
        }
    }

    [GeneratedRegex(
        """#.*|"(\\.|[^"\\\n])*"|(?<![\w.])(?!PT?[0-9.]+[A-Z])[\p{L}_]+[0-9][\w.]*""",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex NameOrComment();

    private bool Has(ReadOnlySpan<char> word, Use anyOf) => (Uses.GetValueOrDefault(word.ToString()) & anyOf) != 0;

    private void Note(string word, Use use) => Uses[word] = Uses.GetValueOrDefault(word) | use;

    private void ShowDates(DateOrder order)
    {
        _ = Uses;
        _dates.ForEach(date => order.Observe(date));
    }

    private void Survey()
    {
        var lexer = new DbmLexer(source, census: null);
        int faults = 0;
        int start = 0;
        while (start < source.Text.Length && faults < MostFaultyLines)
        {
            int end = source.EndOfLine(start);
            try
            {
                SurveyLine(lexer, start, end);
            }
            catch (ProblemFormatException)
            {
                // The reader reports the line when it gets there.
                faults++;
            }

            start = end + 1;
        }
    }

    /// <summary>The words round a preference, such as the unit of its cost, are no names.</summary>
    private static void StartAtChain(DbmLexer lexer, int start, int end)
    {
        lexer.StartLine(start, end);
        if (lexer.Spelling is "prefer" or "uncertain")
        {
            lexer.Advance();
            bool isKeyword = lexer.Token is DbmToken.Name or DbmToken.Literal or DbmToken.Open or DbmToken.Bar;
            int first = isKeyword ? lexer.Offset : start;
            lexer.StartLine(first, isKeyword ? CostReader.EndOfChain(lexer, first, end) : end);
        }
    }

    private void SurveyLine(DbmLexer lexer, int start, int end)
    {
        switch (TaskLine.Read(source, start, end, DateOrder.Any))
        {
            case TaskLine.Task task:
                Note(task.Subject.Value, Use.Bare | Use.Alone | Use.Declared);
                return;
            case TaskLine other:
                _dates.AddRange((other as TaskLine.Resource)?.Dates ?? []);
                return;
        }

        if (MachineLine.Read(source, start, end, DateOrder.Any) is not MachineLine line)
        {
            StartAtChain(lexer, start, end);
            SurveyChains(lexer);
            return;
        }

        _dates.AddRange(line.Dates);
        foreach (string name in line.Variables)
        {
            Note(name, Use.Bare | Use.Alone | Use.Declared);
        }
    }

    private void SurveyChains(DbmLexer lexer)
    {
        bool declares =
            lexer.Spelling is "variable" or "helper" or "minimize" or "minimise" or "maximize" or "maximise";
        bool statesStep = lexer.Spelling is "step";
        Words left = ReadSide(lexer);
        if (lexer.Token == DbmToken.End && declares && left.Names is [_, Word declared])
        {
            Note(declared.Text, Use.Declared);
        }

        bool isDirective = statesStep && lexer.Token == DbmToken.End;
        while (!isDirective && lexer.Token != DbmToken.End)
        {
            bool relates = lexer.Token != DbmToken.Or;
            lexer.Advance();
            Words right = ReadSide(lexer);
            if (relates)
            {
                Weigh(left, right);
                Weigh(right, left);
            }

            left = right;
        }
    }

    private Words ReadSide(DbmLexer lexer)
    {
        var side = new Words();
        DbmToken previous = DbmToken.End;
        while (lexer.Token is not (DbmToken.End or DbmToken.Relation or DbmToken.NotEqual or DbmToken.Or))
        {
            if (lexer.Token == DbmToken.Name)
            {
                side.Names.Add(ReadName(lexer, followsNumber: previous == DbmToken.Literal));
            }
            else if (lexer.Token == DbmToken.Literal)
            {
                side.Values.Add(lexer.Literal);
                if (lexer.Literal.Kind >= LiteralKind.LocalDate)
                {
                    _dates.Add(lexer.Spelling.ToString());
                }
            }

            previous = lexer.Token;
            lexer.Advance();
        }

        return side;
    }

    private Word ReadName(DbmLexer lexer, bool followsNumber)
    {
        string name = lexer.Name.ToString();
        if (lexer.IsQuoted)
        {
            Note(name, Use.Bare | Use.Alone | Use.Declared);
            return new Word(name, IsDoubtful: false, followsNumber);
        }

        if (!followsNumber)
        {
            Note(name, lexer.IsBeforeHyphen || lexer.IsAfterHyphen ? Use.Bare : Use.Bare | Use.Alone);
        }

        bool isDoubtful = followsNumber
            ? DbmNames.IsSuffix(name)
            : DbmNames.IsValue(name) || DbmNames.IsPlaceholder(name);
        return new Word(name, isDoubtful, followsNumber);
    }

    /// <summary>Finds the doubtful words of one side that a relation bounds, or takes a difference with.</summary>
    private void Weigh(Words side, Words other)
    {
        Word[] names = [.. side.Names, .. other.Names];
        Literal[] values = [.. side.Values, .. other.Values];
        bool hasNoOtherSubject = names.All(word => word.IsDoubtful);
        foreach (Word word in side.Names.Where(word => word.IsDoubtful))
        {
            bool isInDifference = names.Length <= 2 && !word.FollowsNumber && IsInArithmetic(word, side, values);
            if (hasNoOtherSubject || isInDifference)
            {
                Note(word.Text, Use.Declared);
            }
        }
    }

    private static bool IsInArithmetic(Word word, Words side, Literal[] values)
    {
        if (IsoDurations.LengthAt(word.Text) == 0)
        {
            return side.Names.Count + side.Values.Count > 1;
        }

        // People add durations to events, so that alone shows nothing if the other side is a time.
        bool hasPlainNumber = values.Any(value => value.Kind == LiteralKind.Plain && value.Value.Units != 0);
        bool hasTime = values.Any(value => value.Kind >= LiteralKind.Clock);
        return hasPlainNumber || (side.Names.Count > 1 && !hasTime);
    }

    private readonly record struct Word(string Text, bool IsDoubtful, bool FollowsNumber);

    private sealed class Words
    {
        public List<Word> Names { get; } = [];

        public List<Literal> Values { get; } = [];
    }
}
