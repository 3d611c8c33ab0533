using System.Net;
using System.Security.Cryptography;
using System.Text;
using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;

namespace DbmKernel.Cli.Pages;

/// <summary>
/// A self-contained HTML document. Its policy forbids all fetching, and admits its own style and script by hash.
/// </summary>
internal static class HtmlPage
{
    /// <summary>The modules of the plan's script. Only the last does anything as it loads.</summary>
    private const string Modules =
        "plan calendar notation heap network state download axis rows dom pen shapes chart details pointer keyboard "
        + "search main";

    /// <summary>Some text of the user's, as markup that shows it.</summary>
    public static string Escaped(string text) => WebUtility.HtmlEncode(Terminal.Printable(text));

    /// <summary>The same for a name, which then cannot reorder the text around it.</summary>
    public static string Isolated(string name) => $"<bdi>{Escaped(name)}</bdi>";

    /// <summary>A page that only shows its markup.</summary>
    public static string Still(Request request, string status, string body, IEnumerable<string> notes) =>
        Write(request, status, body, notes, script: null);

    /// <summary>The page of a plan, around JSON in which no <c>&lt;</c> stands unescaped.</summary>
    public static string Interactive(Request request, string status, string json, IEnumerable<string> notes) =>
        Write(
            request,
            status,
            $"""{Asset("plan.html")}<script id="plan" type="application/json">{json}</script>""",
            notes,
            string.Join('\n', Modules.Split(' ').Select(Inlined))
        );

    private static string Write(Request request, string status, string body, IEnumerable<string> notes, string? script)
    {
        string style = Asset("page.css");
        string file = Path.GetFileName(request.File);
        string policy =
            $"default-src 'none'; base-uri 'none'; form-action 'none'; style-src {HashOf(style)}"
            + (script is null ? "" : $"; script-src {HashOf(script)}");
        string code = script is null ? "" : $"""<script type="module">{script}</script>""";
        return $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Escaped(file)}</title>
            <style>{style}</style>
            </head>
            <body>
            <header><h1>{Isolated(file)}</h1><p>{Escaped(status)}</p></header>
            {body}
            <footer>{Escaped(string.Join(' ', notes))}</footer>
            {code}
            </body>
            </html>

            """.ReplaceLineEndings("\n");
    }

    /// <summary>An inline script cannot import, so the modules share one scope and lose those lines.</summary>
    private static string Inlined(string module) =>
        string.Join(
            '\n',
            Asset($"{module}.js").Split('\n').Where(line => !line.StartsWith("import ", StringComparison.Ordinal))
        );

    /// <summary>A browser hashes a text with its line ends made <c>\n</c>, however a checkout left them.</summary>
    private static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    private static string HashOf(string text) =>
        $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)))}'";
}
