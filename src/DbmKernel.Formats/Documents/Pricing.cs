using System.Numerics;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Formats.Documents;

/// <summary>What it costs to miss a row: an amount for each so many of the text's units.</summary>
/// <param name="Amount">The amount.</param>
/// <param name="Per">The seconds that it is for, where the text says.</param>
internal readonly record struct Price(Number Amount, Number? Per)
{
    /// <summary>Reads <c>5</c>, <c>2 per min</c> or <c>1.5 per 10 s</c>.</summary>
    /// <exception cref="FormatException">It is none of these.</exception>
    public static Price Read(string amount, string? per)
    {
        if (
            Literals.ReadAll(amount)
                is not { Kind: LiteralKind.Plain, IsInfinite: false, Noise: not Noise.Clipped } cost
            || cost.Value.Units < 0
        )
        {
            throw new FormatException($"expected a cost of 0 or more, but found {Quoting.Excerpt(amount)}");
        }

        if (per is null)
        {
            return new Price(cost.Value, null);
        }

        bool isUnit = TimeUnits.IsUnit(per);
        if (
            Literals.ReadAll(isUnit ? $"1 {per}" : per) is not { Kind: LiteralKind.Duration } length
            || length.Value.Units <= 0
        )
        {
            throw new FormatException(
                $"expected a unit of time after 'per', such as min, but found {Quoting.Excerpt(per)}"
            );
        }

        return new Price(cost.Value, length.Value);
    }

    public override string ToString() => Per is Number per ? $"{Amount} per {per}s" : $"{Amount}";
}

/// <summary>A row that may be missed. With no price, each unit costs 1.</summary>
internal readonly record struct Wish(Row Row, Price? Price, TextRange Place);

/// <summary>A text's weighted objective and its preferences, in the text's own numbers.</summary>
internal sealed class Pricing
{
    /// <summary>Each vertex and its weight, as written.</summary>
    public List<(int Vertex, Number Weight)> Weights { get; } = [];

    /// <summary>Whether the weighted sum, less the missed preferences, is to be as large as possible.</summary>
    public bool IsMaximized { get; set; }

    public List<Wish> Wishes { get; private init; } = [];

    /// <summary>The start of each optional task, and what leaving it out costs.</summary>
    public List<(int Start, Number Price)> SkipPrices { get; private init; } = [];

    /// <summary>Where the first of all these stands.</summary>
    public int Offset { get; init; }

    /// <summary>A model's costs. A total in the text's own numbers is then the model's, times the step.</summary>
    public static Pricing Of(PlanModel model, Number step)
    {
        var pricing = new Pricing();
        pricing.Weights.AddRange(
            model
                .Costs.Weights.ToArray()
                .Where(term => term.Variable.Vertex != 0)
                .Select(term => (term.Variable.Vertex, Number.Whole(term.Weight)))
        );
        pricing.SkipPrices.AddRange(
            model
                .Table.Activities.Values.Where(task => task.SkipPrice is not null)
                .Select(task => (task.Start, Number.Whole(task.SkipPrice!.Value) * step))
        );
        foreach ((Constraint wish, long below, long above) in model.Costs.Preferences.Span)
        {
            Row row = model.Table.View.ToRow(wish);
            (Row Row, long Price)[] sides =
                below == above
                    ? [(row, below)]
                    : [(row with { Max = Ticks.NoMax }, below), (row with { Min = Ticks.NoMin }, above)];
            pricing.Wishes.AddRange(
                sides
                    .Where(side => side.Row.HasMin || side.Row.HasMax)
                    .Select(side => new Wish(side.Row, new Price(Number.Whole(side.Price), null), default))
            );
        }

        return pricing;
    }

    /// <summary>The same, with one variable in place of the weighted sum.</summary>
    public Pricing Minimizing(int vertex) =>
        new()
        {
            Offset = Offset,
            Weights = { (vertex, Number.Whole(1)) },
            Wishes = Wishes,
            SkipPrices = SkipPrices,
        };

    /// <summary>
    /// The costs as whole numbers for each tick, and how many of those make 1. It also gives the document's optional
    /// tasks their prices.
    /// </summary>
    public (CostModel Model, BigInteger Denominator) ToModel(Document document)
    {
        try
        {
            List<(int Vertex, Number Weight)> weights = Weights;
            Fraction tick = Fraction.Of(document.Notation.Grid.Step) / new Fraction(document.Notation.Grid.Divisor, 1);
            Fraction sign = IsMaximized ? -Fraction.One : Fraction.One;

            // Many wishes share a few prices, and fractions are slow.
            Dictionary<Price, int> placeOfPrice = [];
            List<Fraction> rates = [.. weights.Select(term => sign * Fraction.Of(term.Weight) * tick)];
            List<int> places = [.. Enumerable.Range(0, weights.Count)];
            foreach (Wish wish in Wishes)
            {
                Price price = wish.Price ?? new Price(Number.Whole(1), null);
                if (placeOfPrice.TryAdd(price, rates.Count))
                {
                    rates.Add(RateOf(price) * tick);
                }

                places.Add(placeOfPrice[price]);
            }

            rates.AddRange(SkipPrices.Select(skip => Fraction.Of(skip.Price)));
            BigInteger denominator = rates.Aggregate(BigInteger.One, (common, rate) =>
                common / BigInteger.GreatestCommonDivisor(common, rate.Below) * rate.Below
            );
            List<long> whole = rates.ConvertAll(rate => Whole(rate.Above * (denominator / rate.Below)));
            foreach (((int start, _), long price) in SkipPrices.Zip(whole[^SkipPrices.Count..]))
            {
                document.Table.Activities[start].SkipPrice = price;
            }

            return (Fill(document.View, weights, [.. places.Select(place => whole[place])]), denominator);
        }
        catch (FormatException)
        {
            throw document.Source.Error(
                Offset,
                "these costs cannot be held exactly: over their common denominator, each must lie within 2^60 "
                    + "for a step"
            );
        }
    }

    private static Fraction RateOf(Price price) =>
        Fraction.Of(price.Amount) / Fraction.Of(price.Per ?? Number.Whole(1));

    private static long Whole(BigInteger price)
    {
        if (BigInteger.Abs(price) > Limits.MaxConstant)
        {
            throw Number.TooLong();
        }

        return (long)price;
    }

    private CostModel Fill(SystemView view, List<(int Vertex, Number Weight)> weights, long[] prices)
    {
        var model = new CostModel();
        for (int index = 0; index < weights.Count; index++)
        {
            model.Minimize(view[weights[index].Vertex], prices[index]);
        }

        for (int index = 0; index < Wishes.Count; index++)
        {
            model.Prefer(view.ToConstraint(Wishes[index].Row), prices[weights.Count + index]);
        }

        return model;
    }
}
