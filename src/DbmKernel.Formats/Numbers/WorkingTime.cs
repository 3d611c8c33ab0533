using System.Numerics;

namespace DbmKernel.Formats.Numbers;

/// <summary>
/// Converts between dates and the working seconds since a project's start. Dates count seconds from 1970, as literals
/// do.
/// </summary>
internal sealed class WorkingTime(WorkCalendar calendar, long start)
{
    private static readonly long Epoch = DateTime.UnixEpoch.Ticks / TimeSpan.TicksPerSecond;

    private readonly long _workBeforeStart = calendar.WorkBefore(Math.Max(0, Epoch + start));

    public WorkCalendar Calendar => calendar;

    public static long SecondsOf(DateTime date) => (date.Ticks / TimeSpan.TicksPerSecond) - Epoch;

    /// <summary>The working seconds from the start to a date.</summary>
    public Number WorkUntil(Number date)
    {
        var second = Number.PowerOfTen(date.Scale);
        (Int128 moment, Int128 fraction) = Int128.DivRem(Int128.Max(0, date.Units + (Epoch * second)), second);
        long work = calendar.WorkBefore((long)moment);
        bool isWorking = fraction > 0 && calendar.WorkBefore((long)moment + 1) > work;
        return Number.Whole(work - _workBeforeStart) + (isWorking ? new Number(fraction, date.Scale) : default);
    }

    /// <summary>
    /// The date after some work, both in the same fractions of a second, or null past the year 9999. At a break, an end
    /// is before it and a start after it. Nothing ends before the project starts.
    /// </summary>
    public BigInteger? DateAfter(BigInteger work, int scale, bool isEnd)
    {
        BigInteger second = BigInteger.Pow(10, scale);
        BigInteger sinceYearOne = work + (_workBeforeStart * second);
        (BigInteger seconds, BigInteger fraction) = BigInteger.DivRem(sinceYearOne, second);
        bool isBeforeBreak = isEnd && fraction.IsZero && !work.IsZero;
        Int128 whole = Int128.CreateSaturating(isBeforeBreak ? seconds : seconds + 1);
        if (sinceYearOne.Sign < 0 || calendar.MomentAfter(whole) is not long moment)
        {
            return null;
        }

        return ((moment - Epoch - (isBeforeBreak ? 0 : 1)) * second) + fraction;
    }
}
