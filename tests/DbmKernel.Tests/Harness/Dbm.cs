using System.Text;
using System.Text.Json;
using DbmKernel.Cli;
using DbmKernel.Cli.Terminals;

namespace DbmKernel.Tests;

/// <summary>One run of the tool, in this process.</summary>
internal sealed record Dbm(int Code, string Output, string Error)
{
    public JsonElement Json => JsonLines.Single();

    public IEnumerable<JsonElement> JsonLines =>
        Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line));

    public IEnumerable<JsonElement> Variables => Json.GetProperty("variables").EnumerateArray();

    /// <summary>The windows, as <c>a 0..5, b 10..</c>, or the shortfall and the conflict's lines.</summary>
    public string Summary
    {
        get
        {
            if (Json.TryGetProperty("conflict", out JsonElement conflict))
            {
                IEnumerable<int> lines = conflict.EnumerateArray().Select(line => line.GetProperty("line").GetInt32());
                return $"short {Json.GetProperty("shortfall")}: {string.Join(' ', lines.Order())}";
            }

            return Code == 2 ? Error : string.Join(", ", Variables.Select(WindowOf));
        }
    }

    public static Dbm Run(params string[] args) => OnBytes([], args);

    /// <summary>Runs a command on a text given as standard input. Lines may be parted by <c> / </c>.</summary>
    public static Dbm On(string text, string command = "solve - --json")
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(command);
        return OnBytes(Encoding.UTF8.GetBytes(text.Replace(" / ", "\n", StringComparison.Ordinal)), command.Split(' '));
    }

    public static Dbm OnBytes(byte[] input, params string[] args)
    {
        using MemoryStream output = new();
        using MemoryStream error = new();
        int code = Tool.Run(args, new Terminal(() => new MemoryStream(input), output, error));
        return new(code, Encoding.UTF8.GetString(output.ToArray()), Encoding.UTF8.GetString(error.ToArray()));
    }

    private static string WindowOf(JsonElement variable) =>
        $"{variable.GetProperty("name")} {variable.GetProperty("earliest")}..{variable.GetProperty("latest")}";
}
