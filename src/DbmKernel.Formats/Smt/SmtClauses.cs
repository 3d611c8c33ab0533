using System.Runtime.InteropServices;
using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;

namespace DbmKernel.Formats.Smt;

/// <summary>Flattens asserted formulas to clauses. A shared node is walked once per clause, so only real growth counts against the limit.</summary>
internal sealed class SmtClauses(ProblemBuilder builder)
{
    private readonly HashSet<(Formula, bool)> _asserted = [];
    private readonly List<Row> _alternatives = [];
    private HashSet<(Formula, bool)> _inClause = [];
    private long _steps;

    public static ProblemFormatException TooWide(SourceText source, int offset) =>
        source.Error(offset, $"'let' and 'distinct' expand to more than {ReadLimits.SmtExpansion} terms, which is the limit");

    public void Assert(Formula formula, bool isTrue = true)
    {
        if (formula is Formula.Not not)
        {
            Assert(not.Operand, !isTrue);
        }
        else if (formula is Formula.Junction junction && junction.IsAll == isTrue && !(junction.Operands is [Formula.Atom, Formula.Atom] && SingleRow(junction, isTrue) is not null))
        {
            foreach (Formula operand in _asserted.Add((formula, isTrue)) ? junction.Operands : [])
            {
                Assert(operand, isTrue);
            }
        }
        else
        {
            _alternatives.Clear();
            _inClause = _inClause.Count == 0 ? _inClause : [];
            AddAlternatives(formula, isTrue);
            builder.AddAnyOf(CollectionsMarshal.AsSpan(_alternatives), new TextRange(formula.Offset, 0));
        }
    }

    private void AddAlternatives(Formula formula, bool isTrue)
    {
        CountStep(formula);
        switch (formula)
        {
            case Formula.Not not:
                AddAlternatives(not.Operand, !isTrue);
                break;
            case Formula.Junction junction when junction.IsAll != isTrue:
                foreach (Formula operand in _inClause.Add((formula, isTrue)) ? junction.Operands : [])
                {
                    AddAlternatives(operand, isTrue);
                }

                break;
            case Formula.Atom { Relation: Relation.Equal } atom when !isTrue:
                _alternatives.Add(RowOf(atom, Relation.Less));
                _alternatives.Add(RowOf(atom, Relation.Greater));
                break;
            default:
                _alternatives.Add(SingleRow(formula, isTrue)
                    ?? throw builder.Source.Error(formula.Offset, "'and' inside 'or' is not supported unless it bounds one difference: expected a conjunction of clauses"));
                break;
        }
    }

    /// <summary>The one row that says what a formula says, or null.</summary>
    private Row? SingleRow(Formula formula, bool isTrue)
    {
        CountStep(formula);
        return formula switch
        {
            Formula.Atom atom when isTrue => RowOf(atom, atom.Relation),
            Formula.Atom { Relation: not Relation.Equal } atom => RowOf(atom, atom.Relation + (atom.Relation < Relation.Equal ? 3 : -3)),
            Formula.Not not => SingleRow(not.Operand, !isTrue),
            Formula.Junction { Operands: [_, ..] } junction when junction.IsAll == isTrue => Array.ConvertAll(junction.Operands, operand => SingleRow(operand, isTrue))
                .Aggregate((one, other) => one is Row left && other is Row right ? RowMerging.Merge(left, right) : null),
            _ => null,
        };
    }

    private Row RowOf(Formula.Atom atom, Relation relation)
    {
        if (builder.ToRow(atom.Expression, relation, atom.Offset) is not { From: >= 0, To: >= 0 } row)
        {
            throw builder.Source.Error(atom.Offset, "'+' of variables is not supported: expected a difference, since sums are outside QF_IDL and QF_RDL");
        }

        return row;
    }

    private void CountStep(Formula formula)
    {
        // A text that shares nothing takes fewer steps than it has characters.
        if (++_steps > (long)ReadLimits.SmtExpansion + builder.Source.Text.Length)
        {
            throw TooWide(builder.Source, formula.Offset);
        }
    }
}
