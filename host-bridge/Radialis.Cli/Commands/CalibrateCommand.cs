using System.CommandLine;
using NodaTime;
using Radialis.Analysis.Pressure;
using Radialis.Bridge;
using Radialis.Bridge.Bluetooth;
using Radialis.Bridge.Calibration;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Recordings.Cuff;
using Radialis.Store;
using Radialis.Store.Calibration;

namespace Radialis.Cli.Commands;

internal sealed class CalibrateCommand(Terminal terminal)
{
    // Long enough for the last beats before a reading to be logged.
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(4);

    private readonly Argument<string?> _reading = new("reading")
    {
        Description = "SBP/DBP in mmHg, just measured.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string?> _at = Options.At();
    private readonly Option<string?> _cuff = new("--bluetooth-cuff")
    {
        Description = "Take the reading from a Bluetooth cuff.",
        HelpName = "NAME",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string?> _from = Options.File(
        "--from",
        "Import readings from a cuff app's export, Apple Health's, or a sheet."
    );
    private readonly Option<string?> _order = new Option<string?>("--date-order")
    {
        Description = "The order of that file's dates, if they do not show it.",
    }.AcceptOnlyFromAmong("dmy", "mdy", "ymd");
    private readonly Option<DateTimeZone?> _zone = Options.Zone(
        "The time zone of --from and --at, if not this computer's."
    );
    private readonly Option<bool> _raise = new("--arm-raise")
    {
        Description =
            "Be guided through three arm poses, which measure your own response to height. It takes two minutes.",
    };
    private readonly Option<bool> _list = new("--list") { Description = "Show the readings." };
    private readonly Option<long?> _remove = new("--remove")
    {
        Description = "Remove a reading, by its number in the list.",
        HelpName = "N",
    };
    private readonly Option<ModelKind?> _model = Options.Model();
    private readonly Option<double?> _height = Options.Number(
        "--height-cm",
        "CM",
        "The wearer's height, which only the gesche model uses.",
        100,
        250
    );
    private readonly Option<bool> _offline = Options.Offline();
    private readonly Option<string?> _device = Options.Device();
    private readonly Option<string?> _wearer = Options.Wearer();
    private readonly Option<string?> _store = Options.Store();
    private readonly Option<bool> _json = Options.Json();

    public static Command Create(Terminal terminal)
    {
        var it = new CalibrateCommand(terminal);
        Command command = Options.Command(
            "calibrate",
            "Add, list or remove cuff readings, which pressure is estimated from.",
            "122/78",
            it._at,
            it._cuff,
            it._from,
            it._order,
            it._zone,
            it._raise,
            it._list,
            it._remove,
            it._model,
            it._height,
            it._offline,
            it._device,
            it._wearer,
            it._store,
            it._json
        );
        command.Arguments.Add(it._reading);
        command.SetAction(it.Run);
        return command;
    }

    private void Run(ParseResult given)
    {
        bool adds = given.GetValue(_reading) is not null || given.GetResult(_cuff) is not null;
        int actions = new[]
        {
            given.GetValue(_reading) is not null,
            given.GetResult(_cuff) is not null,
            given.GetValue(_from) is not null,
            given.GetValue(_list),
            given.GetValue(_remove) is not null,
        }.Count(asked => asked);
        bool raises = given.GetValue(_raise);
        if (
            actions > 1
            || (actions == 0 && !ChangesSettings(given) && !raises)
            || (given.GetValue(_at) is not null && given.GetValue(_reading) is null)
            || (raises && (given.GetValue(_offline) || (actions > 0 && !adds)))
        )
        {
            throw new UsageException(
                "Give one of: a reading such as 122/78 (perhaps with --at or --arm-raise), --arm-raise, --bluetooth-cuff, --from, --list, --remove or --model."
            );
        }

        // The reading comes first, as it describes the moments just past.
        if (actions > 0 || ChangesSettings(given))
        {
            Change(given, report: !(raises && given.GetValue(_json)));
        }

        if (raises)
        {
            RaiseArm(given);
        }
    }

    private bool ChangesSettings(ParseResult given) =>
        given.GetValue(_model) is not null || given.GetValue(_height) is not null;

    private void RaiseArm(ParseResult given)
    {
        using var link = new DeviceLink(terminal, given.GetValue(_device));
        using Database database = Options.OpenStore(given.GetValue(_store), create: true);
        HeightResponse response = link.Coach(terminal, database).RaiseArm();
        double mmHgPerMs = Hydrostatics.MmHgPerMs(response);
        terminal.Report(
            given.GetValue(_json),
            new { MsPerCm = response.SlopeMs, MmhgPerMs = mmHgPerMs },
            $"Your pulse comes {response.SlopeMs:F2} ms later for each cm that the wrist rises, which is {mmHgPerMs:F2} mmHg for each ms. The calibration now uses it."
        );
    }

    private void Change(ParseResult given, bool report)
    {
        DateTimeZone zone = given.GetValue(_zone) ?? Clocks.SystemZone;
        IReadOnlyList<DatedCuffReading>? imported = given.GetValue(_from) is { } path
            ? ReadFile(path, zone, given.GetValue(_order))
            : null;
        using var connector = new DeviceConnector(terminal.Cancel);
        CuffReading? reading =
            given.GetValue(_reading) is { } typed ? CuffReadingText.Parse(typed)
            : given.GetResult(_cuff) is not null ? ReadCuff(connector, given.GetValue(_cuff))
            : null;
        DateTimeOffset utc = given.GetValue(_at) is { } at ? TypedTime.Past(at, zone) : DateTimeOffset.UtcNow;

        using Database database = Options.OpenStore(
            given.GetValue(_store),
            create: reading is not null || imported is not null
        );
        var sync = new LogSync(database) { OnStored = ReportTo(terminal.Progress("Pulling")) };
        using ITransport? link =
            !given.GetValue(_offline) && (!given.GetValue(_list) || ChangesSettings(given))
                ? TryConnect(connector, given.GetValue(_device))
                : null;
        DeviceClient? client = link is null ? null : new DeviceClient(link, TimeProvider.System, terminal.Cancel);
        bool reached = TryPull(sync, client, TimeSpan.Zero);

        Wearer wearer = Settle(given, new Wearers(database), sync.Device?.Wearer);
        var readings = new CuffReadings(database);
        long? added = reading is { } fresh ? readings.AddNew(wearer, utc, fresh) : null;
        int? importedNew = imported is null ? null : readings.Import(wearer.Id, imported);
        if (given.GetValue(_remove) is { } id && !readings.Remove(wearer.Id, id))
        {
            throw new ExplainedException($"{wearer.Name} has no reading {id}. See 'radialis calibrate --list'.");
        }

        reached =
            reached
            && TryPull(sync, client, added is null ? TimeSpan.Zero : utc + Settling - DateTimeOffset.UtcNow)
            && sync.Device?.WearerId == wearer.Id;
        new CuffReadingMatcher(database).Resolve(wearer);
        List<StoredCuffReading> all = readings.Of(wearer.Id);
        if (all.Find(one => one.Id == added) is { Refusal: { } why } refused)
        {
            throw new ExplainedException(
                $"{refused.Sbp}/{refused.Dbp} is stored, but cannot be used: {why}. Sit still with the device on, and take another."
            );
        }

        if (report)
        {
            Report(given, wearer, all, added, (imported?.Count, importedNew), reached);
        }
    }

    /// <summary>Chooses the wearer, and stores any new settings of theirs.</summary>
    private Wearer Settle(ParseResult given, Wearers wearers, string? devicesWearer)
    {
        Wearer wearer = wearers.Choose(given.GetValue(_wearer) ?? devicesWearer);
        if (ChangesSettings(given))
        {
            wearers.Save(
                wearer = wearer with
                {
                    Model = given.GetValue(_model) ?? wearer.Model,
                    HeightCm = given.GetValue(_height) ?? wearer.HeightCm,
                }
            );
        }

        return wearer;
    }

    private static Action<StoredDevice, LogBatch, double> ReportTo(Action<double> progress) =>
        (_, _, share) => progress(share);

    private IReadOnlyList<DatedCuffReading> ReadFile(string path, DateTimeZone zone, string? order)
    {
        CuffImport import = CuffImport.Read(
            path,
            zone,
            order is null ? null : Enum.Parse<DateOrder>(order, ignoreCase: true)
        );
        Instant latest = SystemClock.Instance.GetCurrentInstant() + Duration.FromMinutes(5);
        foreach (DatedCuffReading reading in import.Readings)
        {
            if (
                (
                    reading.Time > latest
                        ? "its time is in the future (see --zone and --date-order)"
                        : new CuffReading(0, reading.Sbp, reading.Dbp).Impossibility
                ) is
                { } reason
            )
            {
                throw new ExplainedException(
                    $"{path} line {reading.Line}: {reading.Sbp}/{reading.Dbp} cannot be right, as {reason}. Nothing was stored: correct or remove it."
                );
            }
        }

        import.Notes.ToList().ForEach(terminal.Say);
        return import.Readings;
    }

    private CuffReading ReadCuff(DeviceConnector connector, string? name)
    {
        terminal.Say("Take a measurement with the cuff now, on the arm without the device.");
        CuffMeasurement measurement = BluetoothCuff.Read(connector.Bluetooth, name, terminal.Cancel);
        BluetoothCuff.RequireFresh(measurement, SystemClock.Instance.GetCurrentInstant(), Clocks.SystemZone);
        return CuffReadingText.Checked(Math.Round(measurement.Sbp, 1), Math.Round(measurement.Dbp, 1));
    }

    // Whatever keeps the device away, the reading must still be stored.
    private ITransport? TryConnect(DeviceConnector connector, string? device)
    {
        try
        {
            return connector.Connect(device);
        }
        catch (ExplainedException away)
        {
            terminal.Say(away.Message);
            return null;
        }
    }

    private bool TryPull(LogSync sync, DeviceClient? client, TimeSpan after)
    {
        try
        {
            client?.Listen(after);
            if (client is not null)
            {
                sync.Pull(client);
            }

            return client is not null;
        }
        catch (ExplainedException failed)
        {
            terminal.Say(failed.Message);
            return false;
        }
    }

    private void Report(
        ParseResult given,
        Wearer wearer,
        List<StoredCuffReading> all,
        long? added,
        (int? Read, int? New) imported,
        bool reached
    )
    {
        StoredCuffReading? reading = all.Find(one => one.Id == added);
        string? Local(StoredCuffReading one) =>
            IsoTime.Format(Instant.FromDateTimeOffset(one.Utc).InZone(Clocks.SystemZone).ToOffsetDateTime());
        if (given.GetValue(_json))
        {
            terminal.PrintJson(
                new
                {
                    Wearer = wearer.Name,
                    wearer.Model,
                    DeviceUpdated = reached,
                    Imported = imported.New,
                    Readings = all.Select(one => new
                    {
                        one.Id,
                        Time = Local(one),
                        one.Sbp,
                        one.Dbp,
                        State = one.State,
                    }),
                }
            );
        }
        else if (given.GetValue(_list))
        {
            terminal.Print(
                $"{wearer.Name} has {all.Count} readings, and uses the {EnumText.Spell(wearer.Model)} model."
            );
            terminal.PrintTable(
                ["No.", "Time", "Reading", "State"],
                all.Select(one => new[] { $"{one.Id}", Local(one) ?? "", $"{one.Sbp}/{one.Dbp}", one.State })
            );
        }
        else
        {
            string what =
                reading is not null ? $"Stored {reading.Sbp}/{reading.Dbp} for {wearer.Name}, as reading {reading.Id}"
                : imported.Read is not null
                    ? $"Read {imported.Read} readings, of which {imported.New} were new to {wearer.Name}; --list shows which are used"
                : "Done";
            terminal.Print(
                $"{what}. {(reached && reading?.IsWaiting != true ? "The device has the new calibration." : "The device will catch up at the next sync.")}"
            );
        }
    }
}
