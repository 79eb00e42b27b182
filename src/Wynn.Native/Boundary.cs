using System.Runtime.InteropServices;
using System.Text;
using System.Text.Unicode;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.Native;

/// <summary>
/// The one way into the core: reads the arguments, writes the result, and turns every exception into a status.
/// </summary>
internal static unsafe class Boundary
{
    /// <param name="prepare">
    /// Reads its arguments and returns the work, which runs once no argument is left unread.
    /// </param>
    public static Status Invoke(CoreCall* call, Func<Arguments, Execution, Func<Fields>> prepare)
    {
        try
        {
            Providers.HostLibrary = Marshal.PtrToStringUTF8((nint)call->HostLibrary);
            SideTask.Abandoned = call->Abandoned;

            // A bad WYNN_BLAS must fail every call, not just those that reach the BLAS.
            _ = Providers.Current;
            var arguments = new Arguments(call->Arguments, call->Count);
            var execution = new Execution
            {
                Threads = arguments.Integer("threads", 0),
                Progress = Wrap(call->Progress),
            };

            // The solver starts its own job. This one covers large arguments and results.
            using Job job = Job.Start(execution, ReadNames(arguments));
            Func<Fields> work = prepare(arguments, execution);
            arguments.RequireAllRead();
            *call->Result = ResultWriter.Write(work());
            return Status.Ok;
        }
        catch (Exception error)
        {
            (Status status, string message) = error switch
            {
                InputException => (Status.InvalidArgument, error.Message),
                OperationCanceledException => (Status.Cancelled, error.Message),
                ProviderException => (Status.Unavailable, error.Message),
                OutOfMemoryException => (
                    Status.OutOfMemory,
                    "not enough memory; use fewer rows, columns or categories"
                ),
                _ => (
                    Status.InternalError,
                    $"internal error in wynn, please report it: {error.GetType().Name}: {error.Message}"
                ),
            };
            Utf8.FromUtf16(message, new Span<byte>(call->Error, (int)call->ErrorCapacity - 1), out _, out int written);
            call->Error[written] = 0;
            return status;
        }
    }

    private static Dictionary<string, string> ReadNames(Arguments arguments) =>
        arguments.Optional("argument_names")?.AsFields().RemainingTexts() ?? [];

    private static ProgressCallback? Wrap(Progress* progress)
    {
        if (progress == null || progress->Callback == null)
        {
            return null;
        }

        return (stage, done, total) =>
        {
            fixed (byte* text = Encoding.UTF8.GetBytes(stage + '\0'))
            {
                return progress->Callback(progress->Context, text, done, total) != 0;
            }
        };
    }
}
