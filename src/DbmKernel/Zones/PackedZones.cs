using System.Numerics;
using System.Runtime.CompilerServices;

namespace DbmKernel.Zones;

/// <summary>
/// Matrices side by side in one array, and their signatures in another. A scan reads one vector for each, and the
/// matrix only if its signature allows an inclusion.
/// </summary>
internal struct PackedZones<T>(int clocks)
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    private readonly int _length = ClockMatrix<T>.LengthFor(clocks);
    private T[] _lanes = [];
    private Vector<T>[] _signatures = [];

    public int Count { get; private set; }

    public readonly ClockMatrix<T> this[int index] => new(ref _lanes[index * _length], clocks);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly bool Covers(ClockMatrix<T> zone)
    {
        Vector<T> signature = zone.Signature();
        ReadOnlySpan<Vector<T>> signatures = _signatures.AsSpan(0, Count);
        for (int index = 0; index < signatures.Length; index++)
        {
            if (!Vector.GreaterThanAny(signature, signatures[index]) && this[index].Includes(zone))
            {
                return true;
            }
        }

        return false;
    }

    public readonly bool Covers(ClockMatrix<T> zone, ReadOnlySpan<int> lower, ReadOnlySpan<int> upper)
    {
        for (int index = 0; index < Count; index++)
        {
            if (this[index].Includes(zone, lower, upper))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Adds a zone in place of all that it includes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ClockMatrix<T> zone)
    {
        if (Count == _signatures.Length)
        {
            int capacity = Math.Max(1, 2 * Count);
            Array.Resize(ref _lanes, checked(capacity * _length));
            Array.Resize(ref _signatures, capacity);
        }

        Vector<T> signature = zone.Signature();
        for (int index = Count - 1; index >= 0; index--)
        {
            if (!Vector.GreaterThanAny(_signatures[index], signature) && zone.Includes(this[index]))
            {
                this[--Count].CopyTo(this[index]);
                _signatures[index] = _signatures[Count];
            }
        }

        zone.CopyTo(this[Count]);
        _signatures[Count++] = signature;
    }

    public void Clear() => Count = 0;
}
