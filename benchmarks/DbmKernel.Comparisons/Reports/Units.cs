namespace DbmKernel.Comparisons.Reports;

internal static class Units
{
    public static string Time(double nanoseconds) =>
        nanoseconds switch
        {
            < 1e3 => $"{Digits(nanoseconds)} ns",
            < 1e6 => $"{Digits(nanoseconds / 1e3)} µs",
            < 1e9 => $"{Digits(nanoseconds / 1e6)} ms",
            _ => $"{Digits(nanoseconds / 1e9)} s",
        };

    public static string Bytes(long? bytes) =>
        bytes switch
        {
            null => "",
            < 1 << 10 => $"{bytes} B",
            < 1 << 20 => $"{Digits(bytes.Value / 1024.0)} KiB",
            _ => $"{Digits(bytes.Value / 1048576.0)} MiB",
        };

    /// <summary>Cut, never rounded up, so that no ratio reads better than it is.</summary>
    public static string Ratio(double ratio) =>
        ratio < 10 ? $"{Math.Floor((ratio * 100) + 1e-9) / 100:0.##}x" : $"{Math.Floor(ratio):0}x";

    public static string Digits(double value)
    {
        if (value < 10)
        {
            return $"{value:0.00}";
        }

        return value < 100 ? $"{value:0.0}" : $"{value:0}";
    }
}
