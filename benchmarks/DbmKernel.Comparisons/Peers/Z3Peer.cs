using DbmKernel.Reference;
using DbmKernel.Tests;
using Microsoft.Z3;

namespace DbmKernel.Comparisons.Peers;

/// <summary>A Z3 solver over integer difference terms, which are built before anything is timed.</summary>
internal sealed class Z3Peer : IDisposable
{
    private readonly Z3Session _session = new();
    private readonly nint _solver;
    private readonly nint _integers;
    private readonly nint[] _vertices;

    /// <summary>
    /// With no engine named, Z3 chooses its own for QF_IDL. Engine 1 is its sparse difference-logic solver, and 3 its
    /// dense one.
    /// </summary>
    public Z3Peer(int size, uint? engine)
    {
        _solver = engine is null
            ? Native.Z3_mk_solver_for_logic(Context, Symbol("QF_IDL"))
            : Native.Z3_mk_simple_solver(Context);
        Native.Z3_solver_inc_ref(Context, _solver);
        if (engine is uint number)
        {
            Set(parameters => Native.Z3_params_set_bool(Context, parameters, Symbol("auto_config"), 0));
            Set(parameters => Native.Z3_params_set_uint(Context, parameters, Symbol("arith.solver"), number));
        }

        _integers = Native.Z3_mk_int_sort(Context);
        _vertices =
        [
            .. Enumerable.Range(0, size).Select(vertex => Native.Z3_mk_const(Context, Symbol($"x{vertex}"), _integers)),
        ];
    }

    public static string Version => Z3Session.Evaluate("(get-info :version)").Split('"')[1];

    private nint Context => _session.Context;

    public nint Atom(Inequality arc) =>
        Native.Z3_mk_le(
            Context,
            Native.Z3_mk_sub(Context, 2, [_vertices[arc.To], _vertices[arc.From]]),
            Native.Z3_mk_int64(Context, arc.Length, _integers)
        );

    public void Assert(params Inequality[] anyOf) =>
        Native.Z3_solver_assert(
            Context,
            _solver,
            anyOf.Length == 1
                ? Atom(anyOf[0])
                : Native.Z3_mk_or(Context, (uint)anyOf.Length, Array.ConvertAll(anyOf, Atom))
        );

    /// <summary>True, false, or null when it gave up.</summary>
    public bool? Check(TimeSpan? limit = null)
    {
        if (limit is TimeSpan time)
        {
            Set(parameters =>
                Native.Z3_params_set_uint(
                    Context,
                    parameters,
                    Symbol("timeout"),
                    (uint)Math.Max(1, time.TotalMilliseconds)
                )
            );
        }

        return Native.Z3_solver_check(Context, _solver) switch
        {
            0 => null,
            int sign => sign > 0,
        };
    }

    public bool Fits(nint atom)
    {
        Native.Z3_solver_push(Context, _solver);
        Native.Z3_solver_assert(Context, _solver, atom);
        bool fits = Check()!.Value;
        Native.Z3_solver_pop(Context, _solver, 1);
        return fits;
    }

    public long ValueOf(int vertex)
    {
        nint model = Native.Z3_solver_get_model(Context, _solver);
        nint term = 0;
        Native.Z3_model_inc_ref(Context, model);
        long value = 0;
        Native.Z3_model_eval(
            Context,
            model,
            Native.Z3_mk_sub(Context, 2, [_vertices[vertex], _vertices[0]]),
            1,
            ref term
        );
        Native.Z3_get_numeral_int64(Context, term, ref value);
        Native.Z3_model_dec_ref(Context, model);
        return value;
    }

    public void Dispose()
    {
        Native.Z3_solver_dec_ref(Context, _solver);
        _session.Dispose();
    }

    private nint Symbol(string name) => Native.Z3_mk_string_symbol(Context, name);

    private void Set(Action<nint> write)
    {
        nint parameters = Native.Z3_mk_params(Context);
        Native.Z3_params_inc_ref(Context, parameters);
        write(parameters);
        Native.Z3_solver_set_params(Context, _solver, parameters);
        Native.Z3_params_dec_ref(Context, parameters);
    }
}
