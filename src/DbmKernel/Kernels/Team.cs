using System.Runtime.CompilerServices;
using DbmKernel.Support;

namespace DbmKernel.Kernels;

/// <summary>
/// Threads that stay for one pass. Its rounds follow each other too closely for a sleeping thread to wake in time, so
/// helpers spin in between. The caller works too, and does it all if the pool sends no one.
/// </summary>
internal sealed class Team : IDisposable
{
    private volatile Job _job = new(0, static _ => { });
    private volatile bool _isOver;

    public Team(int threads)
    {
        Size = threads;
        for (int helper = 1; helper < threads; helper++)
        {
            ThreadPool.UnsafeQueueUserWorkItem(static team => team.Help(), this, preferLocal: false);
        }
    }

    public int Size { get; }

    /// <summary>Returns once every part is done. The work must not throw.</summary>
    [MethodImpl(Compile.Hot)]
    public void Share(int parts, Action<int> work)
    {
        var job = new Job(parts, work);
        _job = job;
        job.TakeParts();
        for (int spins = 1; !job.IsDone; spins++)
        {
            Pause(spins);
        }
    }

    public void Dispose() => _isOver = true;

    /// <summary>Now and then it gives way, in case the thread waited for has no core.</summary>
    private static void Pause(int spins)
    {
        const int SpinsPerYield = 256;
        if (spins % SpinsPerYield == 0)
        {
            Thread.Yield();
        }
        else
        {
            Thread.SpinWait(1);
        }
    }

    [MethodImpl(Compile.Hot)]
    private void Help()
    {
        for (int spins = 1; !_isOver; spins++)
        {
            _job.TakeParts();
            Pause(spins);
        }
    }

    private sealed class Job(int parts, Action<int> work)
    {
        private int _taken;
        private int _done;

        public bool IsDone => Volatile.Read(ref _done) == parts;

        [MethodImpl(Compile.Hot)]
        public void TakeParts()
        {
            while (Volatile.Read(ref _taken) < parts)
            {
                int part = Interlocked.Increment(ref _taken) - 1;
                if (part < parts)
                {
                    work(part);
                    Interlocked.Increment(ref _done);
                }
            }
        }
    }
}
