using System.CommandLine;
using Radialis.Bridge.Bluetooth;
using Radialis.Core;
using Radialis.Store;
using Radialis.Store.Ownership;

namespace Radialis.Cli.Commands.People;

internal sealed class WearersCommand(Terminal terminal)
{
    private readonly Option<string?> _rename = Name("--rename", "Give this wearer the name in --to.");
    private readonly Option<string?> _merge = Name(
        "--merge",
        "Make this wearer part of the one in --to, if they are one person."
    );
    private readonly Option<string?> _to = Name("--to", "The name for --rename or --merge.");
    private readonly Option<string?> _handOver = Name(
        "--hand-over",
        "Sync the device for its last wearer, and then give it to this one."
    );
    private readonly Option<string?> _at = Options.At("When they put it on, if not now. Stored beats move too.");
    private readonly Option<bool> _yes = Options.Yes(otherwise: "what --merge would join");
    private readonly Option<bool> _offline = Options.Offline();
    private readonly Option<string?> _device = Options.Device();
    private readonly Option<string?> _store = Options.Store();
    private readonly Option<bool> _json = Options.Json();

    public Command Create() =>
        CommandBuilder.Build(
            "wearers",
            "List the wearers, rename or merge them, or hand the device to another.",
            example: "--hand-over Bo --at 8:15",
            [_rename, _merge, _to, _handOver, _at, _yes, _offline, _device, _store, _json],
            Run
        );

    private static Option<string?> Name(string option, string description)
    {
        var name = new Option<string?>(option) { Description = description, HelpName = "NAME" };
        name.Validators.Add(result =>
        {
            if (result.Tokens.Any(token => string.IsNullOrWhiteSpace(token.Value)))
            {
                result.AddError($"{option} needs a name.");
            }
        });
        return name;
    }

    private static string Rename(Wearers wearers, Wearer wearer, string name)
    {
        if (!wearers.TryRename(wearer.Id, name))
        {
            throw new ExplainedException(
                $"The store already has a wearer {name}, so nothing was changed. If they are one person, run "
                    + $"'radialis wearers --merge {ShellText.Quote(wearer.Name)} --to {ShellText.Quote(name)}'."
            );
        }

        return $"{wearer.Name} is now called {name}, and keeps all that was theirs.";
    }

    private static string Merge(Database database, Wearer merged, Wearer kept, bool isConfirmed)
    {
        if (merged.Id == kept.Id)
        {
            throw new UsageException("--merge and --to name the same wearer.");
        }

        WearerTotals totals = WearerTotals.Of(database, merged);
        if (!isConfirmed)
        {
            throw new ExplainedException(
                $"Nothing was changed. Add --yes to give {kept.Name} the {totals} of {merged.Name}. "
                    + "That cannot be undone, so 'radialis backup' makes a copy first."
            );
        }

        new RecordMover(database).Merge(merged, kept);
        return $"{kept.Name} now has the {totals} of {merged.Name}, who is no longer listed.";
    }

    private void Run(ParseResult parsed)
    {
        CheckUsage(parsed);
        using Database database = UserFiles.OpenStore(terminal, parsed.GetValue(_store), create: false);
        string? done = Change(parsed, database);
        var table = new WearerTable(terminal, database);
        if (parsed.GetValue(_json))
        {
            terminal.SayEach(done is null ? [] : [done]);
            table.PrintJson();
        }
        else if (done is null)
        {
            table.Print();
        }
        else
        {
            terminal.Print(done);
        }
    }

    private void CheckUsage(ParseResult parsed)
    {
        bool Has(Option<string?> option) => parsed.GetValue(option) is not null;

        int actions = new[] { _rename, _merge, _handOver }.Count(Has);
        bool needsTo = Has(_rename) || Has(_merge);
        if (actions > 1 || needsTo != Has(_to) || (Has(_at) && !Has(_handOver)))
        {
            throw new UsageException(
                "Give one of: --rename NAME --to NEW, --merge NAME --to OTHER, "
                    + "or --hand-over NAME (perhaps with --at). With none, the wearers are listed."
            );
        }
    }

    /// <returns>What was done, or null if nothing was asked for.</returns>
    private string? Change(ParseResult parsed, Database database)
    {
        var wearers = new Wearers(database);
        string to = parsed.GetValue(_to)?.Trim() ?? "";
        if (parsed.GetValue(_rename) is { } renamed)
        {
            return Rename(wearers, wearers.Choose(renamed), to);
        }

        if (parsed.GetValue(_merge) is { } merged)
        {
            return Merge(database, wearers.Choose(merged), wearers.Choose(to), parsed.GetValue(_yes));
        }

        return parsed.GetValue(_handOver) is { } next ? HandOver(parsed, database, next.Trim()) : null;
    }

    private string HandOver(ParseResult parsed, Database database, string name)
    {
        DateTimeOffset? at = parsed.GetValue(_at) is { } typed ? TypedTime.Past(typed, Clocks.SystemZone) : null;
        using var connector = new DeviceConnector(terminal.Cancel);
        using var device = new OptionalDevice(terminal, database, heir: name);
        if (!parsed.GetValue(_offline))
        {
            device.TryConnect(connector, parsed.GetValue(_device));
        }

        return new HandingOver(database, device).To(name, at, parsed.GetValue(_device));
    }
}
