using NodaTime;
using Radialis.Analysis.Pressure;
using Radialis.Bridge;
using Radialis.Bridge.Calibration;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Store;
using Radialis.Store.Calibration;
using Radialis.Store.Ownership;
using static Radialis.Benchmarks.Lives.StoreChecks;

namespace Radialis.Benchmarks.Lives;

/// <summary>How one command reaches the device.</summary>
internal sealed record SyncOptions(
    string? Wearer = null,
    TimeSpan ClockError = default,
    int? KilledAfterPackets = null
);

/// <summary>Runs a laptop's commands against the device, and checks its calibration after every pull.</summary>
internal sealed class Syncing(World world, Func<string> newPerson)
{
    private int _checksum;

    // Where the device's calibration came from.
    private Laptop? _sender;
    private string _calibratedPerson = "";
    private double _readingS;

    /// <param name="laptop">Whose store.</param>
    /// <param name="options">What goes wrong, and who is named.</param>
    /// <param name="between">If given, it is done after a first pull and followed by a second.</param>
    public void Run(Laptop laptop, SyncOptions options, Action<Database, LogSync, DeviceClient>? between = null)
    {
        using Database database = Database.Open(laptop.StorePath, create: true);
        ITransport radio = world.Device.Connect();
        using ITransport link = options.KilledAfterPackets is { } packets ? new DyingLink(radio, packets) : radio;
        var client = new DeviceClient(link, new WrongClock(world.Device.Clock, options.ClockError));
        List<string> warnings = [];
        var sync = new LogSync(database)
        {
            Wearer = options.Wearer,
            Zone = DateTimeZone.Utc,
            OnWarning = warnings.Add,
        };
        try
        {
            Pull();
            if (between is not null)
            {
                between(database, sync, client);
                Pull();
            }
        }
        catch (KilledException)
        {
            laptop.Expected = laptop.Expected with { Owners = laptop.Expected.Owners.Add(world.Owners) };
            laptop.IsJustRestored = false;

            // A command that was already on its way is still carried out.
            world.Wear(seconds: 1);
            NoteSender(laptop, database);
        }

        void Pull()
        {
            int before = world.CalibrationChecksum;
            string person = world.Wearer;
            sync.Pull(client);
            StoredDevice device = new Devices(database).All()[0];
            if (warnings.RemoveAll(warning => warning.Contains("is nobody's", StringComparison.Ordinal)) > 0)
            {
                Require(laptop.Expected.DeletedPeople.Contains(person), $"{person} was taken for deleted.");
                world.GiveTo(options.Wearer ?? newPerson(), new Handovers(database).Of(device)[^1].FromSeq);
            }

            Expect(laptop, device, hasRightClock: options.ClockError == default);
            CheckCalibration(laptop, database, sync, before, warnings);
        }
    }

    /// <summary>A restored store knows nothing of what the one that it replaced had sent.</summary>
    public void ForgetSender(Laptop laptop) => _sender = _sender == laptop ? null : _sender;

    /// <summary>The calibration that a store's readings give, with the time of the latest.</summary>
    private static (int Checksum, double ReadingS) Wanted(Database database)
    {
        if (new Devices(database).All() is not [StoredDevice device])
        {
            return default;
        }

        Wearer wearer = new Wearers(database).Get(device.WearerId);
        PressureModel? model = new ReviewedReadings(database, wearer).On(device.Id).LatestModel();
        CalibrationRecord? record = model?.ToRecord(timeUs: 0, ageS: 0);
        return model is null || record?.IsPlausible() != true
            ? default
            : (HeldCalibration.ChecksumOf(record), model.AnchorTimeS);
    }

    private void Expect(Laptop laptop, StoredDevice device, bool hasRightClock)
    {
        Expected before = laptop.Expected;
        laptop.Expected = before with
        {
            PulledSeq = device.NextSeq,
            Owners = [world.Owners],
            BootsSeenRightly = hasRightClock ? before.BootsSeenRightly.Add(world.Boot) : before.BootsSeenRightly,
        };
        Require(world.Device.Firmware.Store.Settings.AcknowledgedSeq == device.NextSeq, "The pull stopped short.");
    }

    private void CheckCalibration(Laptop laptop, Database database, LogSync sync, int before, List<string> warnings)
    {
        (int wanted, double readingS) = Wanted(database);
        int held = world.CalibrationChecksum;
        bool isUntouched = held == before && held != 0;
        if (wanted != 0 && held != wanted)
        {
            Require(isUntouched && !laptop.IsJustRestored, "The device lacks the store's calibration.");
            Require(_sender != laptop && _readingS >= readingS - 1, "An earlier calibration was left on the device.");
            Require(
                warnings.Exists(warning => warning.Contains("another store", StringComparison.Ordinal)),
                "It was not said."
            );
        }
        else if (wanted == 0 && held != 0)
        {
            Require(isUntouched && _sender != laptop, "A calibration outlived its readings.");
        }
        else if (wanted == 0 && before != 0 && _calibratedPerson == world.Wearer && _sender is not null)
        {
            bool changedHands = warnings.Exists(warning => warning.Contains("withdrawn", StringComparison.Ordinal));
            Require(_sender == laptop || changedHands, "A store with no readings wiped another's calibration.");
        }

        Require((sync.Calibration == CalibrationState.Ours) == (held == wanted && held != 0), "The sync misreports.");
        NoteSender(laptop, database);
        Require(held == 0 || _calibratedPerson == world.Wearer, "The device has someone else's calibration.");
        laptop.IsJustRestored = false;
    }

    private void NoteSender(Laptop laptop, Database database)
    {
        int held = world.CalibrationChecksum;
        (int wanted, double readingS) = Wanted(database);
        if (held != 0 && held == wanted)
        {
            _sender = laptop;
            _readingS = readingS;
        }

        if (held != _checksum)
        {
            _checksum = held;
            _calibratedPerson = world.Wearer;
        }
    }
}
