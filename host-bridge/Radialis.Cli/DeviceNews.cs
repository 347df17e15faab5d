using Radialis.Bridge;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Store;

namespace Radialis.Cli;

/// <summary>Tells the user what they should know of the records that a sync has just stored.</summary>
internal sealed class DeviceNews(Terminal terminal, Database database)
{
    private readonly AlertWatch _watch = new(database);

    /// <summary>For <see cref="LogSync.OnStored"/>: says each batch's events, and shows the pull's progress.</summary>
    /// <param name="show">Given each batch between those two.</param>
    public Action<StoredDevice, LogBatch, double> OnStored(Action<StoredDevice, LogBatch>? show = null)
    {
        Action<double> progress = terminal.Progress("Pulling");
        return (device, batch, share) =>
        {
            SayEvents(batch);
            show?.Invoke(device, batch);
            progress(share);
        };
    }

    /// <summary>Says each new alert, and asks once for a cuff reading when one comes to be needed.</summary>
    public void SayAlerts(StoredDevice device, bool justCalibrated)
    {
        bool hadAskedForCuff = _watch.NeedsCuff;
        foreach (StoredAlert alert in _watch.CatchUp(device, justCalibrated))
        {
            terminal.Say($"Alert at {IsoTime.Format(alert.Time) ?? "an unknown time"}: {alert}. Check it with a cuff.");
        }

        if (_watch.NeedsCuff && !hadAskedForCuff)
        {
            terminal.Say(
                "A cuff reading would help now. "
                    + "Sit still, take one on the other arm, and run 'radialis calibrate SBP/DBP'."
            );
        }
    }

    /// <returns>Null for an event that needs no attention.</returns>
    private static string? Describe(EventRecord record) =>
        record.Code switch
        {
            EventCode.Boot when record.Value is (int)BootReason.Hang or (int)BootReason.Crash =>
                $"The device restarted itself after a {EnumText.Spell((BootReason)record.Value)}.",
            EventCode.HoldDown => $"The force holding the dome down changed by {record.Value} %, "
                + "so the force sensor is not used until the next cuff reading. Check it with 'radialis fit'.",
            EventCode.RecordsDropped => $"The device dropped {record.Value:N0} records "
                + "while its flash chip was not working. Run 'radialis status'.",
            _ => null,
        };

    private void SayEvents(LogBatch batch)
    {
        foreach (EventRecord record in batch.Events())
        {
            if (Describe(record) is { } message)
            {
                terminal.Say(message);
            }
        }
    }
}
