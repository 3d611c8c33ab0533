using System.Text.Json;

namespace DbmKernel.Formats.Text;

internal static class JsonFaults
{
    /// <summary>The reason for a refusal if it is the limit on nesting, which the parser tells only in words.</summary>
    public static string? TooDeep(Exception error) =>
        error is JsonException && error.Message.Contains("maximum configured depth", StringComparison.Ordinal)
            ? "the JSON nests more than 64 levels deep, which is the limit"
            : null;
}
