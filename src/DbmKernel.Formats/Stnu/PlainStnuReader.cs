using System.Globalization;
using DbmKernel.Formats.Documents;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Stnu;

/// <summary>
/// Reads the plain form: <c>STNU</c>, the counts of points, edges and links, the names, a line <c>u w v</c> for each
/// edge, and a line <c>start min max end</c> for each link. <c>STN</c> may leave out its count of 0 links. A <c>#</c>
/// starts a heading.
/// </summary>
internal sealed class PlainStnuReader(Document document, GraphBuilder graph)
{
    private readonly SourceText _source = document.Source;
    private readonly Queue<Placed<string>> _line = [];
    private int _nextLine;

    /// <summary>Gives the number of links.</summary>
    public int Read()
    {
        Placed<string> kind = Next("STNU or STN");
        if (kind.Value is not ("STNU" or "STN"))
        {
            throw _source.Error(kind.Offset, $"expected STNU, STN or GraphML, but found {Quoting.Excerpt(kind.Value)}");
        }

        int points = Count("the number of points");
        int edges = Count("the number of edges");
        bool countsLinks =
            kind.Value == "STNU" || (points > 1 && HasMore() && _line.Count == 1 && _line.Peek().Value == "0");
        int links = countsLinks ? Count("the number of links") : 0;
        for (int point = 0; point < points; point++)
        {
            graph.AddPoint(Next("a point's name"));
        }

        for (int edge = 0; edge < edges; edge++)
        {
            Placed<string>[] fields = WholeLine(3, $"edge {edge + 1} of {edges}, as 'from weight to'");
            graph.AddEdge(fields[0], fields[2], null, StnuReader.WeightOf(fields[1], _source), fields[0].Offset);
        }

        for (int link = 0; link < links; link++)
        {
            Placed<string>[] fields = WholeLine(4, $"link {link + 1} of {links}, as 'start min max end'");
            graph.AddEdge(
                fields[0],
                fields[3],
                StnuReader.WeightOf(fields[1], _source),
                StnuReader.WeightOf(fields[2], _source),
                fields[0].Offset,
                isUncertain: true
            );
        }

        if (HasMore())
        {
            throw _source.Error(_line.Peek().Offset, "expected the end of the file: there is more than the counts say");
        }

        return links;
    }

    private int Count(string what)
    {
        (string text, int offset) = Next(what);
        if (!int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int count))
        {
            throw _source.Error(offset, $"expected {what}, but found {Quoting.Excerpt(text)}");
        }

        return count;
    }

    private Placed<string>[] WholeLine(int count, string what)
    {
        Placed<string>[] fields = [Next(what), .. _line];
        _line.Clear();
        return fields.Length == count ? fields : throw _source.Error(fields[0].Offset, $"expected {what}");
    }

    private Placed<string> Next(string what) =>
        HasMore()
            ? _line.Dequeue()
            : throw _source.Error(
                _source.Text.Length,
                $"expected {what}, but found the end of the file: is it cut off?"
            );

    private bool HasMore()
    {
        while (_line.Count == 0 && _nextLine < _source.Text.Length)
        {
            int end = _source.EndOfLine(_nextLine);
            Split(_nextLine, end);
            _nextLine = end + 1;
        }

        return _line.Count > 0;
    }

    private void Split(int start, int end)
    {
        ReadOnlySpan<char> rest = _source.Text.AsSpan(start..end).Trim();
        int last = start + _source.Text.AsSpan(start..end).TrimEnd().Length;
        while (rest is [not '#', ..])
        {
            int offset = last - rest.Length;
            bool isQuoted = rest[0] is '\'' or '"';
            int length = isQuoted ? rest[1..].IndexOf(rest[0]) + 2 : rest.IndexOfAny(" \t\f");
            if (isQuoted && length < 2)
            {
                throw _source.Error(offset, "expected a closing quote on this line");
            }

            ReadOnlySpan<char> field = length < 0 ? rest : rest[..length];
            _line.Enqueue(new((isQuoted ? field[1..^1] : field).ToString(), offset));
            rest = rest[field.Length..].TrimStart();
        }
    }
}
