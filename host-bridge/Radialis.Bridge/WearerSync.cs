using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Store;
using Radialis.Store.Ownership;

namespace Radialis.Bridge;

/// <summary>Settles whose a device's records are before they are pulled, and says what that changed.</summary>
/// <param name="database">The store.</param>
/// <param name="device">As the store knew it when the pull began.</param>
/// <param name="info">What the device said of its log.</param>
/// <param name="warn">Told what the user must know.</param>
internal sealed class WearerSync(Database database, StoredDevice device, DeviceInfo info, Action<string> warn)
{
    private readonly SharedWearerList _list = new(database, device);
    private readonly ChangeOfHands _hands = new(database, device);

    private StoredDevice Now => new Devices(database).Get(device.Id);

    /// <summary>Learns of handovers that were made elsewhere.</summary>
    public void Adopt(WearerList onDevice, string? namedWearer)
    {
        if (!_list.Adopt(onDevice) || _hands.IsNobodys)
        {
            return;
        }

        _hands.RemoveUnusedStandIns();
        string wearer = Now.Wearer;
        bool needsName = namedWearer is null && new Wearers(database).Get(Now.WearerId).GoesBy(device);
        string naming = $" Name them with 'radialis wearers --rename {ShellText.Quote(wearer)} --to NAME'.";
        warn(
            $"{device.Name} has changed hands since this store last saw it, and its beats go to whoever wore it. "
                + $"Its wearer is now {(needsName ? $"listed as {wearer}.{naming}" : $"{namedWearer ?? wearer}.")}"
        );
    }

    /// <summary>If the last wearer has been deleted, all that was logged until now stays nobody's.</summary>
    /// <param name="heir">Whose it is from now on. Null leaves them unnamed.</param>
    public void EndNobodysTurn(string? heir)
    {
        if (!_hands.IsNobodys)
        {
            return;
        }

        _hands.EndNobodysTurn(heir, info.NextSeq + info.Unsaved);
        warn(
            $"The last wearer of {device.Name} was deleted, so what it logged until now is nobody's and is not stored. "
                + $"From now on it is {Now.Wearer}'s, and needs a cuff reading."
        );
    }

    /// <summary>Makes the device someone's, with all that nobody has pulled yet.</summary>
    public void Give(string name, bool isCalibrated)
    {
        if (_hands.TryName(name) is { } unnamed)
        {
            SayWhatNamingTook(unnamed, name);
        }

        StoredDevice before = Now;
        if (before.Wearer == name)
        {
            return;
        }

        // What another store has pulled was logged before the device changed hands.
        int lastHandoverSeq = new Handovers(database).Turns(device)[^1].Seqs.From;
        int fromSeq = Math.Max(Math.Max(device.NextSeq, info.AcknowledgedSeq), lastHandoverSeq);
        bool takesLogged = fromSeq < info.NextSeq && isCalibrated;
        _hands.HandOver(name, fromSeq, takesLogged);
        if (takesLogged)
        {
            new Alerts(database).Add(device, raised: [], nextSeq: info.NextSeq);
        }

        warn(
            $"{device.Name} was {before.Wearer}'s, so its calibration has been withdrawn. "
                + $"It needs a cuff reading from {name}. What it has logged since its last sync is now {name}'s. "
                + $"If {name} put it on later than that, run "
                + $"'radialis wearers --hand-over {ShellText.Quote(name)} --at TIME'."
        );
    }

    /// <summary>Gives the device the handovers that were made here.</summary>
    public void Tell(DeviceClient client)
    {
        if (_list.WithUntold() is { } list)
        {
            client.SetWearers(list);
            _list.MarkTold(list);
        }
    }

    /// <summary>Of a device that is new to this store, but has been synced with another.</summary>
    public void SayWhatFirstNamingTook(string name) =>
        warn(
            $"{device.Name} has been synced with another store. "
                + $"The beats that it still holds, and its calibration, are now {name}'s. {Undoing(name)}"
        );

    private static string Undoing(string name) =>
        $"If they are someone else's, run 'radialis wearers --rename {ShellText.Quote(name)} --to THEIR-NAME' "
        + $"and then 'radialis wearers --hand-over {ShellText.Quote(name)}', "
        + $"with --at TIME if {name} has already been wearing it.";

    private void SayWhatNamingTook(Wearer unnamed, string name)
    {
        WearerTotals totals = WearerTotals.Of(database, unnamed);
        if (!totals.IsEmpty)
        {
            warn(
                $"The unnamed wearer {unnamed.Name} is now called {name}, "
                    + $"who takes over their {totals}, and their calibration. {Undoing(name)}"
            );
        }
    }
}
