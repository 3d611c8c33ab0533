using System.Numerics;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;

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

    public List<Wish> Wishes { get; } = [];

    /// <summary>Where the first of all these stands.</summary>
    public int Offset { get; init; }

    /// <summary>The costs in whole coins for each tick, and how many coins make 1.</summary>
    /// <param name="document">The document that this belongs to.</param>
    /// <param name="instead">A variable to minimise in place of the weighted sum.</param>
    public (CostModel Model, BigInteger CoinsPerUnit) ToModel(Document document, Variable? instead = null)
    {
        try
        {
            List<(int Vertex, Number Weight)> weights = instead is Variable only
                ? [(only.Vertex, Number.Whole(1))]
                : Weights;
            Fraction tick = Fraction.Of(document.Notation.Grid.Step);
            Fraction sign = IsMaximized && instead is null ? -Fraction.One : Fraction.One;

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

            BigInteger coins = rates.Aggregate(BigInteger.One, (common, rate) =>
                common / BigInteger.GreatestCommonDivisor(common, rate.Below) * rate.Below
            );
            List<long> whole = rates.ConvertAll(rate => Whole(rate.Above * (coins / rate.Below)));
            return (Fill(document.View, weights, [.. places.Select(place => whole[place])]), coins);
        }
        catch (FormatException)
        {
            throw document.Source.Error(
                Offset,
                "these costs cannot be held exactly: in their smallest common coin, each must lie within 2^60 "
                    + "for a step"
            );
        }
    }

    private static Fraction RateOf(Price price) =>
        Fraction.Of(price.Amount) / Fraction.Of(price.Per ?? Number.Whole(1));

    private static long Whole(BigInteger coins)
    {
        if (BigInteger.Abs(coins) > Limits.MaxConstant)
        {
            throw Number.TooLong();
        }

        return (long)coins;
    }

    private CostModel Fill(SystemView view, List<(int Vertex, Number Weight)> weights, long[] coins)
    {
        var model = new CostModel();
        for (int index = 0; index < weights.Count; index++)
        {
            model.Minimize(view[weights[index].Vertex], coins[index]);
        }

        for (int index = 0; index < Wishes.Count; index++)
        {
            model.Prefer(view.ToConstraint(Wishes[index].Row), coins[weights.Count + index]);
        }

        return model;
    }
}
