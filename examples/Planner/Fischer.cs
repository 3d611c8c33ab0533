using DbmKernel;

namespace Examples;

/// <summary>
/// Fischer's mutual exclusion protocol. A process that finds the lock free writes its number there within some time,
/// waits, and enters if the number is still its own. That is safe just if the wait outlasts any write.
/// </summary>
/// <param name="processes">How many there are, at most 24. Process i has clock i.</param>
/// <param name="longestWrite">A write takes at most this long.</param>
/// <param name="wait">A process waits longer than this.</param>
internal sealed class Fischer(int processes, int longestWrite, int wait)
{
    private readonly Dictionary<State, VisitedZones> _visited = [];
    private readonly Queue<(Step Step, Zone Zone)> _waiting = new();
    private readonly Stack<Zone> _spares = new();
    private readonly int[] _lower = new int[processes + 1];
    private readonly int[] _upper = new int[processes + 1];

    private enum Place
    {
        Idle,
        Writing,
        Waiting,
        Critical,
    }

    /// <summary>How many zones the search has expanded.</summary>
    public int Expanded { get; private set; }

    public static void Run(TextWriter output)
    {
        foreach (int wait in (int[])[10, 9])
        {
            var protocol = new Fischer(processes: 6, longestWrite: 10, wait);
            List<string>? trace = protocol.FindViolation();
            string verdict = trace is null ? "safe" : "unsafe";
            output.WriteLine($"Fischer, with a wait over {wait}: {verdict}, after {protocol.Expanded} zones");
            trace?.ForEach(step => output.WriteLine($"  {step}"));
        }
    }

    /// <summary>Gives the fewest steps that put two processes in the critical section, or null if none do.</summary>
    public List<string>? FindViolation()
    {
        Visit(default, null, 0, Zone.Zero(processes));
        while (_waiting.TryDequeue(out (Step Step, Zone Zone) next))
        {
            Expanded++;
            int inside = 0;
            for (int process = 1; process <= processes; process++)
            {
                inside += next.Step.State[process] == Place.Critical ? 1 : 0;
                Expand(next.Step, next.Zone, process);
            }

            if (inside > 1)
            {
                return next.Step.Trace();
            }

            _spares.Push(next.Zone);
        }

        return null;
    }

    private void Expand(Step from, Zone zone, int process)
    {
        State state = from.State;
        (Place to, int holder)? move = state[process] switch
        {
            Place.Idle or Place.Waiting when state.Holder == 0 => (Place.Writing, 0),
            Place.Writing => (Place.Waiting, process),
            Place.Waiting when state.Holder == process => (Place.Critical, process),
            Place.Critical => (Place.Idle, 0),
            _ => null,
        };
        if (move is not (Place to, int holder))
        {
            return;
        }

        Zone next = _spares.TryPop(out Zone? spare) ? spare : zone.Copy();
        zone.CopyTo(next);
        if (to == Place.Critical && !next.TryConstrain(0, process, ClockBound.LessThan(-wait)))
        {
            _spares.Push(next);
            return;
        }

        next.Reset(process);
        Visit(state.With(process, to, holder), from, process, next);
    }

    /// <summary>
    /// Lets time pass as far as the writers allow, forgets what no guard ahead can tell, and files it.
    /// </summary>
    private void Visit(State state, Step? from, int mover, Zone zone)
    {
        zone.Delay();
        for (int process = 1; process <= processes; process++)
        {
            _lower[process] = state[process] == Place.Waiting ? wait : -1;
            _upper[process] = state[process] == Place.Writing ? longestWrite : -1;
            if (state[process] == Place.Writing)
            {
                zone.TryConstrain(process, 0, ClockBound.AtMost(longestWrite));
            }
        }

        zone.Extrapolate(_lower, _upper);
        if (!_visited.TryGetValue(state, out VisitedZones? seen))
        {
            _visited[state] = seen = new VisitedZones(processes);
        }

        if (seen.TryAdd(zone))
        {
            _waiting.Enqueue((new Step(state, from, mover), zone));
        }
        else
        {
            _spares.Push(zone);
        }
    }

    /// <summary>The number in the lock, in the low byte, and then two bits for each process's place.</summary>
    private readonly record struct State(long Bits)
    {
        public int Holder => (byte)Bits;

        public Place this[int process] => (Place)((Bits >> ShiftOf(process)) & 3);

        public State With(int process, Place place, int holder) =>
            new((Bits & ~(3L << ShiftOf(process)) & ~0xFFL) | ((long)place << ShiftOf(process)) | (uint)holder);

        private static int ShiftOf(int process) => 6 + (2 * process);
    }

    private sealed record Step(State State, Step? Before, int Mover)
    {
        public List<string> Trace() => Before is null ? [] : [.. Before.Trace(), $"process {Mover} is {State[Mover]}"];
    }
}
