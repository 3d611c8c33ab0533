using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using DbmKernel.Storage;

namespace DbmKernel;

/// <summary>A value for each variable, such that all constraints hold. It never changes.</summary>
public sealed class Solution
{
    private readonly SystemView _variables;
    private readonly long[] _valueOfVertex;

    internal Solution(SystemView view, long[] valueOfVertex)
    {
        _variables = view.WithoutRows;
        _valueOfVertex = valueOfVertex;
    }

    /// <summary>The values, by <see cref="Variable.Index"/>.</summary>
    public ReadOnlySpan<long> Values => _valueOfVertex.AsSpan(1);

    /// <summary>The value of a variable.</summary>
    /// <exception cref="ArgumentException">The variable belongs to another system.</exception>
    [SuppressMessage("Design", "CA1043", Justification = "A solution is a map from variables.")]
    public long this[Variable variable] => _valueOfVertex[_variables.VertexOf(variable)];

    /// <summary>Writes the values as <c>taxi = 0, takeoff = 10</c>.</summary>
    public override string ToString() => string.Join(
        ", ", _variables.Variables.Select(variable => string.Create(CultureInfo.InvariantCulture, $"{variable} = {this[variable]}")));
}
