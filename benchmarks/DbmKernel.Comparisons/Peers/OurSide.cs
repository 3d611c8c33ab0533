using System.Numerics;
using DbmKernel.Benchmarks.Workloads;
using DbmKernel.Comparisons.Harness;
using DbmKernel.Reference;

namespace DbmKernel.Comparisons.Peers;

/// <summary>DbmKernel and its reference as contenders on an input.</summary>
internal static class OurSide
{
    public static Contender Closure(this Instance input)
    {
        DistanceMatrix reused = DistanceMatrix.Close(input.System).Value;
        return Contender.Of("DbmKernel", () => DistanceMatrix.CloseInto(input.System, reused), Checksum.Of);
    }

    public static Contender FirstSolution(this Instance input) =>
        Contender.Of("DbmKernel", () => Network.Solve(input.System), Checksum.Of);

    /// <summary>A pass over a filled matrix. The time includes copying it, as the native peers' does.</summary>
    public static Contender OnMatrix<T>(
        this Instance input,
        bool eliminate = false,
        int threads = 1,
        string name = "DbmKernel"
    )
        where T : unmanaged, INumber<T>
    {
        T[] start = [.. Textbook.Matrix(input.Size, input.Arcs).SelectMany(row => row).Select(T.CreateSaturating)];
        T[] work = new T[start.Length];
        var options = new SolveOptions { Threads = threads };
        return new(name, Pass, () => Checksum.Of(work.Select(Finite)));

        static long? Finite(T entry) => entry == MinPlus.Infinity<T>() ? null : long.CreateChecked(entry);

        void Pass()
        {
            start.AsSpan().CopyTo(work);
            if (eliminate)
            {
                MinPlus.Eliminate<T>(work, input.Size, null, options);
            }
            else
            {
                MinPlus.Close<T>(work, input.Size, null, options);
            }
        }
    }

    public static Contender ReferenceClosure(this Instance input)
    {
        var reference = Contender.Of("reference", () => Textbook.Distances(input.Size, input.Arcs), Checksum.Of);
        return reference with { IsSlow = input.Size > 200 };
    }

    public static Contender ReferenceSolution(this Instance input)
    {
        static long? Total(Int128[]? values) => values!.Sum(value => (long)value);

        return Contender.Of("reference", () => Textbook.BellmanFord(input.Size, input.Arcs), Total);
    }
}
