using System.Runtime.InteropServices;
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

    /// <summary>Every step that was filed, in order. The zones of those not yet expanded are waiting.</summary>
    private readonly List<Step> _steps = [];
    private readonly Queue<Zone> _waiting = new();
    private readonly Stack<Zone> _spares = new();
    private readonly int[] _lower = new int[processes + 1];
    private readonly int[] _upper = new int[processes + 1];

    /// <summary>By place: the constants that the guards ahead compare a process's clock with.</summary>
    private readonly (int Lower, int Upper)[] _limits = [(-1, -1), (-1, longestWrite), (wait, -1), (-1, -1)];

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
        Visit(new Step(default, Before: -1, Mover: 0), Zone.Zero(processes));
        for (; _waiting.TryDequeue(out Zone? zone); Expanded++)
        {
            State state = _steps[Expanded].State;
            int inside = 0;
            for (int process = 1; process <= processes; process++)
            {
                inside += state[process] == Place.Critical ? 1 : 0;
                Expand(state, zone, process);
            }

            if (inside > 1)
            {
                return TraceTo(_steps[Expanded++]);
            }

            _spares.Push(zone);
        }

        return null;
    }

    private List<string> TraceTo(Step step) =>
        step.Before < 0 ? [] : [.. TraceTo(_steps[step.Before]), $"process {step.Mover} is {step.State[step.Mover]}"];

    private void Expand(State state, Zone zone, int process)
    {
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
        Visit(new Step(state.With(process, to, holder), Expanded, process), next);
    }

    /// <summary>
    /// Lets time pass as far as the writers allow, forgets what no guard ahead can tell, and files it.
    /// </summary>
    private void Visit(Step step, Zone zone)
    {
        zone.Delay();
        for (int process = 1; process <= processes; process++)
        {
            Place place = step.State[process];
            (_lower[process], _upper[process]) = _limits[(int)place];
            if (place == Place.Writing)
            {
                zone.TryConstrain(process, 0, ClockBound.AtMost(longestWrite));
            }
        }

        zone.Extrapolate(_lower, _upper);
        ref VisitedZones? seen = ref CollectionsMarshal.GetValueRefOrAddDefault(_visited, step.State, out _);
        seen ??= new VisitedZones(processes);
        if (seen.TryAdd(zone))
        {
            _steps.Add(step);
            _waiting.Enqueue(zone);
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

    private readonly record struct Step(State State, int Before, int Mover);
}
