namespace DbmKernel.Formats.Text;

/// <summary>
/// Where reading stops. Each limit is far above real use, and keeps a damaged file from taking all time or memory.
/// </summary>
internal static class ReadLimits
{
    public const int FileBytes = 512 << 20;
    public const int LineLength = 1_000_000;
    public const int Digits = 36;
    public const int DecimalPlaces = 24;
    public const int Parentheses = 200;
    public const int SmtNesting = 50_000;
    public const int SmtExpansion = 5_000_000;
    public const int SmtCheckedAgain = 64 << 20;
    public const int RowsAboveHeader = 10_000;
    public const int OutlineLevels = 1000;
    public const int Variables = 10_000_000;
    public const int Constraints = 30_000_000;

    public const int Warnings = 100;
    public const int UnpackedBytes = 256 << 20;
    public const int WorkbookNesting = 64;
    public const int WorkbookParts = 10_000;
    public const int SheetCharacters = 64 << 20;
}
