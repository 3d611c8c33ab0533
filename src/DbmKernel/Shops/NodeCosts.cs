using DbmKernel.Costs;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Shops;

/// <summary>A price for each tick by which a node comes before a time.</summary>
internal readonly record struct Hinge(long Time, long Price);

/// <summary>
/// A cost model, node by node. A node's own cost is a slope times its value, plus its hinges.
/// </summary>
internal sealed class NodeCosts
{
    /// <summary>
    /// The costs must have been through the <see cref="Optimizer"/>, which refuses sums that are too large.
    /// </summary>
    public NodeCosts(Shop shop, CostModel costs)
    {
        SystemView view = shop.Table.View;
        Slopes = new long[shop.VertexCount];
        Hinges = [.. Enumerable.Repeat(Array.Empty<Hinge>(), shop.VertexCount)];
        IsShared = new bool[shop.VertexCount];
        foreach ((Variable variable, long weight) in costs.Weights)
        {
            Slopes[shop.Groups.NodeOf(view.VertexOf(variable))] += weight;
            Constant += Math.BigMul(weight, shop.Groups.OffsetOf(view.VertexOf(variable)));
        }

        foreach (Preference preference in costs.Preferences.Span)
        {
            Row row = shop.Groups.OnNodes(view.ToRow(preference.Constraint));
            if (row.From == 0)
            {
                Add(row, preference.BelowPrice, preference.AbovePrice);
            }
            else if (row.To == 0)
            {
                Add(row.Reversed(), preference.AbovePrice, preference.BelowPrice);
            }
            else
            {
                IsShared[row.From] = true;
                IsShared[row.To] = true;
            }
        }
    }

    /// <summary>The total is this, plus each node's own cost, plus what the preferences on differences cost.</summary>
    public Int128 Constant { get; private set; }

    public long[] Slopes { get; }

    public Hinge[][] Hinges { get; }

    /// <summary>By node: whether it also has a preference on its difference with another.</summary>
    public bool[] IsShared { get; }

    /// <summary>Whether being a tick later never costs one node less than it costs another.</summary>
    public bool IsAsUrgent(int one, int other)
    {
        bool IsAsSteepBefore(Hinge hinge) => SlopeBefore(one, hinge.Time) >= SlopeBefore(other, hinge.Time);
        return Slopes[one] >= Slopes[other] && Hinges[one].All(IsAsSteepBefore) && Hinges[other].All(IsAsSteepBefore);
    }

    public Int128 CostOf(int node, long value)
    {
        Int128 cost = Math.BigMul(Slopes[node], value);
        foreach (Hinge hinge in Hinges[node])
        {
            cost += Math.BigMul(hinge.Price, Math.Max(0, hinge.Time - value));
        }

        return cost;
    }

    public bool HasOwnCost(int node) => Slopes[node] != 0 || Hinges[node].Length > 0;

    /// <summary>Whether a node never costs less for being later.</summary>
    public bool IsRegular(int node) => SlopeBefore(node, long.MinValue) >= 0;

    /// <summary>
    /// The least that a node costs within a window, whose ends may be open. Null if there is no least.
    /// </summary>
    public Int128? LeastCostOf(int node, long min, long max)
    {
        if ((max == Ticks.NoMax && Slopes[node] < 0) || (min == Ticks.NoMin && SlopeBefore(node, long.MinValue) > 0))
        {
            return null;
        }

        long[] corners = [0, min, max, .. Hinges[node].Select(hinge => hinge.Time)];
        return corners
            .Where(time => Ticks.OrNull(time) is not null)
            .Min(time => CostOf(node, Math.Clamp(time, min, max)));
    }

    private long SlopeBefore(int node, long time) =>
        Slopes[node] - Hinges[node].Where(hinge => hinge.Time >= time).Sum(hinge => hinge.Price);

    private void Add(in Row window, long earlyPrice, long latePrice)
    {
        if (window.HasMin)
        {
            Add(window.To, window.Min, earlyPrice);
        }

        if (window.HasMax)
        {
            Slopes[window.To] += latePrice;
            Constant -= Math.BigMul(latePrice, window.Max);
            Add(window.To, window.Max, latePrice);
        }
    }

    private void Add(int node, long time, long price)
    {
        if (Hinges[node] is [.., Hinge last] && last.Time == time)
        {
            Hinges[node][^1] = new Hinge(time, last.Price + price);
        }
        else
        {
            Hinges[node] = [.. Hinges[node], new Hinge(time, price)];
        }
    }
}
