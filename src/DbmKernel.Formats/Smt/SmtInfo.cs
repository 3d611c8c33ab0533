namespace DbmKernel.Formats.Smt;

/// <summary>
/// The attributes in which the writer keeps what SMT-LIB has no place for. Other solvers pass over them.
/// </summary>
internal static class SmtInfo
{
    public const string Step = ":dbm-step";
    public const string Zero = ":dbm-zero";
    public const string Objective = ":dbm-minimize";
    public const string Helper = ":dbm-helper";

    /// <summary>Says that symbols spell awkward characters as <c>%7C</c>.</summary>
    public const string Escapes = ":dbm-escapes";

    public static bool IsOwn(string key) => key is Step or Zero or Objective or Helper or Escapes;
}
