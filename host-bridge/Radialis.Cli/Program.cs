using System.CommandLine;
using System.Data.Common;
using System.Runtime.InteropServices;
using Radialis.Core;

namespace Radialis.Cli;

internal static class Program
{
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
        return Run(
            args,
            new Terminal(output, Console.Error, !Console.IsErrorRedirected, cancel.Token) { In = Console.In }
        );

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
            return 0;
        }

        return RunCommand(args is ["help", string name] ? [name, "--help"] : args, terminal);
    }

    private static int RunCommand(string[] args, Terminal terminal)
    {
        var root = new RootCommand();
        if (Overview.Create(args[0], terminal) is { } named)
        {
            root.Add(named);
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
            if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
            {
                throw new UsageException(string.Join(' ', parsed.Errors.Select(error => error.Message)));
            }

            return parsed.Invoke(
                new InvocationConfiguration
                {
                    Output = terminal.Out,
                    Error = terminal.Error,
                    EnableDefaultExceptionHandler = false,
                }
            );
        }
        catch (Exception error)
        {
            Exception cause = error is AggregateException many ? many.Flatten().InnerExceptions[0] : error;
            string command = parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ";
            terminal.Say(
                "radialis: "
                    + (cause is UsageException ? $"{cause.Message} See 'radialis {command}--help'." : Explain(cause))
            );
            return cause is UsageException ? WrongUsage : Failure;
        }
    }

    private static string Explain(Exception error) =>
        error switch
        {
            ExplainedException => error.Message,
            OperationCanceledException => "Stopped before the end. Run the command again to finish.",
            UnauthorizedAccessException => $"{error.Message} Check the permissions of the file and its folder.",
            IOException or DbException =>
                $"{error.Message.TrimEnd('.')}. Check the file, and that its disk is connected and has room.",
            _ when Environment.GetEnvironmentVariable("RADIALIS_DEBUG") is not null => error.ToString(),
            _ =>
                $"A fault in this program: {error.Message} Please report it, with what the command prints when RADIALIS_DEBUG=1 is set.",
        };
}
