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
    public static CuffMeasurement Read(IBluetooth bluetooth, string? wanted, CancellationToken cancel)
    {
        bool IsWanted(NearbyDevice heard) => wanted is null || heard.Is(wanted);
        NearbyDevice cuff = bluetooth
            .ScanAsync(CuffMeasurement.Service, SearchTime, IsWanted, cancel)
            .GetAwaiter()
            .GetResult()
            .Find(IsWanted)
            ?? throw new ExplainedException(
                "No Bluetooth cuff was heard. Take a measurement, and close its own app. If it lacks the standard service, type the reading in."
            );
        return Newest(
            bluetooth
                .CollectAsync(cuff, CuffMeasurement.Service, CuffMeasurement.Characteristic, cancel)
                .GetAwaiter()
                .GetResult()
        );
    }

    /// <summary>Stored readings come oldest first.</summary>
    public static CuffMeasurement Newest(IReadOnlyList<byte[]> values) =>
        (values.Count == 0 ? null : CuffMeasurement.Parse(values[^1])) switch
        {
            null => throw new ExplainedException(
                "The cuff sent no reading that could be understood. Measure again, or type the reading in."
            ),
            { Sbp: double.NaN } or { Dbp: double.NaN } => throw new ExplainedException(
                "The cuff says that its measurement failed. Measure again."
            ),
            { Fault: { } fault } => throw new ExplainedException(
                $"The cuff says that {fault}, so its reading was not used. Sit still, and measure again."
            ),
            var reading => reading,
        };

    /// <summary>A fresh reading is timed by our clock, which is the one the beats are on.</summary>
    public static void RequireFresh(CuffMeasurement reading, Instant now, DateTimeZone zone)
    {
        if (
            reading.Time is { } stamped
            && (stamped.InZoneLeniently(zone).ToInstant() - now) is var ahead
            && (ahead > Freshness || ahead < -Freshness)
        )
        {
            throw new ExplainedException(
                $"The cuff's newest reading, {reading.Sbp:F0}/{reading.Dbp:F0}, is stamped {stamped:yyyy-MM-dd HH:mm}, which is not now. "
                    + "Set its clock and measure again, or type the reading in with --at."
            );
        }
    }
}
