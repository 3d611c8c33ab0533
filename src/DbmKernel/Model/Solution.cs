using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace DbmKernel;

/// <summary>A value for each variable, such that all constraints hold. It never changes.</summary>
public sealed class Solution
{
    private readonly Variable[] _variableOfVertex;
    private readonly long[] _valueOfVertex;

    /// <summary>The array of variables may run on past the last that has a value.</summary>
    internal Solution(Variable[] variableOfVertex, long[] valueOfVertex)
    {
        _variableOfVertex = variableOfVertex;
        _valueOfVertex = valueOfVertex;
    }

    /// <summary>The values, by <see cref="Variable.Index"/>.</summary>
    public ReadOnlySpan<long> Values => _valueOfVertex.AsSpan(1);

    internal IEnumerable<Variable> Variables =>
        _variableOfVertex.Take(1.._valueOfVertex.Length).Where(variable => variable.IsCallers);

    /// <summary>The value of a variable.</summary>
    /// <exception cref="ArgumentException">The variable belongs to another system.</exception>
    [SuppressMessage("Design", "CA1043", Justification = "A solution is a map from variables.")]
    public long this[Variable variable] =>
        _valueOfVertex[variable.VertexAmong(_variableOfVertex, _valueOfVertex.Length)];

    /// <summary>Writes the values as <c>taxi = 0, takeoff = 10</c>.</summary>
    public override string ToString() => string.Join(", ", Variables.Select(Describe));

    private string Describe(Variable variable) =>
        string.Create(CultureInfo.InvariantCulture, $"{variable} = {this[variable]}");
}
