using System.Runtime.CompilerServices;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Dbm;

/// <summary>A few variables with whole coefficients, plus a constant in the ruler's units.</summary>
internal struct Linear
{
    private const int Capacity = 4;
    private const int LargestCoefficient = 1000;

    private Terms _terms;
    private int _count;

    public Int128 Constant { get; private set; }

    public readonly int VariableCount => _count;

    /// <summary>The sum of the coefficients: 0 for a difference, and 1 or -1 for a single event.</summary>
    public readonly int Weight
    {
        get
        {
            int weight = 0;
            for (int term = 0; term < _count; term++)
            {
                weight += _terms[term].Coefficient;
            }

            return weight;
        }
    }

    public static ProblemFormatException BadCoefficient(SourceText source, int offset) =>
        source.Error(
            offset,
            "this coefficient cannot be solved: each variable must have 1 or -1, or 2 or -2 when it stands alone"
        );

    /// <summary>Adds or subtracts another expression.</summary>
    public void Add(in Linear other, int sign, SourceText source, int offset)
    {
        AddConstant(other.Constant, sign, source, offset);
        for (int term = 0; term < other._count; term++)
        {
            AddVertex(other._terms[term].Vertex, sign * other._terms[term].Coefficient, source, offset);
        }
    }

    public void AddConstant(Int128 units, int sign, SourceText source, int offset)
    {
        Constant += sign > 0 ? units : -units;
        if (Int128.Abs(Constant) >= Number.Ceiling)
        {
            throw source.Error(
                offset,
                $"the constants add up to more than {ReadLimits.Digits} digits, which is the limit"
            );
        }
    }

    public void AddVertex(int vertex, int coefficient, SourceText source, int offset)
    {
        int slot = 0;
        while (slot < _count && _terms[slot].Vertex != vertex)
        {
            slot++;
        }

        if (slot == Capacity)
        {
            throw TooManyVariables(source, offset);
        }

        if (slot == _count)
        {
            _terms[_count++] = (vertex, 0);
        }

        _terms[slot].Coefficient += coefficient;
        if (Math.Abs(_terms[slot].Coefficient) > LargestCoefficient)
        {
            throw BadCoefficient(source, offset);
        }

        if (_terms[slot].Coefficient == 0)
        {
            _terms[slot] = _terms[--_count];
        }
    }

    /// <summary>The signed vertices for which the variable part is <c>to - from</c>.</summary>
    public readonly (int From, int To) Ends(SourceText source, int offset)
    {
        if (_count > 2)
        {
            throw TooManyVariables(source, offset);
        }

        (int first, int a) = _count > 0 ? _terms[0] : default;
        (int second, int b) = _count > 1 ? _terms[1] : default;
        return (a, b) switch
        {
            (0 or 1, 0 or -1) => (second, first),
            (-1, 0 or 1) => (first, second),
            (1, 1) or (-1, -1) => (-b * second, a * first),
            (2 or -2, 0) => (-a / 2 * first, a / 2 * first),
            _ => throw BadCoefficient(source, offset),
        };
    }

    private static ProblemFormatException TooManyVariables(SourceText source, int offset) =>
        source.Error(offset, "a constraint can relate at most two variables");

    [InlineArray(Capacity)]
    private struct Terms
    {
        private (int Vertex, int Coefficient) _first;
    }
}
