using DbmKernel.Formats.Numbers;

namespace DbmKernel.Formats.Solving;

/// <summary>What <c>NAME=VALUE</c>, <c>NAME+=DURATION</c> or <c>NAME-=DURATION</c> asks for.</summary>
/// <param name="Variable">The variable to force.</param>
/// <param name="Ticks">Its new value or, if relative, its change.</param>
/// <param name="IsRelative">Whether it counts from the current value.</param>
/// <param name="Doubt">Set where the other of the two may have been meant.</param>
internal sealed record MoveTarget(Variable Variable, long Ticks, bool IsRelative, string? Doubt)
{
    public static MoveTarget Parse(Problem problem, string assignment)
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
            if (name is not [_, .., '+' or '-'] || problem.FindVariable(name) is not null)
            {
                return Absolute(problem, name, value);
            }

            Variable variable = Arguments.VariableNamed(problem, name[..^1].TrimEnd());
            long change = Arguments.TicksOf(problem, Arguments.LiteralOf(problem, value), isLag: true);
            return new MoveTarget(variable, name[^1] == '+' ? change : -change, IsRelative: true, null);
        }
        catch (FormatException error)
        {
            throw new UsageException($"in '{assignment}', {error.Message}");
        }
    }

    private static MoveTarget Absolute(Problem problem, string name, string value)
    {
        Variable variable = Arguments.VariableNamed(problem, name);
        Literal literal = Arguments.LiteralOf(problem, value);
        bool hasPlus = value.StartsWith('+');
        bool isNegative = literal.Value.Units < 0;
        bool hasInstants = problem.Notation is { Kind: >= LiteralKind.Clock } or { WorkingTime: not null };
        bool isDuration = literal.Kind == LiteralKind.Duration;
        string relative = $"{name}{(isNegative ? '-' : '+')}={(hasPlus || isNegative ? value[1..] : value)}";
        if (hasInstants && (hasPlus || (isNegative && isDuration)))
        {
            throw new FormatException(
                $"expected a point in time, but found a change: to move by that much, write {relative}"
            );
        }

        long ticks = Arguments.TicksOf(problem, literal, isLag: false);
        bool isDoubtful = hasPlus || (hasInstants && isDuration);
        string? doubt = isDoubtful
            ? $"this moves {name} to {problem.Notation.Instant(ticks)}: to move it by that much, write {relative}"
            : null;
        return new MoveTarget(variable, ticks, IsRelative: false, doubt);
    }
}
