using Radialis.Analysis.Pressure;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Store;
using Radialis.Store.Calibration;

namespace Radialis.Bridge.Calibration;

/// <summary>Keeps a device's calibration in step with its wearer's stored cuff readings.</summary>
internal sealed class CalibrationSender(Database database)
{
    /// <summary>
    /// Sends the calibration that the readings now give, unless the device has it. A store that never sent one
    /// leaves the device's alone, since another laptop may have.
    /// </summary>
    /// <returns>Why nothing usable could be sent, or null.</returns>
    public string? Update(StoredDevice device, DeviceClient client, Greeting greeting)
    {
        Wearer wearer = new Wearers(database).Get(device.WearerId);
        List<CalibrationPoint> usablePoints = new CuffReadingMatcher(database).Points(device, wearer.Id);
        CalibrationPoint[] points = [.. usablePoints.TakeLast(ModelFitter.MostReadings)];

        var devices = new Devices(database);
        string description = Describe(wearer, points, greeting.Info.Boot);
        if (description == devices.SentCalibration(device))
        {
            return null;
        }

        string? problem = Send(client, Fit(wearer, points, greeting));
        devices.SetSentCalibration(device, description);
        return problem;
    }

    /// <summary>
    /// What a calibration is made from, as it is stored. Empty when there is nothing to make one from.
    /// </summary>
    private static string Describe(Wearer wearer, CalibrationPoint[] points, int boot)
    {
        if (points.Length == 0)
        {
            return "";
        }

        // The boot is part of it, because a restarted device no longer knows how old its calibration is.
        string readings = string.Join(' ', points.Select(point => Describe(point.Reading)));
        return $"{boot} {wearer.Model} {wearer.HeightCm:R} {wearer.Raise?.SlopeMs:R} {readings}";
    }

    private static string Describe(CuffReading reading) =>
        $"{(long)reading.TimeS}:{(int)reading.Sbp}/{(int)reading.Dbp}";

    private static CalibrationRecord? Fit(Wearer wearer, CalibrationPoint[] points, Greeting greeting)
    {
        if (points.Length == 0)
        {
            return null;
        }

        double ageS = Math.Max(Utc.Seconds(greeting.Utc) - points[^1].Reading.TimeS, 0);
        return wearer.Fitter.Fit(points).ToRecord(greeting.Info.TimeUs, ageS);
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
