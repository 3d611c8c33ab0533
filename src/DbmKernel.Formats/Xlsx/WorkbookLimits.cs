using System.IO.Compression;
using System.Xml;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Xlsx;

/// <summary>Looks at a workbook as the zip archive that it is, before the library that reads its cells does.</summary>
internal static class WorkbookLimits
{
    public static void Require(ZipArchive archive, string name, CancellationToken cancellation)
    {
        if (archive.Entries.Count > ReadLimits.WorkbookParts)
        {
            throw Exceeded(name, $"has more than {ReadLimits.WorkbookParts} parts");
        }

        // Every part is unpacked into nothing, since the sizes that an archive states may be false.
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
                    throw Exceeded(name, $"unpacks to more than {ReadLimits.UnpackedBytes >> 20} MiB");
                }
            } while (read > 0);
        }
    }

    /// <summary>The library loads nested elements by recursion. The default settings here refuse a DTD.</summary>
    public static void RequireShallow(Stream part, string name)
    {
        using var xml = XmlReader.Create(part);
        while (xml.Read())
        {
            if (xml.Depth > ReadLimits.WorkbookNesting)
            {
                throw Exceeded(name, $"nests its XML more than {ReadLimits.WorkbookNesting} deep");
            }
        }
    }

    private static ProblemFormatException Exceeded(string name, string excess) =>
        new(name, 1, 1, $"the workbook {excess}, which is the limit");
}
