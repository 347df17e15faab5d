using NodaTime;
using Radialis.Bridge.Calibration;
using Radialis.Core;
using Radialis.Store;
using Radialis.Store.Calibration;

namespace Radialis.Cli.Commands.Calibrate;

/// <summary>Prints what <c>calibrate</c> did.</summary>
internal sealed class CalibrationPrinter(Terminal terminal, CalibrationOutcome outcome)
{
    private const int MostHeldNamed = 5;

    /// <summary>Says which readings the change has held or released, and warns of very high imported ones.</summary>
    public void SayConsequences()
    {
        if (
            outcome.Import is not null
            && outcome.Change.Added.FindLast(added => added.CuffReading.IsVeryHigh) is { } high
        )
        {
            string date = $"{high.Utc.ToLocalTime():d MMM yyyy}";
            terminal.Say($"Reading {high.Id}, of {date}: {ReadingAdvice.IfVeryHigh(high.CuffReading)}");
        }

        List<StoredCuffReading> held = outcome.Change.NewlyHeld;
        terminal.SayEach(held.TakeLast(MostHeldNamed).Select(ReadingAdvice.WhyHeldWithCommands));
        if (held.Count > MostHeldNamed)
        {
            terminal.Say($"{held.Count} readings are newly held in all; --list shows them.");
        }

        terminal.SayEach(outcome.Change.Released.Select(ReadingAdvice.NowCounts));
    }

    public void PrintJson() =>
        terminal.PrintJson(
            new
            {
                Wearer = outcome.Wearer.Name,
                outcome.Wearer.Model,
                outcome.DeviceUpdated,
                Imported = outcome.Import?.New,
                Readings = outcome.Change.After.Select(ToJson),
            }
        );

    public void PrintList()
    {
        string model = EnumText.Spell(outcome.Wearer.Model);
        terminal.Print($"{outcome.Wearer.Name} has {outcome.Change.After.Count} readings, and uses the {model} model.");
        terminal.PrintTable(["No.", "Time", "Reading", "State"], outcome.Change.After.Select(ToRow));
    }

    public void PrintSummary()
    {
        if (outcome.Added is { IsHeld: true })
        {
            terminal.Print($"{DescribeChange()}. It is held, and not used until it is confirmed.");
            return;
        }

        CalibrationState? onDevice = outcome.Added is { IsWaiting: true } ? null : outcome.OnDevice;
        string deviceState = onDevice switch
        {
            CalibrationState.Ours => "The device has the new calibration.",
            CalibrationState.None => "The device has no calibration, and gives no pressure until a reading is used.",
            CalibrationState.Another => "The device keeps a calibration from another store.",
            _ => "The device will catch up at the next sync.",
        };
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
            Held = reading.IsHeld,
            Confirmed = reading.IsConfirmed,
        };

    private static string[] ToRow(StoredCuffReading reading) =>
        [$"{reading.Id}", LocalTime(reading) ?? "", $"{reading.Sbp}/{reading.Dbp}", reading.State];

    private static string? LocalTime(StoredCuffReading reading) =>
        IsoTime.Format(Instant.FromDateTimeOffset(reading.Utc).InZone(Clocks.SystemZone).ToOffsetDateTime());
}
