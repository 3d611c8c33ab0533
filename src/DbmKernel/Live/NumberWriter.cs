using System.Runtime.CompilerServices;
using DbmKernel.Storage;
using DbmKernel.Support;

namespace DbmKernel.Live;

/// <summary>
/// Writes numbers in as few bytes as they need: the sign in the lowest bit, and then seven bits to a byte.
/// </summary>
internal sealed class NumberWriter
{
    private const int LongestNumber = 10;

    private byte[] _bytes = [];
    private int _length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(long number)
    {
        Growth.Ensure(ref _bytes, _length + LongestNumber);
        ulong rest = (ulong)((number << 1) ^ (number >> 63));
        for (; rest >= 0x80; rest >>= 7)
        {
            _bytes[_length++] = (byte)(rest | 0x80);
        }

        _bytes[_length++] = (byte)rest;
    }

    /// <summary>A free row is its stamp alone. Of any other, only the ends that it has are written.</summary>
    public void Write(in Row row)
    {
        Write(row.Stamp);
        if (row.Stamp == 0)
        {
            return;
        }

        Write(row.From);
        Write(row.To);
        Write((row.HasMin ? 1 : 0) + (row.HasMax ? 2 : 0));
        if (row.HasMin)
        {
            Write(row.Min);
        }

        if (row.HasMax)
        {
            Write(row.Max);
        }
    }

    /// <summary>Gives what has been written, and starts afresh.</summary>
    public byte[] Finish()
    {
        byte[] written = _bytes[.._length];
        _length = 0;
        return written;
    }
}

/// <summary>Reads what a <see cref="NumberWriter"/> wrote.</summary>
internal ref struct NumberReader(ReadOnlySpan<byte> bytes)
{
    private readonly ReadOnlySpan<byte> _bytes = bytes;
    private int _next;

    public readonly bool IsAtEnd => _next == _bytes.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Read()
    {
        ulong bits = 0;
        for (int shift = 0; ; shift += 7)
        {
            byte next = _bytes[_next++];
            bits |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return (long)(bits >> 1) ^ -(long)(bits & 1);
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    public Row ReadRow()
    {
        long stamp = Read();
        if (stamp == 0)
        {
            return Row.Empty;
        }

        int from = (int)Read();
        int to = (int)Read();
        long ends = Read();
        long min = (ends & 1) != 0 ? Read() : Ticks.NoMin;
        long max = (ends & 2) != 0 ? Read() : Ticks.NoMax;
        return new Row(from, to, min, max, stamp);
    }
}
