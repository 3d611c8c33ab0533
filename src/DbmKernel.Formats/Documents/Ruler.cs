using System.Numerics;
using System.Runtime.CompilerServices;
using DbmKernel.Formats.Numbers;
using DbmKernel.Formats.Text;

namespace DbmKernel.Formats.Documents;

/// <summary>
/// Turns a text's values into ticks. The step is known only at the end, so a reading runs on a given grid and notes
/// the one that it needs. A value that does not fit is a fault only if the two turn out to be the same.
/// </summary>
internal sealed class Ruler(Document document, Grid grid)
{
    /// <summary>With no stated step, noise on this many places is worth a warning even where it can be held.</summary>
    private const int PlacesOfNoise = 12;

    private readonly SourceText _source = document.Source;
    private int _finestScale;
    private long _divisor = 1;
    private Number? _statedStep;
    private (Literal Literal, int Offset)? _noise;
    private (Int128 Units, int Offset)? _firstOffGrid;
    private int? _firstTooLarge;
    private bool _hasAssumedMinutes;

    /// <summary>The grid of this reading.</summary>
    public Grid Grid => grid;

    /// <summary>The grid that the values so far ask for.</summary>
    public Grid Written => new(_finestScale, _statedStep?.UnitsAt(_finestScale) ?? 1, _divisor);

    /// <summary>How many bounds so far were no multiple of the step.</summary>
    public int OffGridCount { get; private set; }

    public TimeStyles Styles { get; } = new(document.Source);

    /// <summary>How this format states a step, with a blank for the value.</summary>
    public string StepStatement { get; set; } = "step ";

    /// <summary>
    /// Whether noise is refused even where it could be held exactly, as no earlier release read this format.
    /// </summary>
    public bool RefusesNoise { get; set; }

    /// <summary>
    /// A literal in the units of this reading. The caller notes a clock's style, which depends on its use.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Int128 Units(in Literal literal, int offset)
    {
        if (literal.Kind != LiteralKind.Clock)
        {
            Styles.Note(literal, offset);
        }

        if (literal.Noise != Noise.None || literal.AssumesMinutes)
        {
            NoteDoubts(literal, offset);
        }

        return Units(literal.Value, offset);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Int128 Units(Number number, int offset)
    {
        _finestScale = Math.Max(_finestScale, number.Scale);
        if (number.Scale > grid.Scale)
        {
            return 0;
        }

        return number.UnitsAt(grid.Scale) ?? throw TooLarge(offset);
    }

    /// <summary>A number divided by a whole one that is prime to ten, in the units of this reading.</summary>
    public Int128 Units(Number number, long divisor, int offset)
    {
        if (_divisor % divisor != 0)
        {
            BigInteger common = (BigInteger)_divisor * divisor / BigInteger.GreatestCommonDivisor(_divisor, divisor);
            if (common > Limits.MaxConstant)
            {
                throw TooLarge(offset);
            }

            _divisor = (long)common;
        }

        Int128 units = Units(number, offset);
        if (grid.Divisor == divisor)
        {
            return units;
        }

        long factor = grid.Divisor / divisor;
        if (factor != 0 && Int128.Abs(units) >= Number.Ceiling / factor)
        {
            throw TooLarge(offset);
        }

        return units * factor;
    }

    public void StateStep(in Literal step, int offset)
    {
        if (_statedStep is not null)
        {
            throw _source.Error(offset, "the step is stated twice");
        }

        _statedStep = CheckedStep(step, offset);
        Units(step with { Noise = Noise.None }, offset);
        if (step.Kind == LiteralKind.Clock)
        {
            Styles.NoteClock(offset, isLag: true);
        }
    }

    public Number CheckedStep(in Literal step, int offset)
    {
        bool isLength = !step.IsInstant && !step.IsInfinite && step.Noise != Noise.Clipped;
        Number value = step.Value;
        if (
            !isLength
            || value.Units <= 0
            || value.UnitsAt(ReadLimits.DecimalPlaces) is null
            || value.Units > long.MaxValue
        )
        {
            throw _source.Error(offset, "expected a step above 0 and below 10^12, of at most 18 digits");
        }

        return value;
    }

    /// <summary>The greatest number of ticks that is at most the units or, if strict, below them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long TicksUpTo(Int128 units, bool isStrict, int offset)
    {
        Int128 allowed = isStrict ? units - 1 : units;
        Int128 ticks = grid.StepUnits == 1 ? allowed : RoundDown(units, allowed, offset);
        if (Int128.Abs(ticks) <= Limits.MaxConstant)
        {
            return (long)ticks;
        }

        _firstTooLarge ??= offset;
        return 0;
    }

    /// <summary>Refuses what did not fit, and reports what was rounded.</summary>
    public void Finish()
    {
        if (_statedStep is null && _noise is (Literal noisy, int at))
        {
            if (RefusesNoise || noisy.Noise == Noise.Clipped || _firstTooLarge is not null)
            {
                throw _source.Error(at, NeedsStep());
            }

            if (noisy.Value.Scale >= PlacesOfNoise)
            {
                document.Warn(at, $"this is read exactly, on a step of {grid.Write(1)}, but {NeedsStep()}");
            }
        }

        if (_firstOffGrid is (Int128 units, int offset))
        {
            if (_noise is null)
            {
                throw _source.Error(
                    offset,
                    $"{new Number(Int128.Abs(units), grid.Scale)} is not a whole multiple of the step, {grid.Step}"
                );
            }

            document.WasRounded = true;
            string count = OffGridCount == 1 ? "1 bound was" : $"{OffGridCount} bounds were";
            document.Notes.Add(
                $"The numbers have floating-point noise, so {count} rounded inwards to the step, the first on "
                    + $"line {_source.LineOf(offset)}."
            );
        }

        if (_firstTooLarge is int tooLarge)
        {
            throw TooLarge(tooLarge);
        }
    }

    private Int128 RoundDown(Int128 units, Int128 allowed, int offset)
    {
        if (units % grid.StepUnits != 0)
        {
            _firstOffGrid ??= (units, offset);
            OffGridCount++;
        }

        (Int128 ticks, Int128 rest) = Int128.DivRem(allowed, grid.StepUnits);
        return rest < 0 ? ticks - 1 : ticks;
    }

    private void NoteDoubts(in Literal literal, int offset)
    {
        if (literal.Noise > (_noise?.Literal.Noise ?? Noise.None))
        {
            _noise = (literal, offset);
        }

        if (literal.AssumesMinutes && !_hasAssumedMinutes)
        {
            _hasAssumedMinutes = true;
            document.Warn(offset, "the unit 'm' is read as minutes, not months: write min to say so");
        }
    }

    private string NeedsStep()
    {
        string example = Styles.Kind == LiteralKind.Plain ? "0.001" : "1s";
        return "a number with floating-point noise needs a stated step: add a first line such as "
            + $"'{StepStatement}{example}', and each bound is rounded inwards to it";
    }

    private ProblemFormatException TooLarge(int offset) =>
        _source.Error(offset, $"the constant is too large: it must lie within 2^60 steps of {grid.Write(1)}");
}
