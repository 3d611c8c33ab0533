using System.Text;
using DbmKernel.Cli.Answers;
using DbmKernel.Cli.Output;
using DbmKernel.Cli.Requests;
using DbmKernel.Formats;
using static DbmKernel.Cli.Pages.HtmlPage;

namespace DbmKernel.Cli.Pages;

/// <summary>
/// A conflict's lines: as a loop with what each step adds up to or, if they form no cycle, as a list.
/// </summary>
internal static class ConflictPage
{
    public static string Write(Request request, Answer answer)
    {
        Problem problem = request.Problem;
        Conflict conflict = answer.Conflict!;
        Link[] steps = Wording.StepsOf(problem, conflict);
        string proof = steps.Length > 0 ? Cycle(problem, steps) : List(problem, conflict);
        string body =
            $"""<main class="conflict"><h2>{Escaped(Wording.Summary(problem, conflict))}</h2>{proof}</main>""";
        string[] hint = Wording.Hint(problem, answer) is string text ? [text] : [];
        return Still(request, $"infeasible, step {problem.Notation.Step}", body, [.. hint, .. request.Notes]);
    }

    private static string List(Problem problem, Conflict conflict)
    {
        List<string> lines = Wording.Account(problem, conflict, showsAll: false);
        return $"<ol>{string.Concat(lines.Select(line => $"<li><code>{Escaped(line)}</code></li>"))}</ol>";
    }

    private static string Cycle(Problem problem, Link[] steps)
    {
        Variable first = steps[0].To;
        var list = new StringBuilder();
        Int128 total = 0;
        foreach (Link link in steps)
        {
            SourceLine line = problem.SourceOf(link.Id);
            string claim =
                link.From == Variable.Origin
                    ? $"but {Isolated(link.To.Name)} &lt;= {problem.Show(link.To, link.Length)}"
                    : $"so {Isolated(link.From.Name)} &gt;= {LeastOf(problem, link.From, first, total - link.Length)}";
            string step =
                $"<li><div><strong>{Isolated(link.To.Name)}</strong></div>"
                + $"<div>line {line.Number}: "
                + $"<code>{Escaped(line.Text)}</code></div><div><small>{claim}</small></div></li>\n";
            list.Append(step);
            total -= link.Length;
        }

        string excess = problem.Notation.Duration(total);
        string end =
            first == Variable.Origin
                ? $"One of these lines has to give {excess}, or several that much in all."
                : $"Round the cycle, {Isolated(first.Name)} would have to come {excess} after itself.";
        return $"""<ol class="cycle">{list}</ol><p>{end}</p>""";
    }

    /// <summary>From the origin a total is a time. From any other event it is a lag after that event.</summary>
    private static string LeastOf(Problem problem, Variable reached, Variable first, Int128 total)
    {
        if (first == Variable.Origin)
        {
            return Int128.Abs(total) <= Limits.MaxValue
                ? problem.Show(reached, (long)total)
                : problem.Notation.Duration(total);
        }

        string lag = $" {(total < 0 ? '-' : '+')} {problem.Notation.Duration(Int128.Abs(total))}";
        return Isolated(first.Name) + (total == 0 ? "" : lag);
    }
}
