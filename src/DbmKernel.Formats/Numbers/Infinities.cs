namespace DbmKernel.Formats.Numbers;

internal static class Infinities
{
    public static Literal? TryRead(ref Cursor cursor)
    {
        Cursor ahead = cursor;
        bool isPositive = ahead.Accept('∞') || ahead.AcceptWord("inf", "infinity", "infinite", "infty", "oo");
        bool isEitherEnd = !isPositive && ahead.AcceptWord("unbounded", "unlimited");
        bool runsOn = char.IsAsciiDigit(ahead.Next);
        if (runsOn || !(isPositive || isEitherEnd))
        {
            return null;
        }

        cursor = ahead;
        return new Literal(Number.Whole(isPositive ? 1 : 0), LiteralKind.Plain) { IsInfinite = true };
    }
}
