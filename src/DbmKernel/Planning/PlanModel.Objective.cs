using DbmKernel.Shops;
using DbmKernel.Storage;

namespace DbmKernel;

// What makes one plan better than another: a weighted sum, missed preferences, and the prices of what is left out.
public sealed partial class PlanModel
{
    internal CostModel Costs { get; private set; }

    /// <summary>The differences that are minimised before the objective, in order. Only their ends count.</summary>
    internal List<Row> Priorities { get; } = [];

    internal Goal Goal
    {
        get
        {
            bool hasPrices = Costs.HasPreferences || Table.Optional.Count > 0;
            return (hasPrices, Costs.Weights.ToArray()) switch
            {
                (false, []) => new Goal(null, null),
                (false, [{ Weight: 1, Variable.Vertex: > 0 } only]) => new Goal(only.Variable.Vertex, null),
                _ => new Goal(null, Costs),
            };
        }
    }

    /// <summary>
    /// Adds a variable, times a weight, to the objective. An activity that is left out starts and ends at 0.
    /// </summary>
    public void Minimize(Variable variable, long weight = 1) => Costs.Minimize(Own(variable), weight);

    /// <summary>Subtracts a variable, times a weight, from the objective.</summary>
    public void Maximize(Variable variable, long weight = 1) => Costs.Maximize(Own(variable), weight);

    /// <summary>Adds a constraint that may be missed, at a price for each tick.</summary>
    /// <returns>Its place among the preferences, as a <see cref="Miss"/> gives it.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The price is negative.</exception>
    public int Prefer(Constraint constraint, long price = 1)
    {
        Table.View.ToRow(constraint);
        return Costs.Prefer(constraint, price);
    }

    /// <summary>
    /// Prefers a variable at a time, with a price for each tick early and another for each tick late.
    /// </summary>
    /// <inheritdoc cref="Prefer"/>
    public int Target(Variable variable, long time, long earlyPrice = 1, long latePrice = 1) =>
        Costs.Target(Own(variable), time, earlyPrice, latePrice);

    /// <inheritdoc cref="CostModel.RemovePreference"/>
    public void RemovePreference(int place) => Costs.RemovePreference(place);

    /// <summary>
    /// Has a difference made as small as it can be, and held there, before the objective counts. Several are taken in
    /// the order given. For one variable, subtract <see cref="Variable.Origin"/>. A result's windows keep it there; its
    /// ranges, samples and network have the model's constraints alone.
    /// </summary>
    public void MinimizeFirst(Difference difference) =>
        Priorities.Add(Row.Arc(Table.View.VertexOf(difference.From), Table.View.VertexOf(difference.To), 0));

    /// <summary>Takes out every weight, preference and priority. The prices of optional activities stay.</summary>
    public void ClearObjective()
    {
        Costs = new CostModel();
        Priorities.Clear();
    }

    private Variable Own(Variable variable) => Table.View[Table.View.VertexOf(variable)];
}
