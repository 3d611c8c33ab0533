using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Numbers;

/// <summary>
/// Whether a file's dates, such as 03/04/2026, have the day or the month first. One date that fits only one way settles
/// all.
/// </summary>
/// <param name="survey">
/// Shows every value of the file to <see cref="Observe"/>. It runs only if some date needs it.
/// </param>
internal sealed class DateOrder(Action<DateOrder>? survey)
{
    private const int Months = 12;

    private bool _isSurveyed;
    private string? _dayFirst;
    private string? _monthFirst;

    public static DateOrder Unsettled { get; } = new(null);

    /// <summary>For a first look at a file, in which no value is kept.</summary>
    public static DateOrder Any { get; } = new(null);

    /// <summary>
    /// Whether a year may have two digits, as project tools write it. It is then one of 1970 to 2069.
    /// </summary>
    public bool TakesShortYears { get; init; }

    /// <summary>Learns from the text of a value, if it is such a date.</summary>
    public void Observe(ReadOnlySpan<char> value)
    {
        switch (Dates.ShowsDayFirst(value, this))
        {
            case true:
                _dayFirst ??= Quoting.Excerpt(value);
                break;
            case false:
                _monthFirst ??= Quoting.Excerpt(value);
                break;
        }
    }

    /// <exception cref="FormatException">The file does not settle it, or has both orders.</exception>
    public bool IsDayFirst(int first, int second, string written)
    {
        if (survey is not null && !_isSurveyed)
        {
            _isSurveyed = true;
            survey(this);
        }

        if (_dayFirst is not null && _monthFirst is not null)
        {
            throw new FormatException(
                $"the file has both a date with the day first, {_dayFirst}, and one with the month first, "
                    + $"{_monthFirst}: write them as year-month-day"
            );
        }

        if (first > Months || second > Months || first == second || this == Any)
        {
            return second <= Months;
        }

        if (_dayFirst is null && _monthFirst is null)
        {
            throw new FormatException(
                $"the date {written} is ambiguous, and no other shows whether the day or the month comes "
                    + "first: write it as year-month-day, or name the month"
            );
        }

        return _dayFirst is not null;
    }
}
