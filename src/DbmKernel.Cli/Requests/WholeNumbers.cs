using System.Globalization;

namespace DbmKernel.Cli.Requests;

internal static class WholeNumbers
{
    /// <summary>An option's value, or null if it was not given.</summary>
    public static long? Read(string option, string? text, long least = long.MinValue, long most = long.MaxValue)
    {
        if (text is null)
        {
            return null;
        }

        if (!long.TryParse(text, CultureInfo.InvariantCulture, out long number) || number > most)
        {
            throw new UsageException($"expected a whole number in range for {option}, but found '{text}'");
        }

        return number >= least
            ? number
            : throw new UsageException($"expected a {option} of {least} or more, but found {number}");
    }
}
