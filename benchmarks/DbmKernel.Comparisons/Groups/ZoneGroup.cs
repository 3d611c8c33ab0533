using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DbmKernel.Comparisons.Harness;
using DbmKernel.Comparisons.Peers;
using DbmKernel.Comparisons.Reports;
using DbmKernel.Support;

namespace DbmKernel.Comparisons.Groups;

/// <summary>Each operation on zones, and a whole search, against benchmarks/peers/zones.cpp.</summary>
internal sealed partial class ZoneGroup
{
    private const int Batch = 8;
    private const int Seen = 256;

    private readonly Run _run;
    private readonly int _clocks;
    private readonly int _clock;
    private readonly int _scale;
    private readonly ClockBound[] _bounds;
    private readonly int[] _lower;
    private readonly int[] _upper;
    private readonly Zone[] _zones;
    private readonly Zone[] _inner;
    private readonly Zone[] _overlapping;
    private readonly VisitedZones _visited;
    private readonly SplitMix _random = new(1);

    private ZoneGroup(Run run, int clocks, int scale)
    {
        (_run, _clocks, _clock, _scale) = (run, clocks, (clocks + 1) / 2, scale);
        _lower = [0, .. Enumerable.Range(0, clocks).Select(_ => scale * Draw(5, 40))];
        _upper = [0, .. Enumerable.Range(0, clocks).Select(_ => scale * Draw(5, 40))];
        _zones = [.. Enumerable.Range(0, Batch).Select(_ => Walk())];
        _inner = Array.ConvertAll(_zones, Tightened);
        _bounds = Array.ConvertAll(_inner, zone => zone.BoundOf(_clock, 0));
        _overlapping = Array.ConvertAll(_inner, Loosened);
        Zone[] drawn = [.. Enumerable.Range(0, run.Pick(4, Seen, Seen)).Select(_ => Walk()).Distinct()];
        Zone[] seen = Array.FindAll(drawn, zone => drawn.Count(other => other.Includes(zone)) == 1);
        _visited = new VisitedZones(clocks);
        Array.ForEach(seen, zone => _visited.TryAdd(zone));
        Zone[] all = [.. _zones, .. _inner, .. _overlapping, .. seen];
        int[] numbers = [clocks + 1, Batch, .. _lower, .. _upper, .. all.SelectMany(CodesOf)];
        File.WriteAllBytes(Input, MemoryMarshal.AsBytes(numbers.AsSpan()));
    }

    private static string Input => Run.Artifact("zone-input.bin");

    public static IEnumerable<Section> Measure(Run run)
    {
        int[] sizes = run.Pick<int[]>([4], [4, 16], [4, 8, 16, 32, 64]);
        yield return Section.Of(
            "Zones",
            $"Each time is for {Batch} zones from random runs of an automaton, with constants up to 40. Where an "
                + $"operation would not repeat, both sides copy first. The visited set has up to {Seen} zones.",
            sizes.SelectMany(clocks => new ZoneGroup(run, clocks, 1).Rows(clocks == 4 ? "4 clocks" : "8 to 64 clocks"))
        );
        yield return Section.Of(
            "Zones with large constants",
            "The same with constants 10,000 times as large, which take 32-bit lanes.",
            new ZoneGroup(run, run.Pick(4, 16, 16), 10_000).Rows("16 clocks, large constants")
        );
        yield return Section.Of(
            "Fischer's protocol",
            "The whole search of the example, which proves it safe, and the same search in C++.",
            run.Pick<int[]>([4], [4, 6], [4, 6, 8]).Select(processes => Search(run, processes))
        );
    }

    private static Comparison Search(Run run, int processes)
    {
        long? expanded = null;
        void Prove()
        {
            var protocol = new Examples.Fischer(processes, longestWrite: 10, wait: 10);
            expanded = protocol.FindViolation() is null ? protocol.Expanded : -1;
        }

        // The example is ordinary code, which the runtime optimises only once it has run for a while.
        long started = Stopwatch.GetTimestamp();
        while (Stopwatch.GetElapsedTime(started).TotalSeconds < run.Pick(0, 1, 1))
        {
            Prove();
        }

        return new Comparison(
            "Fischer's protocol, 4 to 8 processes",
            $"{processes} processes",
            ShortCalls.Time(
                run,
                [new("DbmKernel", Prove, () => expanded)],
                [NativePeers.OnZones(run, "fischer", $"{processes}")]
            )
        );
    }

    private static IEnumerable<int> CodesOf(Zone zone) =>
        from left in Enumerable.Range(0, zone.Clocks + 1)
        from right in Enumerable.Range(0, zone.Clocks + 1)
        let bound = zone.BoundOf(left, right)
        select bound.IsUnbounded ? int.MaxValue : (2 * bound.Value) + (bound.IsStrict ? 0 : 1);

    private static long ChecksumOf(Zone zone) =>
        CodesOf(zone).Select((code, at) => code == int.MaxValue ? 1 : (at + 2L) * code).Sum();

    private Comparison[] Rows(string kind)
    {
        Comparison Row<TOperation>(string name, string method)
            where TOperation : struct, IOperation
        {
            Zone[] work = Array.ConvertAll(_zones, zone => zone.Copy());
            int count = 0;

            [MethodImpl(MethodImplOptions.AggressiveOptimization)]
            void Operate() => count = OnEach<TOperation>(work);
            Contender ours = new("DbmKernel", Operate, () => count + work.Sum(ChecksumOf));
            return new Comparison(
                $"operations on zones, {kind}",
                $"{name}, {_clocks} clocks",
                ShortCalls.Time(_run, [ours], [NativePeers.OnZones(_run, method, Input)])
            );
        }

        return
        [
            Row<Copy>("`CopyTo`", "copy"),
            Row<Delay>("`Delay`", "delay"),
            Row<Past>("`Past`", "past"),
            Row<Reset>("`Reset`", "reset"),
            Row<Free>("`Free`", "free"),
            Row<Constrain>("`TryConstrain`", "constrain"),
            Row<Extrapolate>("`Extrapolate`, LU", "extrapolate"),
            Row<Includes>("`Includes`", "includes"),
            Row<Alu>("`Includes`, aLU", "alu"),
            Row<Hull>("`HullWith`", "hull"),
            Row<Intersect>("`TryIntersectWith`", "intersect"),
            Row<Covers>("`VisitedZones.Covers`", "covers"),
        ];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int OnEach<TOperation>(Zone[] work)
        where TOperation : struct, IOperation
    {
        int count = 0;
        for (int index = 0; index < work.Length; index++)
        {
            count += TOperation.On(this, index, work[index]) ? 1 : 0;
        }

        return count;
    }

    private int Draw(int least, int most) => (int)_random.Between(least, most);

    /// <summary>A run of an automaton that resets clocks at random, under guards and invariants.</summary>
    private Zone Walk()
    {
        Zone zone = Zone.Zero(_clocks);
        for (int step = 0; step < 3 * _clocks; step++)
        {
            zone.Delay();
            zone.TryConstrain(Draw(1, _clocks), 0, ClockBound.AtMost(_scale * Draw(10, 40)));
            zone.TryConstrain(0, Draw(1, _clocks), ClockBound.LessThan(-_scale * Draw(0, 10)));
            zone.Reset(Draw(1, _clocks));
        }

        zone.Delay();
        return zone;
    }

    private Zone Tightened(Zone zone)
    {
        Zone inner = zone.Copy();
        inner.TryConstrain(_clock, 0, ClockBound.AtMost(_scale - zone.BoundOf(0, _clock).Value));
        return inner;
    }

    private static Zone Loosened(Zone zone)
    {
        Zone other = zone.Copy();
        other.Free(1);
        return other;
    }
}
