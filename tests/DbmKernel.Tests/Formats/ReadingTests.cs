using System.Globalization;
using System.Text;
using DbmKernel.Formats;
using DbmKernel.Formats.Text;

namespace DbmKernel.Tests;

/// <summary>What holds for every reader.</summary>
public sealed class ReadingTests
{
    private static readonly string[] Splices =
    [
        "(",
        ")",
        "|",
        "\"",
        "'",
        "\\",
        "-",
        "\n",
        ",",
        ";",
        "\t",
        ".",
        ":",
        "e",
        "e99",
        "[",
        "#",
        " or ",
        "0",
        "2",
        "999999999",
        "1152921504606846976",
        new('9', 35),
        "0." + new string('0', 23) + "1",
        "1e-24",
        "09:30",
        "2026-12-21T09:30+14:00",
        "0001-01-01",
        "9999-12-31T24:00Z",
        "15min",
        "1ms",
        "é",
        "😀",
        "\uFFFE",
        "\0",
        "step ",
        "(let ((",
        "(- ",
        "(/ 1 0)",
        "\\u001b",
        "\\uFFFE",
        "(set-info :dbm-step \"2\")",
    ];

    [Theory]
    [InlineData(ProblemFormat.Sch, "a0 0..0, a1 0.., a2 4.., a3 7..", "resources are not considered")]
    [InlineData(ProblemFormat.Jss, "j0_0 0.., j0_1 4.., j1_0 0.., j1_1 4.., makespan 6..", "makespan = 6 is optimal")]
    [InlineData(ProblemFormat.Airland, "p1 10..30, p2 5..12", "costs are not optimised")]
    public void BenchmarkFormatsGiveTheirNamesAndSayWhatTheyLeaveOut(ProblemFormat format, string expected, string note)
    {
        string command = $"solve - --format {Samples.NameOf(format)}";
        Assert.Equal(expected, Dbm.On(Samples.Texts[format], command + " --json").Summary);
        Assert.Contains(note, Dbm.On(Samples.Texts[format], command).Output, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Samples.Formats), MemberType = typeof(Samples))]
    public void EncodingsLineEndingsAndCulturesChangeNothing(ProblemFormat format)
    {
        string text = Samples.Texts[format];
        string expected = Samples.Fingerprint(Problem.Parse(text, format));
        Encoding[] encodings =
        [
            new UTF8Encoding(true),
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            new UnicodeEncoding(false, false),
            Encoding.UTF32,
            Encoding.Latin1,
        ];
        string[] typed =
        [
            text.ReplaceLineEndings("\r\n"),
            text.ReplaceLineEndings("\r"),
            text.TrimEnd(),
            $"\n\n{text}\n\n",
            text.Replace(' ', '\u00A0'),
            text.Replace("-1", "−1", StringComparison.Ordinal),
            text.Normalize(NormalizationForm.FormD),
        ];
        CultureInfo original = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("")
        {
            NumberFormat =
            {
                NumberDecimalSeparator = ",",
                NumberGroupSeparator = ".",
                NegativeSign = "−",
            },
        };
        try
        {
            Assert.All(
                encodings
                    .Select(encoding => (byte[])[.. encoding.Preamble, .. encoding.GetBytes(text)])
                    .Concat(typed.Select(Encoding.UTF8.GetBytes)),
                bytes => Assert.Equal(expected, Samples.Fingerprint(Read(bytes, format)))
            );
        }
        finally
        {
            CultureInfo.CurrentCulture = original;
        }
    }

    [Theory]
    [InlineData(ProblemFormat.Sch)]
    [InlineData(ProblemFormat.Jss)]
    [InlineData(ProblemFormat.Airland)]
    [InlineData(ProblemFormat.Smt2)]
    public void AFileCutBeforeItsLastFieldIsRefused(ProblemFormat format)
    {
        string text = Samples.Texts[format].TrimEnd();
        Assert.All(Enumerable.Range(0, text.TrimEnd("0123456789".ToCharArray()).Length), length =>
            Assert.Throws<ProblemFormatException>(() => Problem.Parse(text[..length], format))
        );
    }

    [Fact]
    public void LimitsAreRefusedWithoutAllocatingForThem()
    {
        (ProblemFormat Format, string Text, string Cause)[] cases =
        [
            (ProblemFormat.Sch, "9000000 5 0 0\n", "too short"),
            (ProblemFormat.Jss, "5 9000000\n0 1 0 1 0 1", "too short"),
            (ProblemFormat.Airland, "9000000 1", "too short"),
            (ProblemFormat.Jss, "99999999999 2\n", "from 1 to"),
            (ProblemFormat.Dbm, "a <= " + new string('1', 37), "36 digits"),
            (ProblemFormat.Dbm, "a <= 1e999", "36 digits"),
            (ProblemFormat.Dbm, new string('(', 300), "200 deep"),
            (ProblemFormat.Dbm, new string('a', 1_000_001), "line is longer"),
            (ProblemFormat.Csv, "from,to,min,max\n" + new string('a', 1_000_001), "line is longer"),
            (ProblemFormat.Dbm, "a <= 1\0", "binary"),
        ];
        foreach ((ProblemFormat format, string text, string cause) in cases)
        {
            string message = "";
            long allocated = Widths.AllocatedBy(() =>
                message = Assert.Throws<ProblemFormatException>(() => Problem.Parse(text, format)).Message
            );
            Assert.Contains(cause, message, StringComparison.Ordinal);
            Assert.InRange(allocated, 0, 100_000);
        }

        using var scratch = new Scratch();
        using (FileStream sparse = File.Create(scratch.PathOf("huge.dbm")))
        {
            sparse.SetLength(ReadLimits.FileBytes + 1L);
        }

        Assert.Contains(
            "512 MiB",
            Assert.Throws<ProblemFormatException>(() => Problem.Load(scratch.PathOf("huge.dbm"))).Message,
            StringComparison.Ordinal
        );
    }

    /// <summary>Set DBM_FUZZ_CASES for a long run.</summary>
    [Theory]
    [MemberData(nameof(Samples.Formats), MemberType = typeof(Samples))]
    public void DamagedTextGivesASystemOrALocatedError(ProblemFormat format)
    {
        var tally = new Tally();
        string[] seeds = format switch
        {
            ProblemFormat.Dbm => [Samples.Texts[format], File.ReadAllText(Folders.Example("departure.dbm"))],
            ProblemFormat.Csv => [Samples.Texts[format], File.ReadAllText(Folders.Example("departure.csv"))],
            _ => [Samples.Texts[format]],
        };
        Dice.Cases(
            int.Parse(Environment.GetEnvironmentVariable("DBM_FUZZ_CASES") ?? "4000", CultureInfo.InvariantCulture),
            dice =>
            {
                List<byte> bytes = [.. Encoding.UTF8.GetBytes(dice.Pick(seeds))];
                for (int damage = dice.Pick(1, 1, 2, 4); damage > 0; damage--)
                {
                    int at = dice.Int(0, bytes.Count);
                    int from = dice.Int(0, bytes.Count);
                    List<byte> copied = bytes[from..Math.Min(bytes.Count, from + dice.Int(0, 30))];
                    bytes.RemoveRange(at, Math.Min(bytes.Count - at, dice.Pick(0, 0, 1, 5)));
                    bytes.InsertRange(
                        at,
                        dice.Pick<IEnumerable<byte>>(
                            [],
                            [(byte)dice.Int(0, 255)],
                            copied,
                            Encoding.UTF8.GetBytes(dice.Pick(Splices)),
                            Encoding.UTF8.GetBytes(dice.Pick(Splices))
                        )
                    );
                }

                Problem? problem = null;
                try
                {
                    problem = Read([.. bytes], format);
                }
                catch (ProblemFormatException error)
                {
                    Assert.True(error is { FileName: "input", Line: >= 1, Column: >= 1 });
                }

                tally.Count(problem is null ? "error" : "system");
                if (problem is not null && dice.Chance(25))
                {
                    string name = problem.System.Variables is [Variable first, ..] ? first.Name : "none";
                    string[] command = dice.Pick<string[]>(
                        ["solve", "-"],
                        ["solve", "-", "--json", "--method", "elimination"],
                        ["sample", "-", "--csv"],
                        ["matrix", "-"],
                        ["plot", "-", "--output", "-"],
                        ["distance", "-", "origin", name],
                        ["move", "-", $"{name}={problem.Notation.Instant(dice.Long(-9, 99))}", "--widen"]
                    );
                    Assert.InRange(
                        Dbm.OnBytes([.. bytes], [.. command, "--format", Samples.NameOf(format)]).Code,
                        0,
                        2
                    );
                }

                Assert.True(
                    problem is null
                        || (
                            problem.Scale.Step > 0
                            && Enumerable
                                .Range(0, problem.View.Rows.Length)
                                .All(row => problem.SourceOf(problem.View.IdOf(row)).Number >= 1)
                        )
                );
            }
        );
        tally.Require(100, "system", "error");
    }

    [Fact]
    public void ALibraryCallerGetsNamesScaleAndLines()
    {
        using var scratch = new Scratch();
        Problem problem = Problem.Load(scratch.Write("PLAN.DBM", "a >= 0.5\nb - a >= 2 # gap\nb <= 1\n"));
        Assert.Equal(
            (0.1m, 1, null),
            (problem.Scale.Step, problem.FindVariable("b")?.Index, problem.FindVariable("B"))
        );
        Assert.Contains(
            new SourceLine(2, "b - a >= 2"),
            Network.Solve((ConstraintSystem)problem.System).Conflict.Constraints.Select(problem.SourceOf)
        );
        Assert.Throws<ProblemFormatException>(() => Problem.Load(scratch.Write("plan.xyz", "a >= 1")));
    }

    private static Problem Read(byte[] bytes, ProblemFormat format)
    {
        using var stream = new MemoryStream(bytes);
        return Problem.Read(stream, format);
    }
}
