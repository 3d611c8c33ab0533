using DbmKernel.Formats;

namespace DbmKernel.Tests;

/// <summary>
/// A random system in minutes, which can be written in any spelling. A row with no From bounds one event.
/// </summary>
internal sealed record Plan(bool HasDates, (string From, string To, int? Min, int? Max)[] Rows)
{
    /// <summary>It starts with a fixed event, whose date settles the order of day and month.</summary>
    public static Plan Random(Dice dice)
    {
        bool hasDates = dice.Chance(50);
        string[] names = ["dig", "pour", "cure", "walls"];
        int? Maybe(int minutes) => dice.Chance(25) ? null : minutes;
        int Lag() => dice.Pick(1, 15, 60, 1440, 10_080) * dice.Int(0, 3);
        int Instant() => hasDates ? dice.Pick(1, 60, 1440) * dice.Int(0, 23) : dice.Pick(7, 60) * dice.Int(0, 23);
        (string, string, int?, int?) Row()
        {
            string[] pair = dice.Shuffle(names);
            return dice.Chance(40)
                ? ("", pair[0], Instant(), Maybe(Instant()))
                : (pair[0], pair[1], Maybe(dice.Pick(-1, 1) * Lag()), Lag());
        }

        return new Plan(hasDates, [("", "start", 0, 0), .. Enumerable.Range(0, dice.Int(1, 5)).Select(_ => Row())]);
    }

    /// <summary>The same system in the one notation that the writer uses.</summary>
    public Problem Plain()
    {
        string Value(string from, int? minutes) =>
            minutes switch
            {
                null => "",
                _ when from.Length > 0 => Invariant($"{minutes}min"),
                _ when HasDates => Invariant($"{Speller.DateOf(minutes.Value):yyyy-MM-ddTHH:mm}"),
                _ => Invariant($"{Speller.DateOf(minutes.Value):HH:mm}"),
            };

        IEnumerable<string> lines = Rows.Select(row =>
            $"{row.From},{row.To},{Value(row.From, row.Min)},{Value(row.From, row.Max)}"
        );
        return Problem.Parse($"from,to,min,max\n{string.Join('\n', lines)}", ProblemFormat.Csv);
    }

    /// <summary>Each row's from, to, min and max, as people type them.</summary>
    public List<string[]> Spelled(Dice dice)
    {
        var speller = new Speller(dice);
        string Value(string from, int? minutes, bool isMin) =>
            minutes switch
            {
                null => speller.Infinity(isMin),
                _ when from.Length > 0 => speller.Duration(minutes.Value),
                _ when HasDates => speller.Date(minutes.Value),
                _ => speller.Clock(minutes.Value),
            };

        List<string[]> cells =
        [
            .. Rows.Select(row =>
                new[]
                {
                    row.From,
                    row.To,
                    Value(row.From, row.Min, isMin: true),
                    Value(row.From, row.Max, isMin: false),
                }
            ),
        ];
        if (HasDates)
        {
            cells[0][2] = speller.TellingDate();
        }

        return cells;
    }
}
