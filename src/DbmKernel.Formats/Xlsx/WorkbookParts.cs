using System.IO.Compression;
using System.Xml;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Xlsx;

/// <summary>
/// Looks at a workbook as the zip archive that it is, for what the library that reads its cells does not check or tell.
/// </summary>
internal static class WorkbookParts
{
    private const string Relationships = "xl/_rels/workbook.xml.rels";

    /// <summary>Unpacks every part into nothing, since the sizes that an archive states may be false.</summary>
    public static void RequireWithinLimits(ZipArchive archive, string name, CancellationToken cancellation)
    {
        if (archive.Entries.Count > ReadLimits.WorkbookParts)
        {
            throw new ProblemFormatException(
                name,
                1,
                1,
                $"the workbook has more than {ReadLimits.WorkbookParts} parts, which is the limit"
            );
        }

        long total = 0;
        byte[] buffer = new byte[1 << 16];
        foreach (ZipArchiveEntry entry in archive.Entries)
        {
            using Stream part = entry.Open();
            int read;
            do
            {
                cancellation.ThrowIfCancellationRequested();
                read = part.Read(buffer);
                total += read;
                if (Math.Max(total, entry.Length) > ReadLimits.UnpackedBytes)
                {
                    throw new ProblemFormatException(
                        name,
                        1,
                        1,
                        $"the workbook unpacks to more than {ReadLimits.UnpackedBytes >> 20} MiB, which is the limit"
                    );
                }
            } while (read > 0);
        }
    }

    /// <summary>
    /// The cells of a sheet that would pass for empty ones, by address, each with what is wrong with it.
    /// </summary>
    public static Dictionary<string, string> FaultyCells(ZipArchive archive, string sheet)
    {
        string? id = Find(archive, "xl/workbook.xml", "sheet", ("name", sheet), "id");
        string? target = Find(archive, Relationships, "Relationship", ("Id", id), "Target");
        using XmlReader? xml = Open(archive, target is ['/', ..] ? target[1..] : $"xl/{target}");
        return xml is null ? [] : FaultyCells(xml);
    }

    /// <summary>A row or a cell that states no address follows the one before.</summary>
    private static Dictionary<string, string> FaultyCells(XmlReader xml)
    {
        Dictionary<string, string> faults = [];
        int row = 0;
        int column = 0;
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "row" })
            {
                row = xml.GetAttribute("r") is string number ? XmlConvert.ToInt32(number) : row + 1;
                column = 0;
            }
            else if (xml is { NodeType: XmlNodeType.Element, LocalName: "c" })
            {
                column = xml.GetAttribute("r") is string address ? ColumnOf(address) : column + 1;
                if (!xml.IsEmptyElement && FaultOf(xml) is string fault)
                {
                    faults[SheetText.AddressOf(row - 1, column - 1)] = fault;
                }
            }
        }

        return faults;
    }

    private static int ColumnOf(string address) =>
        address.TakeWhile(char.IsAsciiLetterUpper).Aggregate(0, (column, letter) => (26 * column) + letter - 'A' + 1);

    /// <summary>Reads on to the end of the cell. A formula's text result may be empty, but no other kind.</summary>
    private static string? FaultOf(XmlReader xml)
    {
        string? type = xml.GetAttribute("t");
        int depth = xml.Depth;
        bool hasFormula = false;
        bool isInValue = false;
        string? value = null;
        while (xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element && xml.Depth == depth + 1)
            {
                hasFormula |= xml.LocalName == "f";
                isInValue = xml.LocalName is "v" or "is";
            }

            if (isInValue && (type is "str" or "inlineStr" || xml.NodeType == XmlNodeType.Text))
            {
                value = xml.Value;
            }
        }

        if (type == "e")
        {
            return $"the cell holds the error {Quoting.Excerpt(value)}";
        }

        return hasFormula && value is null
            ? "this formula was saved without its value: open the workbook in a spreadsheet program, and save it again"
            : null;
    }

    private static string? Find(
        ZipArchive archive,
        string part,
        string element,
        (string Name, string? Value) key,
        string wanted
    )
    {
        using XmlReader? xml = Open(archive, part);
        while (xml?.Read() == true)
        {
            if (xml.LocalName != element || xml.GetAttribute(key.Name) != key.Value)
            {
                continue;
            }

            while (xml.MoveToNextAttribute())
            {
                if (xml.LocalName == wanted)
                {
                    return xml.Value;
                }
            }
        }

        return null;
    }

    /// <summary>The default settings refuse a DTD, and so any entity.</summary>
    private static XmlReader? Open(ZipArchive archive, string part)
    {
        ZipArchiveEntry? entry = archive.Entries.FirstOrDefault(entry =>
            entry.FullName.Equals(part, StringComparison.OrdinalIgnoreCase)
        );
        return entry is null ? null : XmlReader.Create(entry.Open(), new XmlReaderSettings { CloseInput = true });
    }
}
