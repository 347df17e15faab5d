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
        CalibrationPoint[] points =
        [
            .. new CuffReadingMatcher(database).Points(device, wearer.Id).TakeLast(ModelFitter.MostReadings),
        ];

        // The boot is part of it, because a restarted device no longer knows how old its calibration is.
        string wanted =
            points.Length == 0
                ? ""
                : $"{greeting.Info.Boot} {wearer.Model} {wearer.HeightCm:R} {wearer.Raise?.SlopeMs:R} {string.Join(' ', points.Select(point => (long)point.Reading.TimeS + ":" + (int)point.Reading.Sbp + "/" + (int)point.Reading.Dbp))}";
        if (wanted == new Devices(database).SentCalibration(device))
        {
            return null;
        }

        CalibrationRecord? record =
            points.Length == 0
                ? null
                : wearer
                    .Fitter.Fit(points)
                    .ToRecord(greeting.Info.TimeUs, Math.Max(Utc.Seconds(greeting.Utc) - points[^1].Reading.TimeS, 0));
        if (record?.IsPlausible() == true)
        {
            client.Calibrate(record);
        }
        else
        {
            client.ForgetCalibration();
        }

        new Devices(database).SetSentCalibration(device, wanted);
        return record?.IsPlausible() == false
            ? $"The latest cuff reading cannot be used: {ModelFitter.Implausible}. See 'radialis calibrate --list'."
            : null;
    }
}
