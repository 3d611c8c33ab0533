namespace DbmKernel.Formats.Tables;

/// <summary>The words that people and project tools put over the columns of a table of tasks.</summary>
internal static class TaskHeadings
{
    private static readonly (Column Column, string Words)[] Known =
    [
        (Column.Id, "id no nr number row taskid activityid taskno tasknumber #"),
        (Column.OtherId, "code key ref reference index idx num item itemno itemid step stepno stepid sno slno srno"),
        (Column.OtherId, "serial serialno seq line lineno rowid rowno rownumber job jobid jobno taskcode taskkey"),
        (Column.OtherId, "activitycode activityno activitynumber actid actno identifier idno idnumber issuekey"),
        (Column.UniqueId, "uid uniqueid"),
        (Column.Name, "name task taskname activity activityname title"),
        (Column.Duration, "duration dur taskduration originalduration plannedduration"),
        (Column.Predecessors, "predecessors predecessor preds pred predecessorids immediatepredecessors predecessorid"),
        (Column.Predecessors, "immediatepredecessor dependson dependencies depends after prerequisites prerequisite"),
        (Column.Predecessors, "precededby blockedby precedingactivity precedingactivities"),
        (Column.UniqueIdPredecessors, "uniqueidpredecessors"),
        (Column.WbsPredecessors, "wbspredecessors"),
        (Column.Successors, "successors successor succ immediatesuccessors followedby"),
        (Column.LinkType, "relationship relationshiptype relation relationtype reltype rel link linktype type"),
        (Column.LinkType, "dependencytype deptype predecessortype predtype predecessorrelationship logic"),
        (Column.Lag, "lag lags lagtime laglead leadlag linklag predecessorlag predlag"),
        (Column.Wbs, "wbs wbsid wbscode wbsno wbsnumber"),
        (Column.OutlineNumber, "outlinenumber outlineno outline"),
        (Column.OutlineLevel, "outlinelevel level wbslevel indent indentlevel"),
        (Column.Parent, "parent parentid parenttask parenttaskid"),
        (Column.Active, "active isactive"),
        (Column.Milestone, "milestone ismilestone"),
        (Column.Mode, "taskmode"),
        (Column.Calendar, "calendar taskcalendar activitycalendar calendarname"),
        (Column.Start, "start startdate begin begindate plannedstart plannedstartdate scheduledstart"),
        (Column.Finish, "finish finishdate end enddate plannedfinish plannedend plannedenddate scheduledfinish"),
        (Column.EarliestStart, "earliest earlieststart earliestbegin earlieststartdate notbefore release releasedate"),
        (Column.EarliestStart, "startnoearlierthan noearlierthan startafter"),
        (Column.LatestStart, "lateststart latestbegin lateststartdate startnolaterthan startby"),
        (Column.EarliestFinish, "earliestfinish earliestend earliestfinishdate finishnoearlierthan"),
        (
            Column.LatestFinish,
            "deadline latestfinish latestend latestfinishdate finishnolaterthan finishby due duedate"
        ),
        (Column.ConstraintType, "constrainttype constraint primaryconstraint secondaryconstraint"),
        (Column.ConstraintDate, "constraintdate primaryconstraintdate secondaryconstraintdate"),
    ];

    private static readonly Dictionary<string, Column> ColumnOfWord = IndexByWord();

    public static Column ColumnOf(string word)
    {
        Column column = ColumnOfWord.GetValueOrDefault(Headings.WithoutNumber(word));
        bool mayBeNumbered = column is Column.Predecessors or Column.Successors or Column.LinkType or Column.Lag;
        return mayBeNumbered ? column : ColumnOfWord.GetValueOrDefault(word);
    }

    private static Dictionary<string, Column> IndexByWord()
    {
        Dictionary<string, Column> index = [];
        foreach ((Column column, string words) in Known)
        {
            Array.ForEach(words.Split(' '), word => index.Add(word, column));
        }

        return index;
    }
}
