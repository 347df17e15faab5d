using System.Security.Cryptography;
using Radialis.Analysis.Pressure;
using Radialis.Analysis.Readings;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Store;
using Radialis.Store.Calibration;

namespace Radialis.Bridge.Calibration;

/// <summary>The present moment, by the device's clock and by the best that is known of UTC.</summary>
/// <param name="Info">From the latest greeting.</param>
/// <param name="UtcS">In seconds since 1970.</param>
/// <param name="IsSure">False while this computer's clock is outvoted.</param>
internal sealed record DeviceNow(DeviceInfo Info, double UtcS, bool IsSure);

/// <summary>
/// Keeps a device's calibration in step with its wearer's stored cuff readings, for as long as one connection lasts.
/// Between two stores the later reading wins, so they cannot take turns to overwrite each other.
/// </summary>
/// <param name="database">The store.</param>
/// <param name="client">The connection. No other bridge can change the device while it lasts.</param>
/// <param name="held">What the device had when it began.</param>
internal sealed class CalibrationSender(Database database, DeviceClient client, HeldCalibration held)
{
    // A device gives a reading's time in whole seconds, and clocks that are believed may still differ a little.
    private const double RoundingS = 2;
    private const double ClockSlackS = 60;

    private readonly SentCalibrations _sent = new(database);

    public bool DeviceHasAny => held.Exists;

    /// <summary>One person's calibration gives another wrong pressures, so this does not wait for the pull.</summary>
    public void WithdrawFormerWearers(StoredDevice device)
    {
        if (_sent.Of(device).Description == SentCalibration.ToBeWithdrawn)
        {
            Withdraw();
            _sent.Clear(device);
        }
    }

    /// <summary>Sends the calibration that the readings now give, unless the device has it or a later one.</summary>
    public CalibrationUpdate Update(StoredDevice device, Wearer wearer, TrustedReadings readings, DeviceNow now)
    {
        WithdrawFormerWearers(device);
        SentCalibration sent = _sent.Of(device);
        held = held.WithLog(database, device, sent.Seq);

        // Older firmware that has logged no other calibration still has the one that it was sent.
        held = held with { Checksum = held.Checksum ?? (sent.Checksum == 0 ? null : sent.Checksum) };

        string description = Describe(wearer, readings, now.Info.Boot);
        if (description == sent.Description && held.Exists && held.Checksum == sent.Checksum && !sent.Insists)
        {
            return new CalibrationUpdate(CalibrationState.Ours);
        }

        PressureModel? model = readings.LatestModel();
        CalibrationRecord? calibration = model?.ToRecord(now.Info.TimeUs, Math.Max(now.UtcS - model.AnchorTimeS, 0));
        if (model is null || calibration?.IsPlausible() != true)
        {
            return HaveNone(device, sent, description, isImplausible: model is not null);
        }

        var wanted = new Wanted(calibration, description, model.AnchorTimeS);
        return Offer(device, wanted, sent, now);
    }

    /// <summary>
    /// What a calibration is made from, as it is stored. Empty when there is nothing to make one from.
    /// </summary>
    private static string Describe(Wearer wearer, TrustedReadings readings, int boot)
    {
        if (readings.Points.Count == 0)
        {
            return "";
        }

        string points = string.Join(' ', readings.Points.TakeLast(ModelFitter.MostReadings).Select(Describe));
        SbpDbp sd = readings.UnsettledSd;
        string doubt = sd == default ? "" : $" ±{sd.Sbp:F1}/{sd.Dbp:F1}";

        // The boot is part of it, because a restarted device no longer knows how old its calibration is.
        return $"{boot} {wearer.Model} {wearer.HeightCm:R} {wearer.Raise?.SlopeMs:R} {points}{doubt}";
    }

    private static string Describe(CalibrationPoint point)
    {
        CuffReading reading = point.Reading;
        string steps = point.StepVariance == 0 ? "" : $"+{point.StepVariance:F3}";
        return $"{(long)reading.TimeS}:{(int)reading.Sbp}/{(int)reading.Dbp}{steps}";
    }

    private static string LeftAlone(StoredDevice device) =>
        $"{device.Name} keeps a calibration from another store, which has a cuff reading at least as late as any here. "
        + "Take a new reading here to replace it.";

    private static string Replaced(StoredDevice device, bool wasLater) =>
        wasLater
            ? $"{device.Name} had a calibration from a later cuff reading, which this copy of the store lacks. "
                + "It now has this store's. If that reading was right, enter it again with 'radialis calibrate --at'."
            : $"{device.Name} had a calibration that this store did not send. It now has this store's.";

    private CalibrationUpdate Offer(StoredDevice device, Wanted wanted, SentCalibration sent, DeviceNow now)
    {
        int checksum = HeldCalibration.ChecksumOf(wanted.Record);
        if (held.Checksum == checksum && !now.IsSure)
        {
            // Only its age would change, and that is not known.
            return new CalibrationUpdate(CalibrationState.Ours);
        }

        bool replacesAnother = held.Exists && held.Checksum != checksum && !IsOurs(sent);
        bool isFromOurCopy = replacesAnother && held.Author != 0 && held.Author == sent.Author;
        bool replacesLater = replacesAnother && IsAsLateAs(wanted.ReadingUtcS, now);
        if (replacesLater && !sent.Insists && !isFromOurCopy)
        {
            return new CalibrationUpdate(CalibrationState.Another, Notice: LeftAlone(device));
        }

        // A copy of a store outranks the original once. With a number of its own, it is another store from then on.
        int author = sent.Author == 0 || isFromOurCopy ? RandomNumberGenerator.GetInt32(1, int.MaxValue) : sent.Author;
        Send(
            device,
            wanted,
            new SentCalibration(wanted.Description, checksum, now.Info.NextSeq, author, Insists: false)
        );
        string? notice = replacesAnother ? Replaced(device, replacesLater) : null;
        return new CalibrationUpdate(CalibrationState.Ours, WasSent: true, notice);
    }

    // An older release noted only that it had sent something, and stamped nothing.
    private bool IsOurs(SentCalibration sent) =>
        sent.Author == 0 ? sent.Description != "" && held.Author == 0 : held.Checksum == sent.Checksum;

    // A reading that a wrong clock dated in the future outranks no other.
    private bool IsAsLateAs(double readingS, DeviceNow now)
    {
        double latestPossibleS = now.UtcS + ClockSlackS;
        bool isHeldAsLate = held.ReadingUtcS > readingS - RoundingS && held.ReadingUtcS <= latestPossibleS;
        return isHeldAsLate || readingS > latestPossibleS;
    }

    /// <summary>A store with nothing to send takes back only what it sent itself.</summary>
    private CalibrationUpdate HaveNone(
        StoredDevice device,
        SentCalibration sent,
        string description,
        bool isImplausible
    )
    {
        bool hasOurStamp = sent.Checksum != 0 && held.Author == sent.Author;
        if (held.Exists && (IsOurs(sent) || hasOurStamp))
        {
            Withdraw();
        }

        SentCalibration none = sent with { Description = description, Checksum = 0, Insists = false };
        if (none != sent)
        {
            _sent.Save(device, none);
        }

        string? notice =
            isImplausible && description != sent.Description
                ? $"The latest cuff reading cannot be used: {ModelFitter.Implausible}. See 'radialis calibrate --list'."
                : null;
        return new CalibrationUpdate(held.Exists ? CalibrationState.Another : CalibrationState.None, Notice: notice);
    }

    private void Send(StoredDevice device, Wanted wanted, SentCalibration sending)
    {
        var stamp = new CalibrationStamp { Author = sending.Author, ReadingUtcS = (long)wanted.ReadingUtcS };

        // If this program is killed meanwhile, the next one still knows the calibration for its own.
        _sent.Save(device, sending with { Description = "sending", Insists = true });
        client.Calibrate(wanted.Record, stamp);
        held = new HeldCalibration(sending.Checksum, stamp.Author, stamp.ReadingUtcS);
        _sent.Save(device, sending);
    }

    private void Withdraw()
    {
        client.ForgetCalibration();
        held = HeldCalibration.None;
    }

    /// <summary>The calibration that the readings give, what it is made from, and when the latest was taken.</summary>
    private sealed record Wanted(CalibrationRecord Record, string Description, double ReadingUtcS);
}
