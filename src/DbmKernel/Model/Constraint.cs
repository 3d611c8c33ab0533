using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using DbmKernel.Model;
using DbmKernel.Support;

namespace DbmKernel;

/// <summary>
/// The requirement <c>Min &lt;= To - From &lt;= Max</c>. Write one with operators, as in <c>takeoff - taxi &gt;=
/// 10</c>.
/// </summary>
public readonly record struct Constraint
{
    internal Constraint(Variable from, Variable to, long low, long high)
    {
        // A bound is always kept as a difference from the origin.
        bool isTurned = to.Vertex == 0 && from.Vertex != 0;
        From = isTurned ? to : from;
        To = isTurned ? from : to;
        Low = isTurned ? -high : low;
        High = isTurned ? -low : high;
    }

    /// <summary>The variable that is subtracted: <see cref="Variable.Origin"/> in a bound.</summary>
    public Variable From { get; }

    /// <summary>The variable that is subtracted from.</summary>
    public Variable To { get; }

    /// <summary>The least that the difference may be, or null.</summary>
    public long? Min => Ticks.OrNull(Low);

    /// <summary>The most that the difference may be, or null.</summary>
    public long? Max => Ticks.OrNull(High);

    /// <summary>The caller's own words for it, which conflicts and chains show.</summary>
    public string? Label => Note.Label;

    /// <summary>Whether it is a fact or a hard limit, which no widening or repair loosens.</summary>
    public bool IsHard => Note.IsHard;

    /// <summary>The name of the variable whose retirement from a network left it behind, or null.</summary>
    public string? Through => Note.Through;

    internal Note Note { get; init; }

    internal long Low { get; }

    internal long High { get; }

    /// <summary>Requires at least one of two constraints, for a <see cref="DisjunctiveSystem"/>.</summary>
    [SuppressMessage("Usage", "CA2225", Justification = "The Clause constructor is the named form.")]
    public static Clause operator |(Constraint left, Constraint right) => new(left, right);

    /// <summary>The same constraint with a <see cref="Label"/>.</summary>
    public Constraint WithLabel(string? label) => this with { Note = Note with { Label = label } };

    /// <summary>The same constraint, marked <see cref="IsHard"/>.</summary>
    public Constraint AsHard() => this with { Note = Note with { IsHard = true } };

    /// <summary>Writes the constraint as, for example, <c>takeoff - taxi &gt;= 10</c>, and then its label.</summary>
    public override string ToString() =>
        this is { From.Vertex: 0, To.Vertex: 0, Min: null, Max: null }
            ? Note.Explain("no constraint")
            : Note.Explain(Describe(From.Vertex == 0 ? To.Name : $"{To} - {From}", Low, High));

    internal static string Describe(string subject, long low, long high) =>
        (low, high) switch
        {
            (Ticks.NoMin, Ticks.NoMax) => $"{subject} is unbounded",
            (Ticks.NoMin, _) => string.Create(CultureInfo.InvariantCulture, $"{subject} <= {high}"),
            (_, Ticks.NoMax) => string.Create(CultureInfo.InvariantCulture, $"{subject} >= {low}"),
            _ when low == high => string.Create(CultureInfo.InvariantCulture, $"{subject} = {low}"),
            _ => string.Create(CultureInfo.InvariantCulture, $"{low} <= {subject} <= {high}"),
        };
}
