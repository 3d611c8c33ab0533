using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Formats.Airland;

/// <summary>
/// Reads an OR-Library aircraft landing file, for one runway. Line breaks mean nothing in it.
/// </summary>
internal static class AirlandReader
{
    public static void Read(ProblemBuilder builder, bool withCosts)
    {
        var fields = new Fields(builder.Source);
        int count = fields.SkipLineBreaks().Count("the number of aircraft", 1, charactersEach: 12);
        builder.RequireRoomFor((long)count * (count + 1) / 2, fields.Offset);
        fields.SkipLineBreaks().Integer("the freeze time");
        List<long> separations = [];
        for (int aircraft = 0; aircraft < count; aircraft++)
        {
            fields.SkipLineBreaks().Integer("an appearance time");
            long earliest = fields.SkipLineBreaks().Integer("an earliest landing time");
            int offset = fields.Offset;
            long target = fields.SkipLineBreaks().Integer("a target time");
            long latest = fields.SkipLineBreaks().Integer("a latest landing time");
            builder.AddVariable($"p{aircraft + 1}", earliest, latest, offset);
            ReadCost(new Row(0, aircraft + 1, target, Ticks.NoMax), "the cost of landing early");
            ReadCost(new Row(0, aircraft + 1, Ticks.NoMin, target), "the cost of landing late");
            for (int other = 0; other < count; other++)
            {
                separations.Add(fields.SkipLineBreaks().Integer("a separation"));
                if (other < aircraft)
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
