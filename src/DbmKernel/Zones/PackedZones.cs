using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DbmKernel.Zones;

/// <summary>
/// Matrices side by side in one array, after their signatures. A scan reads one vector for each, and the matrix only if
/// its signature allows an inclusion. The methods take the type of the lanes, which the owner keeps track of.
/// </summary>
internal struct PackedZones
{
    private int[] _lanes;
    private int _capacity;

    public PackedZones() => _lanes = [];

    public int Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool Covers<T>(FlatMatrix<T> zone, Vector<T> signature)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        ReadOnlySpan<Vector<T>> signatures = Signatures<T>();
        for (int index = 0; index < signatures.Length; index++)
        {
            if (!Vector.GreaterThanAny(signature, signatures[index]) && At<T>(index, zone.Lanes.Length).Includes(zone))
            {
                return true;
            }
        }

        return false;
    }

    public readonly bool Covers<T>(
        ZoneKernel kernel,
        ref int zone,
        int length,
        ReadOnlySpan<int> lower,
        ReadOnlySpan<int> upper
    )
    {
        for (int index = 0; index < Count; index++)
        {
            if (kernel.Includes(ref StartOf<T>(index, length), ref zone, lower, upper))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Adds a zone in place of all that it includes. False, with no change, if it is covered.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryAdd<T>(FlatMatrix<T> zone)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        // Most locations have one zone, for which a signature saves nothing.
        int length = zone.Lanes.Length;
        if (Count == 1 && At<T>(0, length).Includes(zone))
        {
            return false;
        }

        Vector<T> signature = zone.Signature();
        if (Count > 1 && Covers(zone, signature))
        {
            return false;
        }

        if (Count == _capacity)
        {
            Grow<T>(length);
        }

        Span<Vector<T>> signatures = Signatures<T>();
        for (int index = signatures.Length - 1; index >= 0; index--)
        {
            if (!Vector.GreaterThanAny(signatures[index], signature) && zone.Includes(At<T>(index, length)))
            {
                At<T>(--Count, length).CopyTo(At<T>(index, length));
                signatures[index] = signatures[Count];
            }
        }

        zone.CopyTo(At<T>(Count++, length));
        Signatures<T>()[^1] = signature;
        return true;
    }

    public void Clear() => Count = 0;

    /// <summary>The same zones, from 16-bit lanes on 32-bit ones.</summary>
    public readonly PackedZones Widened(int length)
    {
        var spare = new FlatMatrix<int>(ref (new int[length])[0], length);
        var wide = new PackedZones();
        for (int index = 0; index < Count; index++)
        {
            At<short>(index, length).WidenInto(spare);
            wide.TryAdd(spare);
        }

        return wide;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Span<Vector<T>> Signatures<T>() =>
        MemoryMarshal.CreateSpan(ref Unsafe.As<int, Vector<T>>(ref MemoryMarshal.GetArrayDataReference(_lanes)), Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly ref int StartOf<T>(int index, int length)
    {
        nint lane = ((nint)_capacity * Vector<T>.Count) + ((nint)index * length);
        return ref Unsafe.AddByteOffset(ref MemoryMarshal.GetArrayDataReference(_lanes), lane * Unsafe.SizeOf<T>());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly FlatMatrix<T> At<T>(int index, int length)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T> => new(ref StartOf<T>(index, length), length);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Grow<T>(int length)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        PackedZones old = this;
        int capacity = Math.Max(1, 2 * Count);
        int lanes = checked(capacity * (length + Vector<T>.Count));
        _lanes = GC.AllocateUninitializedArray<int>(lanes / (sizeof(int) / Unsafe.SizeOf<T>()));
        _capacity = capacity;
        old.Signatures<T>().CopyTo(Signatures<T>());
        for (int index = 0; index < Count; index++)
        {
            old.At<T>(index, length).CopyTo(At<T>(index, length));
        }
    }
}
