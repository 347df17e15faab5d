using System.CommandLine;
using NodaTime;
using Radialis.Analysis;
using Radialis.Analysis.Pressure;
using Radialis.Bridge;
using Radialis.Bridge.Bluetooth;
using Radialis.Bridge.Calibration;
using Radialis.Bridge.Export;
using Radialis.Bridge.Link;
using Radialis.Bridge.Store;
using Radialis.Dashboard;
using Radialis.Recordings;
using Radialis.Recordings.Cuff;
using Radialis.Recordings.Text;

namespace Radialis.Cli.Commands;

internal sealed class CalibrateCommand(Terminal terminal)
{
    // Long enough for the last beats before a reading to be logged.
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(4);

    private readonly Argument<string?> _reading = new("reading") { Description = "SBP/DBP in mmHg, just measured.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<string?> _at = Options.At();
    private readonly Option<string?> _cuff = new("--bluetooth-cuff") { Description = "Take the reading from a Bluetooth cuff.", HelpName = "NAME", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<string?> _from = Options.File("--from", "Import readings from a cuff app's export, Apple Health's, or a sheet.");
    private readonly Option<string?> _order = new Option<string?>("--date-order") { Description = "The order of that file's dates, if they do not show it." }.AcceptOnlyFromAmong("dmy", "mdy", "ymd");
    private readonly Option<DateTimeZone?> _zone = Options.Zone("The time zone of --from and --at, if not this computer's.");
    private readonly Option<bool> _list = new("--list") { Description = "Show the readings." };
    private readonly Option<long?> _remove = new("--remove") { Description = "Remove a reading, by its number in the list.", HelpName = "N" };
    private readonly Option<ModelKind?> _model = Options.Model();
    private readonly Option<double?> _height = Options.Number("--height-cm", "CM", "The wearer's height, which only the gesche model uses.", 100, 250);
    private readonly Option<bool> _offline = Options.Offline();
    private readonly Option<string?> _device = Options.Device();
    private readonly Option<string?> _wearer = Options.Wearer();
    private readonly Option<string?> _store = Options.Store();
    private readonly Option<bool> _json = Options.Json();

    public static Command Create(Terminal terminal)
    {
        var it = new CalibrateCommand(terminal);
        Command command = Options.Command(
            "calibrate", "Add, list or remove cuff readings, which pressure is estimated from.", "122/78",
            it._at, it._cuff, it._from, it._order, it._zone, it._list, it._remove, it._model, it._height, it._offline, it._device, it._wearer, it._store, it._json);
        command.Arguments.Add(it._reading);
        command.SetAction(it.Run);
        return command;
    }

    private static DateTimeOffset ParseTime(string text, DateTimeZone zone)
    {
        Instant now = SystemClock.Instance.GetCurrentInstant();
        Instant time = ReadingTime.Parse(text, now, zone) ?? throw new UsageException($"--at takes 14:05 or 2030-01-31T14:05, not '{text}'.");
        return time > now || time < Instant.FromUtc(2020, 1, 1, 0, 0)
            ? throw new ExplainedException($"{text} is in the future or before 2020. Check it, and this computer's clock.")
            : time.ToDateTimeOffset();
    }

    private static string State(StoredReading reading) => reading.IsWaiting ? "waiting for a sync" : reading.Refusal is { } why ? $"not used: {why}" : "used";

    private void Run(ParseResult given)
    {
        bool fromCuff = given.GetResult(_cuff) is not null;
        string? typed = given.GetValue(_reading);
        bool changesSettings = given.GetValue(_model) is not null || given.GetValue(_height) is not null;
        int actions = new[] { typed is not null, fromCuff, given.GetValue(_from) is not null, given.GetValue(_list), given.GetValue(_remove) is not null }.Count(asked => asked);
        if (actions > 1 || (actions == 0 && !changesSettings) || (given.GetValue(_at) is not null && typed is null))
        {
            throw new UsageException("Give one of: a reading such as 122/78 (perhaps with --at), --bluetooth-cuff, --from, --list, --remove or --model.");
        }

        DateTimeZone zone = given.GetValue(_zone) ?? Clocks.SystemZone;
        IReadOnlyList<DatedReading>? imported = given.GetValue(_from) is { } path ? ReadFile(path, zone, given.GetValue(_order)) : null;
        using var connector = new DeviceConnector(terminal.Cancel);
        CuffReading? reading = typed is not null ? ReadingText.Parse(typed) : fromCuff ? ReadCuff(connector, given.GetValue(_cuff)) : null;
        DateTimeOffset utc = given.GetValue(_at) is { } at ? ParseTime(at, zone) : DateTimeOffset.UtcNow;
        using Database database = Options.OpenStore(given.GetValue(_store), create: reading is not null || imported is not null);
        var readings = new CuffReadings(database);
        var sync = new LogSync(database) { OnStored = ReportTo(terminal.Progress("Pulling")) };
        bool wantsDevice = !given.GetValue(_offline) && (!given.GetValue(_list) || changesSettings);
        using ITransport? link = wantsDevice ? TryConnect(connector, given.GetValue(_device)) : null;
        DeviceClient? client = link is null ? null : new DeviceClient(link, TimeProvider.System, terminal.Cancel);
        bool reached = TryPull(sync, client, TimeSpan.Zero);

        var wearers = new Wearers(database);
        Wearer wearer = wearers.Choose(given.GetValue(_wearer) ?? sync.Device?.Wearer);
        if (changesSettings)
        {
            wearers.Save(wearer = wearer with { Model = given.GetValue(_model) ?? wearer.Model, HeightCm = given.GetValue(_height) ?? wearer.HeightCm });
        }

        long? added = reading is { } fresh
            ? readings.Add(wearer.Id, utc, fresh.Sbp, fresh.Dbp) ?? throw new ExplainedException($"{wearer.Name} already has a reading at that time. To change it, --remove it first.")
            : null;
        int? importedNew = imported is null ? null : readings.Import(wearer.Id, imported);
        if (given.GetValue(_remove) is { } id && !readings.Remove(wearer.Id, id))
        {
            throw new ExplainedException($"{wearer.Name} has no reading {id}. See 'radialis calibrate --list'.");
        }

        reached = reached && TryPull(sync, client, added is null ? TimeSpan.Zero : utc + Settling - DateTimeOffset.UtcNow) && sync.Device?.WearerId == wearer.Id;
        new Devices(database).All().FindAll(device => device.WearerId == wearer.Id).ForEach(device => new Calibrator(database).Resolve(device, null));
        Report(given, wearer, readings.Of(wearer.Id), added, (imported?.Count, importedNew), reached);
    }

    private static Action<StoredDevice, LogBatch, double> ReportTo(Action<double> progress) => (_, _, share) => progress(share);

    private IReadOnlyList<DatedReading> ReadFile(string path, DateTimeZone zone, string? order)
    {
        CuffImport import = CuffImport.Read(path, zone, order is null ? null : Enum.Parse<DateOrder>(order, ignoreCase: true));
        Instant latest = SystemClock.Instance.GetCurrentInstant() + Duration.FromMinutes(5);
        foreach (DatedReading reading in import.Readings)
        {
            if ((reading.Time > latest ? "its time is in the future (see --zone and --date-order)" : new CuffReading(0, reading.Sbp, reading.Dbp).Impossibility) is { } reason)
            {
                throw new ExplainedException($"{path} line {reading.Line}: {reading.Sbp}/{reading.Dbp} cannot be right, as {reason}. Nothing was stored: correct or remove it.");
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
        return ReadingText.Checked(Math.Round(measurement.Sbp, 1), Math.Round(measurement.Dbp, 1));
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

    private void Report(ParseResult given, Wearer wearer, List<StoredReading> all, long? added, (int? Read, int? New) imported, bool reached)
    {
        StoredReading? reading = all.Find(one => one.Id == added);
        if (reading?.Refusal is { } why)
        {
            throw new ExplainedException($"{reading.Sbp}/{reading.Dbp} is stored, but cannot be used: {why}. Sit still with the device on, and take another.");
        }

        string? Local(StoredReading one) => BeatCsv.Iso(Instant.FromDateTimeOffset(one.Utc).InZone(Clocks.SystemZone).ToOffsetDateTime());
        if (given.GetValue(_json))
        {
            terminal.PrintJson(new { Wearer = wearer.Name, wearer.Model, DeviceUpdated = reached, Imported = imported.New, Readings = all.Select(one => new { one.Id, Time = Local(one), one.Sbp, one.Dbp, State = State(one) }) });
        }
        else if (given.GetValue(_list))
        {
            terminal.Print($"{wearer.Name} has {all.Count} readings, and uses the {BeatCsv.Spell(wearer.Model)} model.");
            terminal.PrintTable(["No.", "Time", "Reading", "State"], all.Select(one => new[] { $"{one.Id}", Local(one) ?? "", $"{one.Sbp}/{one.Dbp}", State(one) }));
        }
        else
        {
            string what = reading is not null ? $"Stored {reading.Sbp}/{reading.Dbp} for {wearer.Name}, as reading {reading.Id}"
                : imported.Read is not null ? $"Read {imported.Read} readings, of which {imported.New} were new to {wearer.Name}; --list shows which are used"
                : "Done";
            terminal.Print($"{what}. {(reached && reading?.IsWaiting != true ? "The device has the new calibration." : "The device will catch up at the next sync.")}");
        }
    }
}
