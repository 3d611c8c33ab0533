namespace DbmKernel.Reference;

/// <summary><c>x[To] - x[From] &lt;= Length</c>. Index 0 is the origin; in a sum, -i stands for <c>-x[i]</c>.</summary>
internal readonly record struct Inequality(int From, int To, long Length)
{
    public bool HoldsAt(IReadOnlyList<long> x) =>
        (Math.Sign(To) * (Int128)x[Math.Abs(To)]) - (Math.Sign(From) * (Int128)x[Math.Abs(From)]) <= Length;
}
