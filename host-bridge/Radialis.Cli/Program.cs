using System.CommandLine;
using System.Data.Common;
using System.Runtime.InteropServices;
using Radialis.Cli.Commands;
using Radialis.Recordings;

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
        return Run(args, new Terminal(output, Console.Error, !Console.IsErrorRedirected, cancel.Token) { In = Console.In });

        void Stop(PosixSignalContext signal)
        {
            signal.Cancel = !cancel.IsCancellationRequested;
            cancel.Cancel();
        }
    }

    public static int Run(string[] args, Terminal terminal)
    {
        var root = new RootCommand("Radialis, an open cuffless blood-pressure wearable. Start with 'radialis demo'.")
        {
            DemoCommand.Create(terminal),
            ReplayCommand.Create(terminal),
            InspectCommand.Create(terminal),
            SimulateCommand.Create(terminal),
            FlashCommand.Create(terminal),
            PairingCommands.Scan(terminal),
            PairingCommands.Pair(terminal),
            StatusCommand.Create(terminal),
            ConfigureCommand.Create(terminal),
            FitCommand.Create(terminal),
            SyncCommand.Create(terminal),
            RecordCommand.Create(terminal),
            CalibrateCommand.Create(terminal),
            StandTestCommand.Create(terminal),
            AlertsCommand.Create(terminal),
            DiaryCommands.Note(terminal),
            DiaryCommands.Night(terminal),
            ServeCommand.Create(terminal),
            ReportCommand.Create(terminal),
            ExportCommand.Create(terminal),
            StoreCommands.Backup(terminal),
            StoreCommands.Delete(terminal),
            ValidateCommand.Create(terminal),
            LearnPriorCommand.Create(terminal),
        };
        Array.ForEach(Dashboard.Studies.Study.All, study => root.Add(StudyCommand.Create(terminal, study)));

        // A name that starts with @ is a name, not a file of arguments.
        ParseResult parsed = root.Parse(args is [] ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
            {
                throw new UsageException(string.Join(' ', parsed.Errors.Select(error => error.Message)));
            }

            return parsed.Invoke(new InvocationConfiguration { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false });
        }
        catch (Exception error)
        {
            Exception cause = error is AggregateException many ? many.Flatten().InnerExceptions[0] : error;
            string command = parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ";
            terminal.Say("radialis: " + (cause is UsageException ? $"{cause.Message} See 'radialis {command}--help'." : Explain(cause)));
            return cause is UsageException ? WrongUsage : Failure;
        }
    }

    private static string Explain(Exception error) => error switch
    {
        ExplainedException => error.Message,
        OperationCanceledException => "Stopped before the end. Run the command again to finish.",
        UnauthorizedAccessException => $"{error.Message} Check the permissions of the file and its folder.",
        IOException or DbException => $"{error.Message.TrimEnd('.')}. Check the file, and that its disk is connected and has room.",
        _ when Environment.GetEnvironmentVariable("RADIALIS_DEBUG") is not null => error.ToString(),
        _ => $"A fault in this program: {error.Message} Please report it, with what the command prints when RADIALIS_DEBUG=1 is set.",
    };
}
