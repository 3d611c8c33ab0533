using System.Globalization;
using System.Text;
using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;
using DbmKernel.Storage;

namespace DbmKernel.Formats.Smt;

/// <summary>
/// Writes QF_IDL. Its integers are ticks; the step, the notation and the objective go in attributes that solvers pass
/// over.
/// </summary>
internal sealed class SmtWriter
{
    private const int MostPairs = 3_000_000;

    private static readonly string[] Reserved =
    [
        .. "_ ! as let exists forall match par true false not and or xor => = distinct ite".Split(' '),
        .. "+ - * / < <= > >= div mod abs to_real to_int is_int".Split(' '),
    ];

    private readonly Document _document;
    private readonly bool _hasEscapes;

    /// <summary>
    /// By vertex. Bars are always written: they cost little, and keep a name such as 5 from being a numeral.
    /// </summary>
    private readonly string[] _symbols;

    private SmtWriter(Document document)
    {
        IEnumerable<string> names = document.View.Variables.Select(variable => variable.Name);
        _document = document;
        _hasEscapes = names.Any(IsAwkward);
        _symbols = ["0", .. names.Select(name => $"|{(_hasEscapes ? Escaped(name) : name)}|")];
    }

    public static string Write(Document document)
    {
        if (document.FirstSum is int sum)
        {
            throw document.Source.Error(sum, "SMT-LIB's difference logics cannot hold sums; write .dbm instead");
        }

        if (document.Pricing is Pricing pricing)
        {
            throw document.Source.Error(pricing.Offset, "SMT-LIB cannot hold these costs; write .dbm instead");
        }

        if (document.Table.Resources.Sum(machine => machine.PairCount) > MostPairs)
        {
            throw document.Source.Error(
                document.FirstClause!.Value,
                $"SMT-LIB needs a line for each pair of tasks on a machine, and there are "
                    + $"more than {MostPairs}; write .dbm instead"
            );
        }

        return string.Join('\n', new SmtWriter(document).Lines()) + "\n";
    }

    private static bool IsAwkward(string name) => Reserved.Contains(name) || name.Any(IsAwkward);

    private static bool IsAwkward(char character) => character is '|' or '\\' || Quoting.IsInvisible(character);

    private static string Escaped(string name)
    {
        bool isReserved = Reserved.Contains(name);
        return string.Concat(name.Select(Spelled));

        string Spelled(char character, int index)
        {
            bool isPlain = character != '%' && !IsAwkward(character) && !(isReserved && index == 0);
            return isPlain
                ? character.ToString()
                : string.Concat(Encoding.UTF8.GetBytes([character]).Select(part => $"%{part:X2}"));
        }
    }

    private static string Numeral(long ticks) =>
        ticks < 0 ? $"(- {Numeral(-ticks)})" : ticks.ToString(CultureInfo.InvariantCulture);

    private IEnumerable<string> Lines() =>
        ["(set-logic QF_IDL)", .. Attributes(), .. Declarations(), .. Assertions(), "(check-sat)"];

    private IEnumerable<string> Attributes()
    {
        Notation notation = _document.Notation;
        if (notation.Grid != Grid.Whole)
        {
            yield return $"; The integers count steps of {notation.Step}.";
            yield return $"(set-info {SmtInfo.Step} \"{notation.Grid.Step}\")";
        }

        if (notation.IsTime)
        {
            yield return $"(set-info {SmtInfo.Zero} \"{notation.Instant(0)}\")";
        }

        if (_hasEscapes)
        {
            yield return $"(set-info {SmtInfo.Escapes} true)";
        }

        if (_document.Objective is int objective)
        {
            yield return $"(set-info {SmtInfo.Objective} {_symbols[objective]})";
        }

        foreach (Variable helper in _document.VariablesThatAre(VariableRole.Helper))
        {
            yield return $"(set-info {SmtInfo.Helper} {_symbols[helper.Vertex]})";
        }
    }

    private IEnumerable<string> Declarations()
    {
        for (int vertex = 1; vertex < _symbols.Length; vertex++)
        {
            yield return $"(declare-fun {_symbols[vertex]} () {(IsBoolean(vertex) ? "Bool" : "Int")})";
        }
    }

    private IEnumerable<string> Assertions()
    {
        foreach (Row[] alternatives in _document.Table.AllAlternatives())
        {
            string[] terms = [.. alternatives.Select(Term)];
            if (terms is not ["true"])
            {
                yield return terms is [string only] ? $"(assert {only})" : $"(assert (or {string.Join(' ', terms)}))";
            }
        }
    }

    private bool IsBoolean(int vertex) => _document.RoleOf(vertex) == VariableRole.Boolean;

    private string Term(Row row)
    {
        if (IsBoolean(row.To) && Switches.IsSetting(row))
        {
            return row.HasMin ? _symbols[row.To] : $"(not {_symbols[row.To]})";
        }

        if ((IsBoolean(row.From) || IsBoolean(row.To)) && (row.HasMin || row.HasMax))
        {
            throw _document.Source.Error(
                0,
                "SMT-LIB cannot hold a constraint that takes a Bool variable for a number; write .dbm instead"
            );
        }

        string subject = row.From == 0 ? _symbols[row.To] : $"(- {_symbols[row.To]} {_symbols[row.From]})";
        return (row.HasMin, row.HasMax) switch
        {
            (true, true) when row.Min == row.Max => $"(= {subject} {Numeral(row.Min)})",
            (true, true) => $"(and (>= {subject} {Numeral(row.Min)}) (<= {subject} {Numeral(row.Max)}))",
            (true, false) => $"(>= {subject} {Numeral(row.Min)})",
            (false, true) => $"(<= {subject} {Numeral(row.Max)})",
            _ => "true",
        };
    }
}
