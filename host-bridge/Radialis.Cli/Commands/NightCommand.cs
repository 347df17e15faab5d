using System.CommandLine;
using Radialis.Reporting.Text;
using Radialis.Store;
using Radialis.Store.Days;

namespace Radialis.Cli.Commands;

internal sealed class NightCommand(Terminal terminal)
{
    private readonly Argument<string> _times = new("times")
    {
        Description = "When you fell asleep and woke, as 23:10-6:45; or 'device' to undo a correction.",
    };
    private readonly Option<string> _morning = new("--morning")
    {
        Description = "The day on which that night ended.",
        HelpName = "2030-01-31|today",
        DefaultValueFactory = _ => "today",
    };
    private readonly Option<string?> _wearer = Options.Wearer();
    private readonly Option<string?> _store = Options.Store();

    public Command Create() =>
        CommandBuilder.Build(
            "night",
            "Correct a night's sleep times, which the asleep and awake means go by.",
            example: "23:10-6:45 --morning yesterday",
            [_times, _morning, _wearer, _store],
            Run
        );

    private void Run(ParseResult parsed)
    {
        using Database database = UserFiles.OpenStore(terminal, parsed.GetValue(_store), create: false);
        History history = History.Of(database, parsed.GetValue(_wearer));
        string times = parsed.GetRequiredValue(_times);
        string? correction = times == "device" ? null : times;
        terminal.Print(NightText.Correct(history, parsed.GetRequiredValue(_morning), correction));
    }
}
