using CsCheck;

namespace DbmKernel.Tests;

/// <summary>
/// Seeded draws from CsCheck's generators. Case i of a test always has seed i, so a failure repeats and the counts are
/// fixed.
/// </summary>
internal sealed class Dice(int seed)
{
    private readonly PCG _stream = new(1, (0x9E3779B97F4A7C15 * (ulong)(seed + 1)) ^ 0x5DEECE66D);

    public static void Cases(int count, Action<Dice> test) =>
        Cases(Enumerable.Range(0, count), (dice, _) => test(dice));

    public static void Cases(IEnumerable<int> seeds, Action<Dice, int> test)
    {
        foreach (int seed in seeds)
        {
            try
            {
                test(new Dice(seed), seed);
            }
            catch (Exception error)
            {
                throw new InvalidOperationException($"Case {seed} failed: {error.Message}", error);
            }
        }
    }

    public long Long(long min, long max) => Gen.Long[min, max].Generate(_stream, null, out _);

    public int Int(int min, int max) => (int)Long(min, max);

    public bool Chance(int percent) => Int(0, 99) < percent;

    public T Pick<T>(params IReadOnlyList<T> items) => items[Int(0, items.Count - 1)];

    public T[] Shuffle<T>(IEnumerable<T> items) => [.. items.OrderBy(_ => Long(0, 1L << 40))];
}
