using DbmKernel.Formats;
using DbmKernel.Storage;

namespace DbmKernel.Tests;

/// <summary>A small valid text in each format.</summary>
internal static class Samples
{
    public static Dictionary<ProblemFormat, string> Texts { get; } =
        new()
        {
            [ProblemFormat.Dbm] =
                "step 0.5\n0 <= café <= 60 # gate\n\"take off\" - café >= -10.5\n|(café + 3) - b| >= 2 or b "
                + "= 4\nb >= 1\nminimize b\n",
            [ProblemFormat.Csv] = "from,to,min,max\n,café,0,60\ncafé,\"take, off\",-10.5,1200\n",
            [ProblemFormat.Sch] =
                "2\t1\t0\t0\n0\t1\t2\t1\t2\t[0]\t[0]\n1\t1\t2\t2\t3\t[4]\t[4]\n2\t1\t2\t1\t3\t[-6]\t[3]\n"
                + "3\t1\t0\n0\t1\t0\t0\n1\t1\t4\t1\n2\t1\t3\t1\n3\t1\t0\t0\n2\n",
            [ProblemFormat.Jss] = "# two jobs\n2 2\n0 3 1 2\n1 4 0 1\n",
            [ProblemFormat.Airland] = " 2 10\n 0 10 15 30 1.00 2.50\n 99999 8\n 0 5 9\n 12 1.00 1.00 3 99999\n",
            [ProblemFormat.Stnu] = "# kind\nSTNU\n3\n2\n1\n'Z' A 'C 1'\nZ 5 A\n'C 1' -2 Z\nA 1 4 'C 1'\n",
            [ProblemFormat.Heatlab] = """
                {"nodes": [{"node_id": 1}, {"node_id": 2}], "constraints": [
                {"first_node": 1, "second_node": 2, "type": "stcu",
                "min_duration": 2.0, "max_duration": 4.500000000000001},
                {"first_node": 0, "second_node": 1, "type": "stc", "min_duration": 0.0, "max_duration": "inf"}]}
                """,
            [ProblemFormat.Smt2] =
                "(set-logic QF_RDL)\n(declare-fun x () Real) ; one\n(declare-const |y z| Real)\n(assert (let "
                + "((d (- x |y z|))) (and (< 0 d 1.5) (or (not (= x 1)) (distinct d (/ 1 4))))))\n(check-sat)\n",
        };

    public static TheoryData<ProblemFormat> Formats => [.. Texts.Keys];

    public static string NameOf(ProblemFormat format) => string.Concat($"{format}".Select(char.ToLowerInvariant));

    /// <summary>Everything that makes two problems the same, as text.</summary>
    public static string Fingerprint(Problem problem)
    {
        static string Spell(Row[] alternatives) =>
            string.Join(" or ", alternatives.Select(row => Canonical(row.From, row.To, row.Min, row.Max)));

        string heading = $"{problem.Notation.Exact(1)} {problem.Objective} {problem.System.GetType().Name}";
        IEnumerable<string> names = problem.System.Variables.Select(variable => variable.Name);
        IEnumerable<Row[]> rows = problem.System.Table.AllAlternatives();
        IEnumerable<string> statements = rows.Where(row => row[0].HasMin || row[0].HasMax).Select(Spell);
        return string.Join('\n', [heading, .. names, .. statements.Order(StringComparer.Ordinal)]);
    }

    /// <summary>One spelling for a row, whichever way round it was written.</summary>
    private static string Canonical(int from, int to, long min, long max)
    {
        (int, int, long, long)[] spellings =
        [
            (from, to, min, max),
            (to, from, -max, -min),
            (-to, -from, min, max),
            (-from, -to, -max, -min),
        ];
        (int tail, int head, long low, long high) = spellings.Max();
        return Invariant($"{tail} {head} {low} {high}");
    }
}
