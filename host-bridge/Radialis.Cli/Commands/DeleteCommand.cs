using System.CommandLine;
using Radialis.Core;
using Radialis.Store;
using Radialis.Store.Days;

namespace Radialis.Cli.Commands;

internal sealed class DeleteCommand(Terminal terminal)
{
    private readonly RangeOptions _range = new("the wearer that --wearer names is deleted whole");
    private readonly Option<string?> _wearer = Options.Wearer();
    private readonly Option<bool> _yes = Options.Yes(otherwise: "what would go");
    private readonly Option<string?> _store = Options.Store();

    public Command Create() =>
        CommandBuilder.Build(
            "delete",
            "Delete some days, or a wearer, from the store for good.",
            example: "--from 2030-01-30 --to 2030-01-31 --yes",
            [.. _range.All, _wearer, _yes, _store],
            Run
        );

    private void Run(ParseResult parsed)
    {
        bool wholeWearer = !_range.AreGiven(parsed);
        if (wholeWearer && parsed.GetValue(_wearer) is null)
        {
            throw new UsageException("Say what to delete: days with --from and --to, or a wearer with --wearer.");
        }

        using Database database = UserFiles.OpenStore(terminal, parsed.GetValue(_store), create: false);
        History history = History.Of(database, parsed.GetValue(_wearer));
        ZonedRange days = _range.Read(parsed, history);
        string scope = wholeWearer
            ? $"and all else of {history.Wearer.Name}"
            : $"of {history.Wearer.Name} {days}, with the cuff readings and notes of that time";
        if (!parsed.GetValue(_yes))
        {
            throw new ExplainedException(
                $"Nothing was deleted. Add --yes to delete {history.CountBeats(days.Range):N0} beats {scope}. "
                    + "'radialis backup' makes a copy first."
            );
        }

        List<StoredDevice> worn = new Devices(database).All().FindAll(device => IsStillWorn(device, history.Wearer));
        var eraser = new Eraser(database);
        long beats = wholeWearer ? eraser.Delete(history.Wearer) : eraser.Delete(history, days.Range);
        terminal.Print($"Deleted {beats:N0} beats {scope}. The device keeps its own log until that is overwritten.");
        if (wholeWearer && worn.Count > 0)
        {
            terminal.Say(
                $"Whatever {worn[0].Name} logs until its next sync is nobody's, and will not be stored. "
                    + "So before someone else puts it on, run 'radialis sync --wearer NAME'."
            );
        }
    }

    private static bool IsStillWorn(StoredDevice device, Wearer wearer) =>
        device.WearerId == wearer.Id && device.CanBeWorn;
}
