using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Smt;

/// <summary>
/// What a term evaluates to. <c>let</c> and definitions share values, so they form a graph that may be far smaller than
/// its expansion.
/// </summary>
internal abstract class SmtValue;

/// <summary>A Boolean term, and where it was written.</summary>
internal abstract class Formula(TextRange place, int depth) : SmtValue
{
    public TextRange Place => place;

    public int Depth => depth;

    private bool? Constant => this is Junction { Operands: [] } empty ? empty.IsAll : null;

    public static Formula Of(TextRange place, bool isTrue) => new Junction(place, isTrue, []);

    /// <summary>Drops constant operands, so that <c>(and true x)</c> is x wherever it stands.</summary>
    public static Formula Join(TextRange place, bool isAll, IEnumerable<Formula> operands)
    {
        Formula[] kept = [.. operands.Where(operand => operand.Constant != isAll)];
        if (kept is [Formula only])
        {
            return only;
        }

        return Array.Find(kept, operand => operand.Constant is not null) ?? new Junction(place, isAll, kept);
    }

    public static Formula Negate(TextRange place, Formula operand) =>
        operand.Constant is bool isTrue ? Of(place, !isTrue) : new Not(place, operand);

    public static Formula Choose(TextRange place, Formula condition, Formula then, Formula otherwise) =>
        (condition.Constant, then.Constant, otherwise.Constant) switch
        {
            (true, _, _) => then,
            (false, _, _) => otherwise,
            (_, true, true) or (_, false, false) => then,
            (_, true, _) => Join(place, isAll: false, [condition, otherwise]),
            (_, false, _) => Join(place, isAll: true, [Negate(place, condition), otherwise]),
            (_, _, true) => Join(place, isAll: false, [Negate(place, condition), then]),
            (_, _, false) => Join(place, isAll: true, [condition, then]),
            _ => new Choice(place, condition, then, otherwise),
        };

    public static Formula Differ(TextRange place, Formula one, Formula other) =>
        Choose(place, one, Negate(place, other), other);

    /// <summary><c>To - From Relation Units</c>.</summary>
    internal sealed class Atom(TextRange place, int from, int to, Relation relation, Int128 units) : Formula(place, 0)
    {
        public int From => from;

        public int To => to;

        public Relation Relation => relation;

        public Int128 Units => units;
    }

    /// <summary>A Bool variable.</summary>
    internal sealed class Switch(TextRange place, int vertex) : Formula(place, 0)
    {
        public int Vertex => vertex;
    }

    internal sealed class Not(TextRange place, Formula operand) : Formula(place, operand.Depth + 1)
    {
        public Formula Operand => operand;
    }

    /// <summary>All of the operands or any of them. With none, that is true or false.</summary>
    internal sealed class Junction(TextRange place, bool isAll, Formula[] operands)
        : Formula(place, 1 + DeepestOf(operands))
    {
        public bool IsAll => isAll;

        public Formula[] Operands => operands;
    }

    internal sealed class Choice(TextRange place, Formula condition, Formula then, Formula otherwise)
        : Formula(place, 1 + DeepestOf([condition, then, otherwise]))
    {
        public Formula Condition => condition;

        public Formula Then => then;

        public Formula Otherwise => otherwise;
    }

    private static int DeepestOf(Formula[] operands) =>
        operands.Length == 0 ? 0 : operands.Max(operand => operand.Depth);
}
