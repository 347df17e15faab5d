using System.CommandLine;
using NodaTime;
using Radialis.Bridge;
using Radialis.Bridge.Bluetooth;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Reporting.Export;
using Radialis.Store;

namespace Radialis.Cli.Commands.Sync;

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
        Description = "Whose the beats pulled from now on are. An unnamed wearer gets this name.",
        HelpName = "NAME",
    };
    private readonly Option<DateTimeZone?> _zone = Options.Zone("The wearer's time zone, if not this computer's.");
    private readonly Option<bool> _trustClock = new("--trust-clock")
    {
        Description = "Believe this computer's clock, even if earlier syncs contradict it.",
    };
    private readonly Option<bool> _newLog = new("--new-log")
    {
        Description = "If the device's log has gone backwards, keep what is stored and take it on as a new log.",
    };
    private readonly Option<bool> _json = Options.Json();

    private long _followingPulls;

    public Command Create() =>
        CommandBuilder.Build(
            "sync",
            "Pull a device's log into the store.",
            example: "--follow --csv",
            [_device, _store, _follow, _csv, _wearer, _zone, _trustClock, _newLog, _json],
            Run
        );

    private void Run(ParseResult parsed)
    {
        CheckUsage(parsed);
        using Database database = UserFiles.OpenStore(terminal, parsed.GetValue(_store), create: true);
        using var connector = new DeviceConnector(terminal.Cancel);
        var news = new DeviceNews(terminal, database);
        LogSync sync = CreateSync(parsed, database, news);
        if (parsed.GetValue(_csv))
        {
            terminal.Print(BeatCsv.StoredColumns);
        }

        ConnectAndPull(parsed, connector, sync, news);
        if (parsed.GetValue(_json))
        {
            PrintJson(sync);
        }
        else
        {
            PrintText(sync, database.Path, parsed.GetValue(_csv));
        }
    }

    private void CheckUsage(ParseResult parsed)
    {
        if (ReadWearer(parsed) is "")
        {
            throw new UsageException("--wearer needs a name.");
        }

        if (parsed.GetValue(_csv) && parsed.GetValue(_json))
        {
            throw new UsageException("--csv and --json both print to standard output. Choose one.");
        }
    }

    private string? ReadWearer(ParseResult parsed) => parsed.GetValue(_wearer)?.Trim();

    private LogSync CreateSync(ParseResult parsed, Database database, DeviceNews news)
    {
        return new LogSync(database)
        {
            Wearer = ReadWearer(parsed),
            Zone = parsed.GetValue(_zone),
            TrustsClock = parsed.GetValue(_trustClock),
            TakesNewLog = parsed.GetValue(_newLog),
            Following = parsed.GetValue(_follow),
            OnStored = news.OnStored(parsed.GetValue(_csv) ? PrintRows : null),
            OnWarning = terminal.Say,
        };

        void PrintRows(StoredDevice device, LogBatch batch)
        {
            StoreExport.WriteRows(database, terminal.Out, device, batch.Range);
            terminal.Out.Flush();
        }
    }

    private void ConnectAndPull(ParseResult parsed, DeviceConnector connector, LogSync sync, DeviceNews news)
    {
        bool follow = parsed.GetValue(_follow);
        string? device = parsed.GetValue(_device);
        var reconnector = new Reconnector(() => connector.Connect(device), TimeProvider.System, terminal.Cancel)
        {
            Forever = follow,
            OnLost = (lost, pause) => terminal.Say($"{lost.Message} Trying again in {pause.TotalSeconds:G3} s."),
        };
        try
        {
            reconnector.Run(UseConnection, WorkDone);
        }
        catch (OperationCanceledException) when (follow)
        {
            // Being stopped is how following ends.
        }
        catch (Exception error) when (error is ExplainedException or OperationCanceledException)
        {
            if (sync.WhatWasKept is { } kept)
            {
                terminal.Say(kept);
            }

            throw;
        }

        void UseConnection(DeviceClient client)
        {
            Pull(client, sync, news);
            if (follow)
            {
                Follow(client, sync, news);
            }
        }

        // This tells the reconnector that a connection was of use. While following, even an empty pull counts.
        long WorkDone() => sync.Records + _followingPulls;
    }

    private static void Pull(DeviceClient client, LogSync sync, DeviceNews news)
    {
        sync.Pull(client);
        if (sync.Device is { } device)
        {
            news.SayAlerts(device, sync.SentCalibration);
        }
    }

    /// <summary>Keeps pulling until the link is lost or the user stops it. Both throw.</summary>
    private void Follow(DeviceClient client, LogSync sync, DeviceNews news)
    {
        terminal.Say($"Up to date with {sync.Device?.Name}, and following. Stop with Ctrl+C.");
        while (true)
        {
            client.Listen(LogSync.FollowGap);
            Pull(client, sync, news);
            _followingPulls++;
        }
    }

    private void PrintJson(LogSync sync) =>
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

    private void PrintText(LogSync sync, string storePath, bool csv)
    {
        if (sync.Device is not { } device)
        {
            return;
        }

        // With --csv, standard output holds only the beats.
        Action<string> show = csv ? terminal.Say : terminal.Print;
        string source = device.Source == Sources.Simulated ? $"{device.Name} (simulated)" : device.Name;
        show($"{sync.Beats:N0} new beats from {source} are in {storePath}.");
    }
}
