using DbmKernel.Storage;

namespace DbmKernel.Execution;

/// <summary>Plays the world's part against a dispatcher.</summary>
internal static class Simulation
{
    /// <summary>Only the queue of ends knows the durations, and an end comes first in its tick.</summary>
    public static void Run(Dispatcher dispatcher, SystemView view, ILookup<int, (int End, long Length)> durationsFrom)
    {
        PriorityQueue<Variable, (long Time, int Vertex)> ends = new();
        void Start(int vertex, long time)
        {
            foreach ((int end, long length) in durationsFrom[vertex])
            {
                ends.Enqueue(view[end], (time + length, end));
            }
        }

        Start(0, 0);
        while (!dispatcher.IsFinished)
        {
            bool isEnabled = dispatcher.TryGetSoonest(out Variable next, out long time);
            if (ends.TryPeek(out _, out (long Time, int) first) && (!isEnabled || first.Time <= time))
            {
                next = ends.Dequeue();
                time = first.Time;
            }

            ReportStatus status = dispatcher.Report(next, time);
            if (status != ReportStatus.Accepted)
            {
                throw new InvalidOperationException($"The dispatcher refused its own advice for {next}: {status}.");
            }

            Start(next.Vertex, time);
        }
    }
}
