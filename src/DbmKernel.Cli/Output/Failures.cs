using DbmKernel.Cli.Requests;
using DbmKernel.Cli.Terminals;
using DbmKernel.Formats;

namespace DbmKernel.Cli.Output;

/// <summary>Turns whatever goes wrong with a request into a message and an exit code.</summary>
internal static class Failures
{
    public static ExitCode Guard(Request request, Func<ExitCode> work)
    {
        try
        {
            return work();
        }
        catch (Exception error)
            when (error
                    is ProblemFormatException
                        or UsageException
                        or NotSupportedException
                        or OverflowException
                        or OutOfMemoryException
            )
        {
            string message = MessageFor(request, error);
            request.Terminal.WriteError(message);
            if (request.Style == OutputStyle.Json)
            {
                JsonLine.Write(request, json => json.Subject().Text("status", "error").Text("message", message));
            }

            return ExitCode.BadInput;
        }
    }

    private static string MessageFor(Request request, Exception error) =>
        error switch
        {
            ProblemFormatException => error.Message,
            OverflowException when error.Message.Contains("2^57", StringComparison.Ordinal) =>
                $"{request.File}: the longest lag, times the number of events, passes 2^57 steps: use a coarser step",
            OverflowException =>
                $"{request.File}: a result lies beyond the range that can be held exactly, 2^62 steps: use a "
                    + "coarser step",
            OutOfMemoryException => $"{request.File}: there is not enough memory {Need(request)}",
            _ => $"{request.File}: {error.Message}",
        };

    private static string Need(Request request)
    {
        if (request.Stage == Stage.Reading)
        {
            return "to read it and hold its constraints";
        }

        Problem problem = request.Problem;
        int variables = problem.System.Variables.Count;
        return request.Stage switch
        {
            Stage.Searching => $"to search for an order among its {variables} variables",
            Stage.Solving or Stage.Optimizing or Stage.Compiling =>
                $"for its {variables} variables and their constraints",
            _ when problem.System is OctagonSystem => $"for the matrix that sums over {variables} variables need",
            _ => $"for a matrix over {variables} variables; 'dbm solve --method network' needs none",
        };
    }
}
