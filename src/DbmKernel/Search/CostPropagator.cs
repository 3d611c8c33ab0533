using System.Runtime.CompilerServices;
using DbmKernel.Shops;
using DbmKernel.Support;

namespace DbmKernel.Search;

/// <summary>A price for each tick of <c>Head - Tail - Length</c>.</summary>
/// <param name="Tail">The variable that is subtracted, which may be the constant 0.</param>
/// <param name="Head">The other.</param>
/// <param name="Length">The part of the difference that is free.</param>
/// <param name="Price">Above 0.</param>
/// <param name="IsHinge">Whether a difference below the length costs nothing, instead of gaining.</param>
internal readonly record struct CostTerm(int Tail, int Head, long Length, long Price, bool IsHinge);

/// <summary>
/// Keeps a sum of costs at or below a cap. The bounds give each term a least cost, and what the cap leaves over their
/// sum limits how much more each can have.
/// </summary>
internal sealed class CostPropagator : IPropagator
{
    private readonly Trail _trail;
    private readonly CostTerm[] _terms;
    private readonly Budget _budget;
    private readonly int _number;

    public CostPropagator(Trail trail, CostTerm[] terms, Budget budget)
    {
        _trail = trail;
        _terms = terms;
        _budget = budget;
        _number = trail.Register(this);
    }

    /// <summary>It may only be lowered, and only at the root.</summary>
    public Int128? Cap { get; set; }

    public IEnumerable<int> WakingSides => _terms.SelectMany(term => (int[])[2 * term.Tail, (2 * term.Head) + 1]);

    /// <summary>The least total that the bounds allow at a length of the trail, or null if there is none.</summary>
    [MethodImpl(Compile.Hot)]
    public Int128? LeastAt(int moment)
    {
        _budget.Spend(2L * _terms.Length);
        Int128 total = 0;
        foreach (ref readonly CostTerm term in _terms.AsSpan())
        {
            long excess = ExcessOf(term, moment);
            if (excess == Ticks.NoMin)
            {
                return null;
            }

            if (excess != 0)
            {
                total += Math.BigMul(excess, term.Price);
            }
        }

        return total;
    }

    [MethodImpl(Compile.Hot)]
    public bool Propagate()
    {
        int moment = _trail.Count;
        if (Cap - LeastAt(moment) is not Int128 slack)
        {
            return true;
        }

        if (slack < 0)
        {
            AddTerms(-slack - 1, skipped: -1, moment, _trail.Fail());
            return false;
        }

        if (slack > Limits.MaxConstant)
        {
            return true;
        }

        long[] bounds = _trail.Bounds;
        for (int index = 0; index < _terms.Length; index++)
        {
            ref readonly CostTerm term = ref _terms[index];
            long longest =
                term.Length + ExcessOf(term, moment) + (term.Price == 1 ? (long)slack : (long)slack / term.Price);
            for (int arc = 0; arc < 2; arc++)
            {
                (int source, int target) =
                    arc == 0 ? (2 * term.Tail, 2 * term.Head) : ((2 * term.Head) + 1, (2 * term.Tail) + 1);
                bool isInRange =
                    Math.Abs(bounds[source]) <= Limits.MaxValue / 2 && Math.Abs(longest) <= Limits.MaxValue / 2;
                if (
                    target > 1
                    && isInRange
                    && !_trail.TrySet(new Literal(target, bounds[source] + longest), new Reason(_number, index))
                )
                {
                    return false;
                }
            }
        }

        return true;
    }

    [MethodImpl(Compile.Hot)]
    public void Explain(Literal literal, int data, int moment, List<Literal> reasons)
    {
        ref readonly CostTerm term = ref _terms[data];
        int source = (literal.Side & 1) == 0 ? 2 * term.Tail : (2 * term.Head) + 1;
        long sourceBound = _trail.BoundAt(source, moment);
        reasons.Add(new Literal(source, sourceBound));

        // Were the literal false, the term would have this much excess, and the total would pass the cap.
        Int128 excess = (Int128)literal.Bound + 1 - sourceBound - term.Length;
        Int128 total = LeastAt(moment)!.Value + ((excess - ExcessOf(term, moment)) * term.Price);
        AddTerms(total - Cap!.Value - 1, data, moment, reasons);
    }

    /// <summary>The least ticks that a term is paid for, or <see cref="Ticks.NoMin"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long ExcessOf(in CostTerm term, int moment)
    {
        long upper = _trail.BoundAt(2 * term.Tail, moment);
        long lower = -_trail.BoundAt((2 * term.Head) + 1, moment);
        long excess = upper == Ticks.NoMax || lower == Ticks.NoMin ? Ticks.NoMin : checked(lower - upper - term.Length);
        return term.IsHinge ? Math.Max(excess, 0) : excess;
    }

    /// <summary>Adds the bounds behind each term's cost, but for those that what is to spare can pay for.</summary>
    [MethodImpl(Compile.Hot)]
    private void AddTerms(Int128 spare, int skipped, int moment, List<Literal> reasons)
    {
        int root = _trail.CountAt(0);
        for (int index = 0; index < _terms.Length; index++)
        {
            ref readonly CostTerm term = ref _terms[index];
            long excess = ExcessOf(term, moment);
            long atRoot = _trail.Level == 0 ? Ticks.NoMin : ExcessOf(term, Math.Min(root, moment));
            if (index == skipped || excess == atRoot || (term.IsHinge && excess == 0))
            {
                continue;
            }

            if (atRoot != Ticks.NoMin && ((Int128)excess - atRoot) * term.Price is var rise && rise <= spare)
            {
                spare -= rise;
                continue;
            }

            reasons.Add(new Literal(2 * term.Tail, _trail.BoundAt(2 * term.Tail, moment)));
            reasons.Add(new Literal((2 * term.Head) + 1, _trail.BoundAt((2 * term.Head) + 1, moment)));
        }
    }
}
