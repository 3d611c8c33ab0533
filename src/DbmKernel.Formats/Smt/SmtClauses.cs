using System.Globalization;
using System.Runtime.InteropServices;
using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;

namespace DbmKernel.Formats.Smt;

/// <summary>
/// Turns formulas into clauses of a size in proportion to the text. A part that cannot stand in a clause gets a helper
/// switch that implies it (Tseitin 1968), in the one direction that is needed (Plaisted and Greenbaum 1986).
/// </summary>
internal sealed class SmtClauses(ProblemBuilder builder)
{
    private readonly HashSet<Claim> _asserted = [];
    private readonly HashSet<Claim> _expanded = [];
    private readonly Dictionary<Claim, Row?> _singleRows = [];
    private readonly Dictionary<Claim, int> _helpers = [];
    private readonly Queue<(Claim Claim, int Helper)> _undefined = [];
    private long _steps;
    private long _repeats;
    private int _helperCount;

    /// <summary>Adds the clauses of an assertion, under its name if it has one.</summary>
    public void Assert(Formula formula, string? label)
    {
        int first = builder.Table.RowCount;
        Require(new Claim(formula, IsTrue: true), guard: null, formula.Place);
        if (label is not null)
        {
            for (int row = first; row < builder.Table.RowCount; row++)
            {
                builder.Document.Labels[row] = label;
            }
        }

        DefineHelpers();
    }

    /// <summary>Adds the clauses that say what a numeric helper stands for.</summary>
    public void Define(Formula formula)
    {
        int first = builder.Table.RowCount;
        Assert(formula, label: null);
        MarkDefinitions(first);
    }

    public int AddHelper(string stem, TextRange place)
    {
        string name;
        do
        {
            _helperCount++;
            name = string.Create(CultureInfo.InvariantCulture, $"{stem}_{_helperCount}");
        } while (builder.HasVariable(name));

        int vertex = builder.AddVariable(name, null, null, place.Start).Vertex;
        builder.Document.Roles[vertex] = VariableRole.Helper;
        return vertex;
    }

    /// <summary>
    /// A text that shares nothing takes a few steps a character, so only real growth meets the limit.
    /// </summary>
    public void CountSteps(long steps, TextRange place)
    {
        builder.Source.Cancellation.ThrowIfCancellationRequested();
        _steps += steps;
        if (_steps > ReadLimits.SmtExpansion + (4L * builder.Source.Text.Length))
        {
            throw TooManyTerms(place);
        }
    }

    /// <summary>Refuses too many pairs before any is made.</summary>
    public void RequireFewEnoughPairs(IEnumerable<SExpression> lists)
    {
        long pairs = 0;
        foreach (SExpression list in lists)
        {
            pairs += SmtSurvey.PairsOf(list);
            if (pairs > ReadLimits.SmtExpansion)
            {
                throw TooManyTerms(list.Place);
            }
        }
    }

    private ProblemFormatException TooManyTerms(TextRange place) =>
        builder.Source.Error(
            place.Start,
            $"definitions, 'ite' and 'distinct' expand to more than {ReadLimits.SmtExpansion} terms, which is the limit"
        );

    private void DefineHelpers()
    {
        int first = builder.Table.RowCount;
        while (_undefined.TryDequeue(out (Claim Claim, int Helper) next))
        {
            Expand(next.Claim, Switches.RowOf(next.Helper, isOn: false), next.Claim.Formula.Place);
        }

        MarkDefinitions(first);
    }

    private void MarkDefinitions(int first)
    {
        for (int row = first; row < builder.Table.RowCount; row++)
        {
            builder.Document.Definitions.Add(row);
        }
    }

    /// <summary>Adds clauses under which the claim holds, or else the guard.</summary>
    private void Require(Claim claim, Row? guard, TextRange place)
    {
        claim = claim.WithoutNegations();
        if (guard is null && claim.Formula is Formula.Atom && SingleRow(claim) is Row row)
        {
            AddClause([row], place);
        }
        else if (guard is null ? _asserted.Add(claim) : MayExpand(claim))
        {
            Expand(claim, guard, place);
        }
        else if (guard is not null)
        {
            AddClause([guard.Value, HelperFor(claim)], place);
        }
    }

    private void Expand(Claim claim, Row? guard, TextRange place)
    {
        bool isOneRange =
            claim.Formula is Formula.Junction { Operands: [Formula.Atom, Formula.Atom] }
            && SingleRow(claim) is not null;
        if (claim.IsConjunction && !isOneRange)
        {
            foreach (Claim operand in claim.Operands)
            {
                Require(operand, guard, operand.Formula.Place);
            }
        }
        else if (claim.Formula is Formula.Choice choice)
        {
            RequireAny([new(choice.Condition, IsTrue: false), claim with { Formula = choice.Then }], guard, place);
            RequireAny([new(choice.Condition, IsTrue: true), claim with { Formula = choice.Otherwise }], guard, place);
        }
        else
        {
            RequireAny(claim.IsDisjunction ? claim.Operands : [claim], guard, place);
        }
    }

    private void RequireAny(IEnumerable<Claim> claims, Row? guard, TextRange place)
    {
        List<Row> alternatives = guard is Row row ? [row] : [];
        HashSet<Claim> seen = [];
        foreach (Claim claim in claims)
        {
            Collect(claim.WithoutNegations(), alternatives, seen);
        }

        AddClause(CollectionsMarshal.AsSpan(alternatives), place);
    }

    private void Collect(Claim claim, List<Row> alternatives, HashSet<Claim> seen)
    {
        if (SingleRow(claim) is Row row)
        {
            alternatives.Add(row);
        }
        else if (claim.Formula is Formula.Atom equation)
        {
            alternatives.Add(RowOf(equation, Relation.Less));
            alternatives.Add(RowOf(equation, Relation.Greater));
        }
        else if (seen.Add(claim))
        {
            CollectCompound(claim, alternatives, seen);
        }
    }

    private void CollectCompound(Claim claim, List<Row> alternatives, HashSet<Claim> seen)
    {
        if (!claim.IsDisjunction || !MayExpand(claim))
        {
            alternatives.Add(HelperFor(claim));
            return;
        }

        foreach (Claim operand in claim.Operands)
        {
            Collect(operand.WithoutNegations(), alternatives, seen);
        }
    }

    /// <summary>A shared part is written out again only while the repeats are shorter than the text.</summary>
    private bool MayExpand(Claim claim)
    {
        if (claim.Formula is Formula.Atom or Formula.Switch || _expanded.Add(claim))
        {
            return true;
        }

        _repeats += claim.Formula is Formula.Junction junction ? junction.Operands.Length : 4;
        return _repeats <= builder.Source.Text.Length;
    }

    private Row HelperFor(Claim claim)
    {
        if (!_helpers.TryGetValue(claim, out int vertex))
        {
            vertex = AddHelper("part", claim.Formula.Place);
            _helpers.Add(claim, vertex);
            _undefined.Enqueue((claim, vertex));
        }

        return Switches.RowOf(vertex, isOn: true);
    }

    /// <summary>
    /// A clause over numbers alone is cited in the notation of <c>.dbm</c>, and any other as it was written.
    /// </summary>
    private void AddClause(ReadOnlySpan<Row> alternatives, TextRange place)
    {
        Dictionary<int, VariableRole> roles = builder.Document.Roles;
        bool hasOnlyNumbers = true;
        foreach (Row row in alternatives)
        {
            hasOnlyNumbers &= !roles.ContainsKey(row.From) && !roles.ContainsKey(row.To);
        }

        builder.AddAnyOf(alternatives, hasOnlyNumbers ? place with { Length = 0 } : place);
    }

    /// <summary>The one row that says what a claim says, or null.</summary>
    private Row? SingleRow(Claim claim) =>
        claim.Formula switch
        {
            Formula.Switch variable => Switches.RowOf(variable.Vertex, claim.IsTrue),
            Formula.Atom atom when claim.IsTrue => RowOf(atom, atom.Relation),
            Formula.Atom { Relation: not Relation.Equal } atom => RowOf(atom, atom.Relation.Opposite()),
            Formula.Junction { Operands: [_, ..] } when claim.IsConjunction => MergedRow(claim),
            _ => null,
        };

    private Row? MergedRow(Claim conjunction)
    {
        if (!_singleRows.TryGetValue(conjunction, out Row? merged))
        {
            merged = conjunction.Operands.Select(NumericRow).Aggregate(Merge);
            _singleRows.Add(conjunction, merged);
        }

        return merged;
    }

    private Row? NumericRow(Claim operand)
    {
        Claim claim = operand.WithoutNegations();
        return claim.Formula is Formula.Switch ? null : SingleRow(claim);
    }

    private static Row? Merge(Row? one, Row? other) =>
        one is Row left && other is Row right ? RowMerging.Merge(left, right) : null;

    private Row RowOf(Formula.Atom atom, Relation relation) =>
        builder.ToRow(atom.From, atom.To, relation, atom.Units, atom.Place.Start);
}
