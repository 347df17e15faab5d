using NodaTime;
using Radialis.Bridge.Bluetooth;
using Radialis.Core;

namespace Radialis.Bridge.Calibration;

/// <summary>Takes the newest reading from a cuff with the standard Blood Pressure service.</summary>
internal static class BluetoothCuff
{
    // A cuff advertises only once it has finished measuring.
    private static readonly TimeSpan SearchTime = TimeSpan.FromMinutes(2);

    // A cuff also hands over what it has stored, and its clock is often wrong. Neither may pass for a fresh reading.
    private static readonly Duration Freshness = Duration.FromMinutes(5);

    /// <param name="bluetooth">The system's.</param>
    /// <param name="wanted">A name or address; null for the first cuff heard.</param>
    /// <param name="cancel">Ends the wait.</param>
    public static CuffMeasurement Read(IBluetooth bluetooth, string? wanted, CancellationToken cancel) =>
        TryRead(bluetooth, wanted, cancel)
        ?? throw new ExplainedException(
            "No Bluetooth cuff was heard. Take a measurement, and close its own app. "
                + "If it lacks the standard service, type the reading in."
        );

    /// <summary>The same, but null if no cuff was heard.</summary>
    public static CuffMeasurement? TryRead(IBluetooth bluetooth, string? wanted, CancellationToken cancel)
    {
        bool IsWanted(NearbyDevice heard) => wanted is null || heard.Is(wanted);
        List<NearbyDevice> nearby = bluetooth.ScanAsync(CuffMeasurement.Service, SearchTime, IsWanted, cancel).Block();
        if (nearby.Find(IsWanted) is not { } cuff)
        {
            return null;
        }

        IReadOnlyList<byte[]> values = bluetooth
            .CollectAsync(cuff, CuffMeasurement.Service, CuffMeasurement.Characteristic, cancel)
            .Block();
        return Newest(values);
    }

    /// <summary>Stored readings come oldest first.</summary>
    public static CuffMeasurement Newest(IReadOnlyList<byte[]> values)
    {
        if (values.Count == 0 || CuffMeasurement.Parse(values[^1]) is not { } reading)
        {
            throw new ExplainedException(
                "The cuff sent no reading that could be understood. Measure again, or type the reading in."
            );
        }

        if (double.IsNaN(reading.Sbp) || double.IsNaN(reading.Dbp))
        {
            throw new ExplainedException("The cuff says that its measurement failed. Measure again.");
        }

        if (reading.Fault is not null)
        {
            throw new ExplainedException(
                $"The cuff says that {reading.Fault}, so its reading was not used. Keep still, and measure again."
            );
        }

        return reading;
    }

    /// <summary>A fresh reading is timed by our clock, which is the one the beats are on.</summary>
    public static void RequireFresh(CuffMeasurement reading, Instant now, DateTimeZone zone)
    {
        if (reading.Time is not { } stamped)
        {
            return;
        }

        Duration ahead = stamped.InZoneLeniently(zone).ToInstant() - now;
        if (ahead > Freshness || ahead < -Freshness)
        {
            throw new ExplainedException(
                $"The cuff's newest reading, {reading.Sbp:F0}/{reading.Dbp:F0}, "
                    + $"is stamped {stamped:yyyy-MM-dd HH:mm}, which is not now. "
                    + "Set its clock and measure again, or type the reading in with --at."
            );
        }
    }
}
