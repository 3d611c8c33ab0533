namespace DbmKernel.Formats;

/// <summary>
/// The file formats. All can be read; <see cref="Dbm"/>, <see cref="Csv"/> and <see cref="Smt2"/> can be written.
/// </summary>
public enum ProblemFormat
{
    /// <summary>One constraint a line, as people write them.</summary>
    Dbm,

    /// <summary>A table of constraints, such as <c>from,to,min,max</c>, or of tasks.</summary>
    Csv,

    /// <summary>ProGen/max project networks. Their resources are read only on request.</summary>
    Sch,

    /// <summary>Job shops, with the makespan as objective.</summary>
    Jss,

    /// <summary>OR-Library aircraft landing. Its costs are read only on request.</summary>
    Airland,

    /// <summary>SMT-LIB 2, where every atom is a difference.</summary>
    Smt2,

    /// <summary>One sheet of a workbook, with the same tables as <see cref="Csv"/>.</summary>
    Xlsx,

    /// <summary>CSTNU Tool's networks, with or without uncertain durations, as GraphML or plain text.</summary>
    Stnu,

    /// <summary>HEATlab's networks with uncertain durations, as JSON.</summary>
    Heatlab,

    /// <summary>PSPLIB's single-mode projects with shared resources, with the makespan as objective.</summary>
    Sm,

    /// <summary>Patterson's form of the same.</summary>
    Rcp,

    /// <summary>Flexible job shops, in which a step has a choice of machines, with the makespan as objective.</summary>
    Fjs,
}
