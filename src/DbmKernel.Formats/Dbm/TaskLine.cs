using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Dbm;

/// <summary>
/// A line about a task or a resource, as written.
/// <code>
/// task     = "task" name ":" mode { "or" mode } { "," remark }
/// mode     = duration [ "using" [ amount ] label { "and" [ amount ] label } ]
/// remark   = "after" name { "and" name } | "family" label | "optional" "cost" value
/// resource = "resource" label ":" amount [ "from" time ] [ "to" time ]
/// setup    = ("setup" | "separation") label ":" change { "," change }
/// change   = [ "family" ] label "to" [ "family" ] label "takes" duration
/// </code>
/// </summary>
internal abstract record TaskLine(Placed<string> Subject)
{
    private const string TaskExample = "task pour: 2h using 2 crew and mixer, after dig";
    private const string ResourceExample = "resource crew: 3";
    private const string SetupExample = "setup oven: white to black takes 20min";

    public TextRange Place { get; private set; }

    /// <summary>
    /// Reads a line, or gives null if it is of another kind. Before an operator, the keywords are names.
    /// </summary>
    public static TaskLine? Read(SourceText source, int start, int end, DateOrder dates)
    {
        ReadOnlySpan<char> text = source.Text.AsSpan(start..end).TrimStart(" \t\f");
        if (text is not (['t', 'a', 's', ..] or ['r', 'e', 's', ..] or ['s', 'e', 't' or 'p', ..]))
        {
            return null;
        }

        int first = end - text.Length;
        var phrase = new Phrase(source, first, end, dates);
        string? keyword = Array.Find(["task", "resource", "setup", "separation"], phrase.Accept);
        if (keyword is null || !phrase.IsAtLabel)
        {
            return null;
        }

        TaskLine line = keyword switch
        {
            "task" => ReadTask(phrase),
            "resource" => ReadResource(phrase),
            _ => ReadSetups(phrase, holdForAllPairs: keyword == "separation"),
        };
        phrase.RequireEnd(
            keyword switch
            {
                "task" => "'using', 'or', a comma or ",
                "resource" => "'from', 'to' or ",
                _ => "a comma or ",
            }
        );
        line.Place = new TextRange(first, phrase.End - first);
        return line;
    }

    private static Task ReadTask(Phrase phrase)
    {
        var task = new Task(phrase.Name("a task's name"));
        phrase.Require(":", TaskExample);
        do
        {
            task.Modes.Add((phrase.Value($"a duration, as in '{TaskExample}'"), []));
            for (bool hasMore = phrase.Accept("using"); hasMore; hasMore = phrase.Accept("and"))
            {
                int amount = phrase.AmountBeforeLabel() ?? 1;
                task.Modes[^1].Uses.Add((phrase.Label("a resource's name"), amount));
            }
        } while (phrase.Accept("or"));

        while (phrase.Accept(","))
        {
            ReadRemark(phrase, task);
        }

        return task;
    }

    private static void ReadRemark(Phrase phrase, Task task)
    {
        if (phrase.Accept("after"))
        {
            do
            {
                task.Predecessors.Add(phrase.Name("a task's name"));
            } while (phrase.Accept("and"));
        }
        else if (task.Family is null && phrase.Accept("family"))
        {
            task.Family = phrase.Label("a family's name").Value;
        }
        else if (task.SkipPrice is null && phrase.Accept("optional"))
        {
            phrase.Require("cost", "optional cost 50");
            task.SkipPrice = phrase.Value("what it costs to leave the task out");
        }
        else
        {
            throw phrase.Expected("'after', 'family' or 'optional'; a list of tasks or resources is joined by 'and'");
        }
    }

    private static Resource ReadResource(Phrase phrase)
    {
        Placed<string> name = phrase.Label("a name");
        phrase.Require(":", ResourceExample);
        var line = new Resource(name, phrase.Amount("a capacity"));
        line.From = phrase.Accept("from") ? phrase.Time("a time", line.Dates) : null;
        line.To = phrase.Accept("to") ? phrase.Time("a time", line.Dates) : null;
        return line;
    }

    private static Setups ReadSetups(Phrase phrase, bool holdForAllPairs)
    {
        Party ReadParty() => new(phrase.Accept("family"), phrase.Label("a task or a family"));
        var line = new Setups(phrase.Label("a resource's name"), holdForAllPairs);
        phrase.Require(":", SetupExample);
        do
        {
            Party first = ReadParty();
            phrase.Require("to", SetupExample);
            Party second = ReadParty();
            phrase.Require("takes", SetupExample);
            line.Changes.Add((first, second, phrase.Value("a duration")));
        } while (phrase.Accept(","));
        return line;
    }

    /// <summary>One end of a set-up: a family if it says so, and otherwise a task or else a family.</summary>
    internal readonly record struct Party(bool IsFamily, Placed<string> Name);

    internal sealed record Task(Placed<string> Subject) : TaskLine(Subject)
    {
        public List<(Placed<Literal> Duration, List<(Placed<string> Resource, int Amount)> Uses)> Modes { get; } = [];

        public List<Placed<string>> Predecessors { get; } = [];

        public string? Family { get; set; }

        public Placed<Literal>? SkipPrice { get; set; }
    }

    internal sealed record Resource(Placed<string> Subject, int Capacity) : TaskLine(Subject)
    {
        public Placed<Literal>? From { get; set; }

        public Placed<Literal>? To { get; set; }

        /// <summary>The dates, as they were written.</summary>
        public List<string> Dates { get; } = [];
    }

    internal sealed record Setups(Placed<string> Subject, bool HoldForAllPairs) : TaskLine(Subject)
    {
        public List<(Party First, Party Second, Placed<Literal> Time)> Changes { get; } = [];
    }
}
