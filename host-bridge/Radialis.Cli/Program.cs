using System.CommandLine;
using System.CommandLine.Invocation;
using System.Data.Common;
using System.Runtime.InteropServices;
using Radialis.Core;

namespace Radialis.Cli;

internal static class Program
{
    private const int Success = 0;
    private const int Failure = 1;
    private const int WrongUsage = 2;

    public static int Main(string[] args)
    {
        // The first signal lets the command finish what it is writing. A second one ends the process.
        using var cancel = new CancellationTokenSource();
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);

        // Console.Out flushes every write, which makes a long export crawl.
        using var output = new StreamWriter(Console.OpenStandardOutput(), bufferSize: 1 << 16);
        bool interactive = !Console.IsErrorRedirected;
        var terminal = new Terminal(output, Console.Error, interactive, cancel.Token)
        {
            In = Console.In,
            CanAsk = interactive && !Console.IsInputRedirected,
        };
        return Run(args, terminal);

        void Stop(PosixSignalContext signal)
        {
            signal.Cancel = !cancel.IsCancellationRequested;
            cancel.Cancel();
        }
    }

    public static int Run(string[] args, Terminal terminal)
    {
        if (args is [] or ["--help" or "-h" or "-?" or "help"])
        {
            terminal.Out.WriteLine(Overview.Text);
            return Success;
        }

        return RunCommand(args is ["help", string name] ? [name, "--help"] : args, terminal);
    }

    /// <summary>What a user is told of an error.</summary>
    public static string Explain(Exception error) =>
        error switch
        {
            ExplainedException => error.Message,
            OperationCanceledException => "Stopped before the end. Run the command again to finish.",
            UnauthorizedAccessException => $"{error.Message} Check the permissions of the file and its folder.",
            IOException or DbException =>
                $"{error.Message.TrimEnd('.')}. Check the file, and that its disk is connected and has room.",
            _ when Environment.GetEnvironmentVariable("RADIALIS_DEBUG") is not null => error.ToString(),
            _ => $"A fault in this program: {error.Message} "
                + "Please report it, with what the command prints when RADIALIS_DEBUG=1 is set.",
        };

    private static int RunCommand(string[] args, Terminal terminal)
    {
        var root = new RootCommand();
        if (Overview.Create(args[0], terminal) is { } command)
        {
            root.Add(command);
        }
        else if (args is not ["--version"])
        {
            terminal.Say($"radialis: There is no command '{args[0]}'. See 'radialis --help'.");
            return WrongUsage;
        }

        // A name that starts with @ is a name, not a file of arguments.
        ParseResult parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            return Invoke(parsed, terminal);
        }
        catch (Exception error)
        {
            Command failed = parsed.CommandResult.Command;
            string helpCommand = failed == root ? "radialis --help" : $"radialis {failed.Name} --help";
            return ReportFailure(error, helpCommand, terminal);
        }
    }

    private static int Invoke(ParseResult parsed, Terminal terminal)
    {
        if (parsed.Action is ParseErrorAction)
        {
            throw new UsageException(string.Join(' ', parsed.Errors.Select(error => error.Message)));
        }

        var configuration = new InvocationConfiguration
        {
            Output = terminal.Out,
            Error = terminal.Error,
            EnableDefaultExceptionHandler = false,
        };
        return parsed.Invoke(configuration);
    }

    /// <returns>The exit code.</returns>
    private static int ReportFailure(Exception error, string helpCommand, Terminal terminal)
    {
        Exception cause = error is AggregateException aggregate ? aggregate.Flatten().InnerExceptions[0] : error;
        if (cause is UsageException)
        {
            terminal.Say($"radialis: {cause.Message} See '{helpCommand}'.");
            return WrongUsage;
        }

        terminal.Say($"radialis: {Explain(cause)}");
        return Failure;
    }
}
