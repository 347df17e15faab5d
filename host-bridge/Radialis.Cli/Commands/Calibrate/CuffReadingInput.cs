using NodaTime;
using Radialis.Bridge.Bluetooth;
using Radialis.Bridge.Calibration;
using Radialis.Core;
using Radialis.Recordings.Cuff;
using Radialis.Store;
using Radialis.Store.Calibration;

namespace Radialis.Cli.Commands.Calibrate;

/// <summary>Takes cuff readings from a file or a Bluetooth cuff, and refuses those that cannot be right.</summary>
internal static class CuffReadingInput
{
    // The clock that dated a reading may be a little ahead of this computer's.
    private static readonly Duration ClockTolerance = Duration.FromMinutes(5);

    /// <summary>One impossible reading refuses the whole file.</summary>
    public static IReadOnlyList<DatedCuffReading> FromFile(
        Terminal terminal,
        string path,
        DateTimeZone zone,
        string? dateOrder
    )
    {
        DateOrder? order = dateOrder is null ? null : Enum.Parse<DateOrder>(dateOrder, ignoreCase: true);
        CuffImport import = CuffImport.Read(path, zone, order);
        Instant latest = SystemClock.Instance.GetCurrentInstant() + ClockTolerance;
        foreach (DatedCuffReading reading in import.Readings)
        {
            if (Impossibility(reading, latest) is { } reason)
            {
                throw new ExplainedException(
                    $"{path} line {reading.Line}: {reading.Sbp}/{reading.Dbp} cannot be right, as {reason}. "
                        + "Nothing was stored: correct or remove it."
                );
            }
        }

        terminal.SayEach(import.Notes);
        return import.Readings;
    }

    public static CuffReading FromBluetooth(Terminal terminal, DeviceConnector connector, string? cuffName)
    {
        terminal.Say("Take a measurement with the cuff now, on the arm without the device.");
        return Accept(BluetoothCuff.Read(connector.Bluetooth, cuffName, terminal.Cancel));
    }

    /// <summary>Refuses a Bluetooth cuff's measurement unless it is possible, and was taken just now.</summary>
    public static CuffReading Accept(CuffMeasurement measurement)
    {
        BluetoothCuff.RequireFresh(measurement, SystemClock.Instance.GetCurrentInstant(), Clocks.SystemZone);
        return CuffReadingText.Checked(Math.Round(measurement.Sbp, 1), Math.Round(measurement.Dbp, 1));
    }

    /// <returns>False when there is nobody to ask.</returns>
    public static bool AskIfRight(Terminal terminal, StoredCuffReading held)
    {
        string question = $"{ReadingAdvice.WhyHeld(held)}\nDoes the cuff show {held.Sbp}/{held.Dbp}? [y/N]";
        string? answer = terminal.CanAsk ? terminal.Ask(question) : null;
        return answer?.Trim().ToLowerInvariant() is "y" or "yes";
    }

    private static string? Impossibility(DatedCuffReading reading, Instant latest) =>
        reading.Time > latest
            ? "its time is in the future (see --zone and --date-order)"
            : new CuffReading(0, reading.Sbp, reading.Dbp).Impossibility;
}
