namespace DbmKernel.Tests;

/// <summary>Writes random SMT-LIB over all that the reader takes.</summary>
internal sealed class ScriptWriter(Dice dice)
{
    public static readonly string[] Numbers = ["x", "y", "z", "|5|"];
    public static readonly string[] Truths = ["p", "q", "r"];

    private readonly bool _isReal = dice.Chance(50);

    public string Sort => _isReal ? "Real" : "Int";

    public string Preamble()
    {
        IEnumerable<string> numbers = Numbers.Select(name => $"(declare-const {name} {Sort})");
        IEnumerable<string> truths = Truths.Select(name => $"(declare-fun {name} () Bool)");
        return $"""
            {string.Concat(numbers.Concat(truths))}
            (define-fun gap () {Sort} {Constant()})
            (define-fun before ((x {Sort}) (b {Sort})) Bool (<= (+ x gap) b))
            (define-fun later ((a {Sort}) (y {Sort})) {Sort} (ite (before a y) y a))
            (define-fun past ((a {Sort})) Bool (> a x))

            """;
    }

    public string Formula(int depth)
    {
        if (depth == 0)
        {
            return dice.Chance(25) ? dice.Pick(Truths) : Atom(0);
        }

        string Part() => Formula(dice.Int(0, depth - 1));
        return dice.Int(0, 9) switch
        {
            0 => $"(not {Part()})",
            1 or 2 => $"({dice.Pick("and", "or", "=>", "xor", "=", "distinct")} {Part()} {Part()})",
            3 or 4 => $"({dice.Pick("and", "or", "=>", "xor", "=")} {Part()} {Part()} {Part()})",
            5 => $"(ite {Part()} {Part()} {Part()})",
            6 => $"(let ((p {Part()}) (x {Point(depth - 1)})) {Part()})",
            7 => $"(or {dice.Pick("true", "false", "false")} (and {Part()} {Part()}))",
            _ => Atom(depth),
        };
    }

    public string Point(int depth) =>
        dice.Int(0, depth == 0 ? 3 : 7) switch
        {
            0 => $"(+ {dice.Pick(Numbers)} {Constant()})",
            1 => dice.Chance(50) ? Constant() : dice.Pick(Numbers),
            2 or 3 => dice.Pick(Numbers),
            4 or 5 => $"(later {Point(depth - 1)} {Point(depth - 1)})",
            _ => $"(ite {Formula(depth - 1)} {Point(depth - 1)} {Point(depth - 1)})",
        };

    private string Atom(int depth)
    {
        string relation = dice.Pick("<", "<=", ">", ">=", "=", "distinct");
        string one = Point(depth);
        string other = Point(depth);
        string factor = dice.Pick("2", "3", "(- 2)");
        return dice.Int(0, 7) switch
        {
            0 => $"({relation} (- {one} {other}) {Constant()})",
            1 => $"({relation} (+ {one} (* (- 1) {other})) {Constant()})",
            2 => $"({relation} (* {factor} (- {one} {other})) {Constant()})",
            3 => $"({relation} {one} {other} {Point(0)})",
            4 => $"(before {one} {other})",
            5 => $"(past {one})",
            6 => $"({relation} (abs (- {Point(0)} {Point(0)})) {Constant()})",
            _ => $"({relation} {one} {other})",
        };
    }

    private string Constant() =>
        _isReal ? dice.Pick("0.0", "1.0", "(- 1.0)", "0.5", "(/ 1 3)", "5.0") : dice.Pick("0", "1", "(- 1)", "2", "5");
}
