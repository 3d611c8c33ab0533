using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Dbm;

/// <summary>
/// A line about a machine, a point or a route, as written.
/// <code>
/// machine = ("machine" | "runway") label ":" tasks { "," tasks }
/// tasks   = name "for" duration | name { "," name } "for" duration "each"
/// point   = "point" label ":" duration "apart"
/// route   = "route" name ":" ( start | pass ) { "," pass }
/// start   = "starts" ( "at" time | "by" time | "from" time | [ "from" ] time "to" time )
/// pass    = [ "passes" ] label "after" duration
/// </code>
/// </summary>
internal sealed class MachineLine
{
    private const string MachineExample = "machine lathe: cut for 30, drill for 20";
    private const string PointExample = "point X: 3 apart";
    private const string RouteExample = "route north: starts 0 to 20, passes X after 12";

    private readonly Phrase _phrase;

    private MachineLine(Phrase phrase) => _phrase = phrase;

    public TextRange Place { get; private set; }

    /// <summary>The machine, the point or the travelling object.</summary>
    public Placed<string> Subject { get; private set; }

    public bool IsRoute { get; private set; }

    /// <summary>Set for a point.</summary>
    public Placed<Literal>? Separation { get; private set; }

    public Placed<Literal>? Earliest { get; private set; }

    public Placed<Literal>? Latest { get; private set; }

    /// <summary>A machine's tasks with their durations, or a route's points with their travel times.</summary>
    public List<(Placed<string> Name, Placed<Literal> Length)> Items { get; } = [];

    public IEnumerable<string> Variables => IsRoute ? [Subject.Value] : Items.Select(item => item.Name.Value);

    /// <summary>The dates, as they were written.</summary>
    public List<string> Dates { get; } = [];

    /// <summary>
    /// Reads a line, or gives null if it is of another kind. Before an operator, the keywords are names.
    /// </summary>
    public static MachineLine? Read(SourceText source, int start, int end, DateOrder dates)
    {
        ReadOnlySpan<char> text = source.Text.AsSpan(start..end).TrimStart(" \t\f");
        if (text is not (['m', 'a', 'c', ..] or ['r', 'u' or 'o', ..] or ['p', 'o', ..]))
        {
            return null;
        }

        int first = end - text.Length;
        var phrase = new Phrase(source, first, end, dates);
        string? keyword = Array.Find(["machine", "runway", "point", "route"], phrase.Accept);
        if (keyword is null || !phrase.IsAtLabel)
        {
            return null;
        }

        var line = new MachineLine(phrase);
        switch (keyword)
        {
            case "point":
                line.ReadPoint();
                break;
            case "route":
                line.ReadRoute();
                break;
            default:
                line.ReadMachine();
                break;
        }

        phrase.RequireEnd(keyword == "point" ? "" : "a comma or ");
        line.Place = new TextRange(first, phrase.End - first);
        return line;
    }

    private void ReadMachine()
    {
        Subject = _phrase.Label("a name");
        _phrase.Require(":", MachineExample);
        do
        {
            List<Placed<string>> tasks = [];
            do
            {
                tasks.Add(_phrase.Name("a task's name"));
            } while (_phrase.Accept(","));

            _phrase.Require("for", MachineExample);
            Placed<Literal> duration = _phrase.Value("a duration");
            if (!_phrase.Accept("each") && tasks.Count > 1)
            {
                throw _phrase.Expected($"'each', since {Quoting.Excerpt(tasks[0].Value)} has no duration of its own");
            }

            Items.AddRange(tasks.Select(task => (task, duration)));
        } while (_phrase.Accept(","));
    }

    private void ReadPoint()
    {
        Subject = _phrase.Label("a name");
        _phrase.Require(":", PointExample);
        Separation = _phrase.Value($"a separation, as in '{PointExample}'");
        _phrase.Require("apart", PointExample);
    }

    private void ReadRoute()
    {
        IsRoute = true;
        Subject = _phrase.Name("the name of what travels");
        _phrase.Require(":", RouteExample);
        bool hasMore = true;
        if (_phrase.Accept("starts"))
        {
            ReadStart();
            hasMore = _phrase.Accept(",");
        }

        while (hasMore)
        {
            _phrase.Accept("passes");
            Placed<string> point = _phrase.Label("a point's name");
            _phrase.Require("after", RouteExample);
            Items.Add((point, _phrase.Value("a travel time")));
            hasMore = _phrase.Accept(",");
        }
    }

    private void ReadStart()
    {
        Placed<Literal> Time() => _phrase.Time($"a time, as in '{RouteExample}'", Dates);
        string? word = Array.Find(["at", "by", "from"], _phrase.Accept);
        Placed<Literal> first = Time();
        Earliest = word == "by" ? null : first;
        if (word is "at" or "by")
        {
            Latest = first;
        }
        else if (_phrase.Accept("to"))
        {
            Latest = Time();
        }
        else if (word is null)
        {
            throw _phrase.Expected("'to' and the latest start, or else 'at', 'from' or 'by' before the time");
        }
    }
}
