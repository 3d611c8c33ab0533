using DbmKernel.Formats;

namespace DbmKernel.Cli.Requests;

/// <summary>What <c>NAME=VALUE</c>, <c>NAME+=DURATION</c> or <c>NAME-=DURATION</c> asks for.</summary>
/// <param name="Variable">The variable to force.</param>
/// <param name="Ticks">Its new value or, if relative, its change.</param>
/// <param name="IsRelative">Whether it counts from the current value.</param>
/// <param name="Doubt">Set where the other of the two may have been meant.</param>
internal sealed record MoveTarget(Variable Variable, long Ticks, bool IsRelative, string? Doubt)
{
    public static MoveTarget Parse(Request request, string assignment)
    {
        int equals = assignment.LastIndexOf('=');
        if (equals <= 0)
        {
            throw new UsageException($"expected NAME=VALUE or NAME+=DURATION, but found '{assignment}'");
        }

        string name = assignment[..equals].Trim();
        string value = assignment[(equals + 1)..].Trim();
        try
        {
            // A name may itself end in a sign.
            if (name is not [_, .., '+' or '-'] || request.Problem.FindVariable(name) is not null)
            {
                return Absolute(request.VariableNamed(name), request.Problem.Notation, name, value);
            }

            Variable variable = request.VariableNamed(name[..^1].TrimEnd());
            long change = request.Problem.Notation.ParseDuration(value);
            return new MoveTarget(variable, name[^1] == '+' ? change : -change, IsRelative: true, null);
        }
        catch (FormatException error)
        {
            throw new UsageException($"in '{assignment}', {error.Message}");
        }
    }

    private static MoveTarget Absolute(Variable variable, Notation notation, string name, string value)
    {
        bool hasPlus = value.StartsWith('+');
        TimeSpan? duration = Notation.ParseTimeSpan(value);
        bool isNegative = duration < TimeSpan.Zero;
        string relative = $"{name}{(isNegative ? '-' : '+')}={(hasPlus || isNegative ? value[1..] : value)}";
        if (notation.HasInstants && (hasPlus || isNegative))
        {
            throw new FormatException(
                $"expected a point in time, but found a change: to move by that much, write {relative}"
            );
        }

        long ticks = notation.ParseInstant(value);
        bool isDoubtful = hasPlus || (notation.HasInstants && duration is not null);
        string? doubt = isDoubtful
            ? $"this moves {name} to {notation.Instant(ticks)}: to move it by that much, write {relative}"
            : null;
        return new MoveTarget(variable, ticks, IsRelative: false, doubt);
    }
}
