namespace DbmKernel.Formats;

/// <summary>The text formats. All can be read; <see cref="Dbm"/>, <see cref="Csv"/> and <see cref="Smt2"/> can be written.</summary>
public enum ProblemFormat
{
    /// <summary>One constraint a line, as people write them.</summary>
    Dbm,

    /// <summary>The columns <c>from,to,min,max</c>.</summary>
    Csv,

    /// <summary>ProGen/max project networks. Only the time lags are read.</summary>
    Sch,

    /// <summary>Job shops, with the makespan as objective.</summary>
    Jss,

    /// <summary>OR-Library aircraft landing. Only the windows and separations are read.</summary>
    Airland,

    /// <summary>SMT-LIB 2, in the logics QF_IDL and QF_RDL.</summary>
    Smt2,
}
