using System.Diagnostics;
using System.Runtime.CompilerServices;
using DbmKernel.Host;

// Usage: DbmKernel.Host solve|edits|first-edits|close|eliminate cold|warmed-up|dry SYSTEM EDITS
// Prints nanoseconds: the first call, the mean of the next five, and a warm call. Then a checksum.
var work = new Work(args[0], args[2], args[3]);
if (args[1] == "warmed-up")
{
    var elsewhere = new Thread(DbmKernel.WarmUp.Run);
    elsewhere.Start();
    elsewhere.Join();
}

// Compiling the host's own method is not the library's time.
if (RuntimeFeature.IsDynamicCodeCompiled)
{
    RuntimeHelpers.PrepareMethod(work.Call.Method.MethodHandle);
}
Clock.Time(() => { });
long first = TimeCall();
long next = 0;
for (int call = 2; call <= 6; call++)
{
    next += TimeCall();
}

// The runtime takes some tenths of a second to recompile what it finds hot.
bool isDry = args[1] == "dry";
Repeat(isDry ? 0 : 0.8);
List<long> warm = Repeat(isDry ? 0 : 0.3);
Console.WriteLine(string.Join(' ', first, next / 5, warm[warm.Count / 2], work.Checksum()));

long TimeCall()
{
    work.Prepare();
    return Clock.Time(work.Call);
}

List<long> Repeat(double seconds)
{
    List<long> times = [];
    var watch = Stopwatch.StartNew();
    do
    {
        times.Add(TimeCall());
    } while (watch.Elapsed.TotalSeconds < seconds);

    times.Sort();
    return times;
}
