using System.CommandLine;
using NodaTime;
using Radialis.Bridge;
using Radialis.Bridge.Bluetooth;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Reporting.Export;
using Radialis.Store;

namespace Radialis.Cli.Commands;

internal sealed class SyncCommand(Terminal terminal)
{
    private readonly Option<string?> _device = Options.Device();
    private readonly Option<string?> _store = Options.Store();
    private readonly Option<bool> _follow = new("--follow")
    {
        Description = "Stay connected and keep pulling, until stopped.",
    };
    private readonly Option<bool> _csv = new("--csv") { Description = "Print each beat as CSV once it is stored." };
    private readonly Option<string?> _wearer = new("--wearer")
    {
        Description = "Whose the beats pulled from now on are.",
        HelpName = "NAME",
    };
    private readonly Option<DateTimeZone?> _zone = Options.Zone("The wearer's time zone, if not this computer's.");
    private readonly Option<bool> _json = Options.Json();

    public static Command Create(Terminal terminal)
    {
        var sync = new SyncCommand(terminal);
        Command command = Options.Command(
            "sync",
            "Pull a device's log into the store.",
            "--follow --csv",
            sync._device,
            sync._store,
            sync._follow,
            sync._csv,
            sync._wearer,
            sync._zone,
            sync._json
        );
        command.SetAction(sync.Run);
        return command;
    }

    private void Run(ParseResult given)
    {
        (bool follow, bool csv, bool json) = (given.GetValue(_follow), given.GetValue(_csv), given.GetValue(_json));
        DateTimeZone? zone = given.GetValue(_zone);
        string? wearer = given.GetValue(_wearer)?.Trim();
        if ((csv && json) || wearer is "")
        {
            throw new UsageException(
                wearer is "" ? "--wearer needs a name." : "--csv and --json both print to standard output. Choose one."
            );
        }

        using Database database = Options.OpenStore(given.GetValue(_store), create: true);
        using var connector = new DeviceConnector(terminal.Cancel);
        Action<double> progress = terminal.Progress("Pulling");
        var watch = new AlertWatch(database);
        long pulls = 0;
        var sync = new LogSync(database)
        {
            Wearer = wearer,
            Zone = zone,
            Following = follow,
            OnStored = (device, batch, share) =>
            {
                SayEvents(batch);
                if (csv)
                {
                    StoreExport.WriteRows(database, terminal.Out, device, batch.Range);
                    terminal.Out.Flush();
                }

                progress(share);
            },
            OnWarning = terminal.Say,
        };
        var reconnector = new Reconnector(
            () => connector.Connect(given.GetValue(_device)),
            TimeProvider.System,
            terminal.Cancel
        )
        {
            Forever = follow,
            OnLost = (lost, pause) => terminal.Say($"{lost.Message} Trying again in {pause.TotalSeconds:G3} s."),
        };
        if (csv)
        {
            terminal.Print(BeatCsv.StoredColumns);
        }

        try
        {
            reconnector.Run(Pull, () => sync.Records + pulls);
        }
        catch (OperationCanceledException) when (follow)
        {
            // Being stopped is how following ends.
        }

        Summarise(sync, database.Path, json, csv ? terminal.Say : terminal.Print);

        void Pull(DeviceClient client)
        {
            PullOnce(client);
            if (follow)
            {
                terminal.Say($"Up to date with {sync.Device?.Name}, and following. Stop with Ctrl+C.");
            }

            for (; follow; pulls++)
            {
                client.Listen(LogSync.FollowGap);
                PullOnce(client);
            }
        }

        void PullOnce(DeviceClient client)
        {
            sync.Pull(client);
            bool hadAsked = watch.NeedsCuff;
            foreach (StoredAlert alert in sync.Device is { } device ? watch.CatchUp(device) : [])
            {
                terminal.Say(
                    $"Alert at {IsoTime.Format(alert.Time) ?? "an unknown time"}: {alert}. Check it with a cuff."
                );
            }

            if (watch.NeedsCuff && !hadAsked)
            {
                terminal.Say(
                    "A cuff reading would help now. Sit still, take one on the other arm, and run 'radialis calibrate SBP/DBP'."
                );
            }
        }
    }

    private void SayEvents(LogBatch batch)
    {
        foreach (EventRecord found in batch.Events())
        {
            if (found is { Code: EventCode.Boot, Value: (int)BootReason.Hang or (int)BootReason.Crash })
            {
                terminal.Say($"The device restarted itself after a {EnumText.Spell((BootReason)found.Value)}.");
            }
            else if (found.Code == EventCode.HoldDown)
            {
                terminal.Say(
                    $"The force holding the dome down changed by {found.Value} %, so the force sensor is not used until the next cuff reading. Check it with 'radialis fit'."
                );
            }
            else if (found.Code == EventCode.RecordsDropped)
            {
                terminal.Say(
                    $"The device dropped {found.Value:N0} records while its flash chip was not working. Run 'radialis status'."
                );
            }
        }
    }

    private void Summarise(LogSync sync, string path, bool json, Action<string> tell)
    {
        if (json)
        {
            terminal.PrintJson(
                new
                {
                    Device = sync.Device?.Name,
                    sync.Device?.Wearer,
                    sync.Device?.Source,
                    sync.Records,
                    sync.Beats,
                    sync.Lost,
                    sync.Device?.NextSeq,
                }
            );
        }
        else if (sync.Device is { } device)
        {
            tell(
                $"{sync.Beats:N0} new beats from {device.Name}{(device.Source == Sources.Simulated ? " (simulated)" : "")} are in {path}."
            );
        }
    }
}
