using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Formats.Airland;

/// <summary>
/// Reads an OR-Library aircraft landing file. Line breaks mean nothing in it.
/// </summary>
internal static class AirlandReader
{
    public static void Read(ProblemBuilder builder, bool withCosts, int? runways)
    {
        var fields = new Fields(builder.Source);
        int count = fields.SkipLineBreaks().Count("the number of aircraft", 1, charactersEach: 12);
        builder.RequireRoomFor((long)count * (count + 1) / 2, fields.Offset);
        fields.SkipLineBreaks().Integer("the freeze time");
        List<long> separations = [];
        List<(ActivityRows Task, TextRange Place)> landings = [];
        for (int aircraft = 0; aircraft < count; aircraft++)
        {
            fields.SkipLineBreaks().Integer("an appearance time");
            long earliest = fields.SkipLineBreaks().Integer("an earliest landing time");
            int offset = fields.Offset;
            long target = fields.SkipLineBreaks().Integer("a target time");
            long latest = fields.SkipLineBreaks().Integer("a latest landing time");
            string name = $"p{aircraft + 1}";
            int vertex = builder.Table.VertexCount;
            if (runways is int modes)
            {
                landings.Add(
                    (
                        builder.Tasks.Add(name, new Window(earliest, latest), new long[modes], offset),
                        new TextRange(offset, 0)
                    )
                );
            }
            else
            {
                builder.AddVariable(name, earliest, latest, offset);
            }

            ReadCost(new Row(0, vertex, target, Ticks.NoMax), "the cost of landing early");
            ReadCost(new Row(0, vertex, Ticks.NoMin, target), "the cost of landing late");
            for (int other = 0; other < count; other++)
            {
                separations.Add(fields.SkipLineBreaks().Integer("a separation"));
                if (other < aircraft && runways is null)
                {
                    var otherFirst = new Row(
                        other + 1,
                        aircraft + 1,
                        separations[(other * count) + aircraft],
                        Ticks.NoMax
                    );
                    var otherSecond = new Row(aircraft + 1, other + 1, separations[^1], Ticks.NoMax);
                    builder.AddAnyOf([otherFirst, otherSecond], fields.Place);
                }
            }
        }

        fields.EndText();
        AddRunways(builder, landings, separations, runways ?? 0);
        if (!withCosts)
        {
            builder.Document.Notes.Add(
                "Only the windows and separations are used: costs are not optimised without --costs."
            );
        }

        void ReadCost(Row onTime, string what)
        {
            ReadOnlySpan<char> amount = fields.SkipLineBreaks().Decimal(what);
            if (withCosts)
            {
                builder.Prefer(onTime, PriceOf(amount.ToString(), builder.Source, fields.Offset), fields.Place);
            }
        }
    }

    /// <summary>A landing takes no time, and has a mode for each runway.</summary>
    private static void AddRunways(
        ProblemBuilder builder,
        List<(ActivityRows Task, TextRange Place)> landings,
        List<long> separations,
        int runways
    )
    {
        var apart = new SetupTimes(holdsForAllPairs: true);
        for (int pair = 0; pair < landings.Count * landings.Count; pair++)
        {
            (int first, int second) = Math.DivRem(pair, landings.Count);
            if (first != second)
            {
                apart.Set(landings[first].Task.Start, landings[second].Task.Start, separations[pair]);
            }
        }

        for (int mode = 0; mode < runways; mode++)
        {
            ResourceTable runway = builder.Tasks.AddResource($"r{mode + 1}", 1);
            runway.Setups = apart;
            landings.ForEach(landing => builder.Tasks.Use(runway, landing.Task, mode, 1, landing.Place));
        }
    }

    private static Price PriceOf(string amount, SourceText source, int offset)
    {
        try
        {
            return Price.Read(amount, per: null);
        }
        catch (FormatException error)
        {
            throw source.Error(offset, error.Message);
        }
    }
}
