using System.Runtime.InteropServices;
using DbmKernel.Costs;
using DbmKernel.Support;

namespace DbmKernel;

/// <summary>
/// What a solution costs: a weighted sum of variables, plus a price for each tick by which it misses a preference.
/// It goes with any system or network that has its variables. For decimal prices, count in a smaller unit, such as
/// cents.
/// </summary>
public sealed class CostModel
{
    private readonly List<(Variable Variable, long Weight)> _weights = [];
    private Preference[] _preferences = [];
    private int _count;
    private Stack<int>? _freePlaces;

    internal ReadOnlySpan<(Variable Variable, long Weight)> Weights => CollectionsMarshal.AsSpan(_weights);

    /// <summary>A free snapshot: all but an addition at the end copies the array first.</summary>
    internal ReadOnlyMemory<Preference> Preferences => _preferences.AsMemory(0, _count);

    internal bool HasPreferences => _count > (_freePlaces?.Count ?? 0);

    /// <summary>Adds a variable, times a weight, to the total.</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The weight lies beyond <see cref="Limits.MaxConstant"/>.
    /// </exception>
    public void Minimize(Variable variable, long weight = 1) => _weights.Add((variable, Ticks.Constant(weight)));

    /// <summary>Subtracts a variable, times a weight, from the total.</summary>
    /// <inheritdoc cref="Minimize" path="/exception"/>
    public void Maximize(Variable variable, long weight = 1) => Minimize(variable, -Ticks.Constant(weight));

    /// <summary>Adds a constraint that may be missed, at a price for each tick.</summary>
    /// <returns>Its place among the preferences, from 0.</returns>
    /// <exception cref="ArgumentOutOfRangeException">
    /// A price is negative, or beyond <see cref="Limits.MaxConstant"/>.
    /// </exception>
    public int Prefer(Constraint constraint, long price = 1) => Add(constraint, price, price);

    /// <summary>
    /// Prefers a variable at a time, with a price for each tick early and another for each tick late.
    /// </summary>
    /// <inheritdoc cref="Prefer"/>
    public int Target(Variable variable, long time, long earlyPrice = 1, long latePrice = 1) =>
        Add(variable == time, earlyPrice, latePrice);

    /// <summary>
    /// Gives each variable of an earlier solution its value there as a target, for the least disturbance.
    /// </summary>
    /// <inheritdoc cref="Prefer" path="/exception"/>
    public void StayNear(Solution solution, long price = 1)
    {
        ArgumentNullException.ThrowIfNull(solution);
        Constraint[] targets = [.. solution.Variables.Select(variable => variable == solution[variable])];
        foreach (Constraint target in targets)
        {
            Prefer(target, price);
        }
    }

    /// <summary>Takes a preference out. The others keep their places, and a later one may take this.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is none at that place.</exception>
    public void RemovePreference(int place)
    {
        if ((uint)place >= (uint)_count || _preferences[place] == Preference.None)
        {
            throw new ArgumentOutOfRangeException(nameof(place), place, "There is no preference at this place.");
        }

        Free([place]);
    }

    /// <summary>
    /// Takes out every weight and preference that names a variable, as when a network has retired it.
    /// </summary>
    public void Remove(Variable variable) => Remove(other => other == variable);

    /// <summary>A copy that has nothing on some variables.</summary>
    internal CostModel Without(Func<Variable, bool> isGone)
    {
        var copy = new CostModel { _preferences = _preferences[.._count], _count = _count };
        copy._weights.AddRange(_weights);
        copy.Remove(isGone);
        return copy;
    }

    internal void Restate(Func<Constraint, Constraint> change) =>
        _preferences = [
            .. _preferences
                .Take(_count)
                .Select(preference => preference with { Constraint = change(preference.Constraint) }),
        ];

    internal void Remove(Func<Variable, bool> isGone)
    {
        _weights.RemoveAll(term => isGone(term.Variable));
        bool IsOnIt(int place) =>
            _preferences[place] is var old
            && old != Preference.None
            && (isGone(old.Constraint.From) || isGone(old.Constraint.To));
        Free([.. Enumerable.Range(0, _count).Where(IsOnIt)]);
    }

    internal int Add(in Constraint constraint, long belowPrice, long abovePrice)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(Ticks.Constant(belowPrice), "price");
        ArgumentOutOfRangeException.ThrowIfNegative(Ticks.Constant(abovePrice), "price");
        if (_freePlaces?.TryPop(out int free) == true)
        {
            _preferences = [.. _preferences];
            _preferences[free] = new Preference(constraint, belowPrice, abovePrice);
            return free;
        }

        Growth.Ensure(ref _preferences, _count + 1);
        _preferences[_count] = new Preference(constraint, belowPrice, abovePrice);
        return _count++;
    }

    private void Free(int[] places)
    {
        _preferences = places.Length == 0 ? _preferences : [.. _preferences];
        foreach (int place in places)
        {
            _preferences[place] = Preference.None;
            (_freePlaces ??= []).Push(place);
        }
    }
}
