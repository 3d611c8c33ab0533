using System.Runtime.CompilerServices;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Numbers;

/// <summary>In rising order, so that a relation's mirror image is its negative.</summary>
internal enum Relation
{
    Less = -2,
    AtMost = -1,
    Equal = 0,
    AtLeast = 1,
    Greater = 2,
}

/// <summary>A few variables with whole coefficients, plus a constant in the builder's units.</summary>
internal struct Linear
{
    private const int Capacity = 4;
    private const int LargestCoefficient = 1000;

    private Terms _terms;
    private int _count;

    public Int128 Constant { get; private set; }

    public readonly bool IsConstant => _count == 0;

    public static Linear OfConstant(Int128 units) => new() { Constant = units };

    public static Linear OfVertex(int vertex)
    {
        var linear = new Linear { _count = 1 };
        linear._terms[0] = (vertex, 1);
        return linear;
    }

    /// <summary>Adds a small multiple of another expression.</summary>
    public void Add(in Linear other, int factor, SourceText source, int offset)
    {
        Constant += factor == 1 ? other.Constant : factor == -1 ? -other.Constant : factor * other.Constant;
        if (Int128.Abs(Constant) >= Number.Ceiling)
        {
            throw source.Error(offset, $"the constants add up to more than {ReadLimits.Digits} digits, which is the limit");
        }

        for (int term = 0; term < other._count; term++)
        {
            int slot = 0;
            while (slot < _count && _terms[slot].Vertex != other._terms[term].Vertex)
            {
                slot++;
            }

            if (slot == _count)
            {
                _terms[_count < Capacity ? _count++ : throw TooManyVariables(source, offset)] = (other._terms[term].Vertex, 0);
            }

            int coefficient = _terms[slot].Coefficient += factor * other._terms[term].Coefficient;
            _terms[slot] = coefficient == 0 ? _terms[--_count] : Math.Abs(coefficient) <= LargestCoefficient ? _terms[slot] : throw BadCoefficient(source, offset);
        }
    }

    /// <summary>The signed vertices for which the variable part is <c>to - from</c>.</summary>
    public readonly (int From, int To) Ends(SourceText source, int offset)
    {
        (int first, int a) = _count > 0 ? _terms[0] : default;
        (int second, int b) = _count > 1 ? _terms[1] : default;
        return (a, b) switch
        {
            _ when _count > 2 => throw TooManyVariables(source, offset),
            (0 or 1, 0 or -1) => (second, first),
            (-1, 0 or 1) => (first, second),
            (1, 1) or (-1, -1) => (-b * second, a * first),
            (2 or -2, 0) => (-a / 2 * first, a / 2 * first),
            _ => throw BadCoefficient(source, offset),
        };
    }

    public static ProblemFormatException BadCoefficient(SourceText source, int offset) =>
        source.Error(offset, "this coefficient cannot be solved: each variable must have 1 or -1, or 2 or -2 when it stands alone");

    private static ProblemFormatException TooManyVariables(SourceText source, int offset) => source.Error(offset, "a constraint can relate at most two variables");

    [InlineArray(Capacity)]
    private struct Terms
    {
        private (int Vertex, int Coefficient) _first;
    }
}
