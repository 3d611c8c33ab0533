using System.Runtime.InteropServices;
using Microsoft.Z3;

namespace DbmKernel.Tests;

/// <summary>
/// A Z3 context, through Microsoft.Z3's thin binding. The package ships no library for Linux, and its object layer
/// needs a newer one than Debian's libz3-4; the thin binding works with either, and adds the least to a timing.
/// </summary>
internal sealed class Z3Session : IDisposable
{
    private static readonly Lazy<bool> Found = new(FindLibrary);

    public Z3Session()
    {
        if (!IsAvailable)
        {
            throw new InvalidOperationException("Z3 is missing. On Debian: apt-get install libz3-4");
        }

        nint config = Native.Z3_mk_config();
        Context = Native.Z3_mk_context(config);
        Native.Z3_del_config(config);
    }

    public static bool IsAvailable => Found.Value;

    public nint Context { get; }

    /// <summary>Runs an SMT-LIB script in a context of its own, and gives what it printed.</summary>
    public static string Evaluate(string script)
    {
        using var session = new Z3Session();
        return session.Run(script);
    }

    public string Run(string script) => Native.Z3_eval_smtlib2_string(Context, script).Trim();

    public void Dispose() => Native.Z3_del_context(Context);

    private static bool FindLibrary()
    {
        bool found =
            NativeLibrary.TryLoad("libz3.so.4", out nint library)
            || NativeLibrary.TryLoad("libz3", typeof(Native).Assembly, null, out library);
        NativeLibrary.SetDllImportResolver(typeof(Native).Assembly, (_, _, _) => library);
        return found;
    }
}
