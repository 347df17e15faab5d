using NodaTime;
using Radialis.Core;
using Radialis.Store;

namespace Radialis.Cli.Commands.Calibrate;

/// <summary>Prints what <c>calibrate</c> did.</summary>
internal sealed class CalibrationPrinter(Terminal terminal, CalibrationOutcome outcome)
{
    public void PrintJson() =>
        terminal.PrintJson(
            new
            {
                Wearer = outcome.Wearer.Name,
                outcome.Wearer.Model,
                outcome.DeviceUpdated,
                Imported = outcome.Import?.New,
                Readings = outcome.Readings.Select(ToJson),
            }
        );

    public void PrintList()
    {
        string model = EnumText.Spell(outcome.Wearer.Model);
        terminal.Print($"{outcome.Wearer.Name} has {outcome.Readings.Count} readings, and uses the {model} model.");
        terminal.PrintTable(["No.", "Time", "Reading", "State"], outcome.Readings.Select(ToRow));
    }

    public void PrintSummary()
    {
        bool isUpToDate = outcome.DeviceUpdated && outcome.Added is not { IsWaiting: true };
        string deviceState = isUpToDate
            ? "The device has the new calibration."
            : "The device will catch up at the next sync.";
        terminal.Print($"{DescribeChange()}. {deviceState}");
    }

    private string DescribeChange()
    {
        if (outcome.Added is { } added)
        {
            return $"Stored {added.Sbp}/{added.Dbp} for {outcome.Wearer.Name}, as reading {added.Id}";
        }

        if (outcome.Import is { } import)
        {
            return $"Read {import.Read} readings, of which {import.New} were new to {outcome.Wearer.Name}; "
                + "--list shows which are used";
        }

        return "Done";
    }

    private static object ToJson(StoredCuffReading reading) =>
        new
        {
            reading.Id,
            Time = LocalTime(reading),
            reading.Sbp,
            reading.Dbp,
            reading.State,
        };

    private static string[] ToRow(StoredCuffReading reading) =>
        [$"{reading.Id}", LocalTime(reading) ?? "", $"{reading.Sbp}/{reading.Dbp}", reading.State];

    private static string? LocalTime(StoredCuffReading reading) =>
        IsoTime.Format(Instant.FromDateTimeOffset(reading.Utc).InZone(Clocks.SystemZone).ToOffsetDateTime());
}
