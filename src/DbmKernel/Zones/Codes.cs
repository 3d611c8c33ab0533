namespace DbmKernel.Zones;

/// <summary>
/// A bound's code is twice its constant, plus one if it is weak (Bengtsson and Yi 2004). So a tighter bound has a
/// smaller code.
/// </summary>
internal static class Codes
{
    /// <summary>A mark, and never a number: every sum tests for it.</summary>
    public const int Infinity = int.MaxValue;

    /// <summary>The bound <c>&lt;= 0</c>.</summary>
    public const int Zero = 1;

    /// <summary>The sum of two finite bounds, which is weak only if both are.</summary>
    public static int Add(int left, int right) => left + right - ((left | right) & 1);

    /// <summary>The bound on the opposite difference that holds just where this one does not.</summary>
    public static int Negate(int code) => 1 - code;
}
