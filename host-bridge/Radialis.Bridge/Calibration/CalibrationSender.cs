using Radialis.Analysis.Pressure;
using Radialis.Analysis.Readings;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Store;

namespace Radialis.Bridge.Calibration;

/// <param name="WasSent">Whether the device took a new calibration.</param>
/// <param name="Problem">Why nothing usable could be sent, or null.</param>
internal sealed record CalibrationUpdate(bool WasSent, string? Problem);

/// <summary>Keeps a device's calibration in step with its wearer's stored cuff readings.</summary>
internal sealed class CalibrationSender(Database database)
{
    /// <summary>
    /// Sends the calibration that the readings now give, unless the device has it. A store that never sent one
    /// leaves the device's alone, since another laptop may have.
    /// </summary>
    public CalibrationUpdate Update(
        StoredDevice device,
        Wearer wearer,
        TrustedReadings readings,
        DeviceClient client,
        Greeting greeting
    )
    {
        var devices = new Devices(database);
        string description = Describe(wearer, readings, greeting.Info.Boot);
        if (description == devices.SentCalibration(device))
        {
            return new CalibrationUpdate(WasSent: false, Problem: null);
        }

        CalibrationRecord? calibration = Fit(readings, greeting);
        string? problem = Send(client, calibration);
        devices.SetSentCalibration(device, description);
        return new CalibrationUpdate(WasSent: calibration is not null && problem is null, problem);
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

    private static CalibrationRecord? Fit(TrustedReadings readings, Greeting greeting)
    {
        if (readings.LatestModel() is not { } model)
        {
            return null;
        }

        double ageS = Math.Max(Utc.Seconds(greeting.Utc) - model.AnchorTimeS, 0);
        return model.ToRecord(greeting.Info.TimeUs, ageS);
    }

    /// <summary>Without a plausible calibration, the device's own is withdrawn.</summary>
    /// <returns>Why the calibration could not be sent, or null.</returns>
    private static string? Send(DeviceClient client, CalibrationRecord? calibration)
    {
        if (calibration is not null && calibration.IsPlausible())
        {
            client.Calibrate(calibration);
            return null;
        }

        client.ForgetCalibration();
        return calibration is null
            ? null
            : $"The latest cuff reading cannot be used: {ModelFitter.Implausible}. See 'radialis calibrate --list'.";
    }
}
