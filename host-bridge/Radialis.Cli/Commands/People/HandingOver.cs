using Radialis.Core;
using Radialis.Store;
using Radialis.Store.Calibration;
using Radialis.Store.Ownership;

namespace Radialis.Cli.Commands.People;

/// <summary>Gives a device to another wearer, after its last one has got all their beats.</summary>
internal sealed class HandingOver(Database database, OptionalDevice link)
{
    /// <param name="name">The new wearer.</param>
    /// <param name="at">When they put it on. Null is now.</param>
    /// <param name="deviceName">Which of the store's devices, if none is reached.</param>
    /// <returns>What was done.</returns>
    public string To(string name, DateTimeOffset? at, string? deviceName)
    {
        bool isReached = link.TryPull(after: TimeSpan.Zero);
        link.SayUnusedReadings();
        StoredDevice device = new Devices(database).Get((link.Stored ?? ChooseStored(deviceName)).Id);
        if (at is null && device.Wearer == name)
        {
            return $"{device.Name} is {name}'s.";
        }

        var hands = new ChangeOfHands(database, device);
        int? storedSeq = at is null ? null : hands.FirstSeqAt(at.Value);
        if (storedSeq is null && !isReached)
        {
            throw new ExplainedException(
                $"Nothing was changed. {device.Name} must be near, so that {device.Wearer}'s last beats stay theirs "
                    + "and their calibration is withdrawn. Without it, --at takes only a time that has been synced."
            );
        }

        Moved moved = hands.HandOver(name, storedSeq ?? device.NextSeq, takesLogged: storedSeq is not null);
        foreach (Wearer wearer in new Wearers(database).All())
        {
            new CuffReadingMatcher(database).Resolve(wearer);
        }

        bool isTold = isReached && link.TryPull(after: TimeSpan.Zero);
        return Describe(device, name, at, moved, isTold);
    }

    private static string Describe(StoredDevice before, string name, DateTimeOffset? at, Moved moved, bool isTold)
    {
        string since = at is null ? "now on" : $"{at.Value.ToLocalTime():ddd d MMM yyyy, HH:mm}";
        string?[] sentences =
        [
            $"{before.Name} is {name}'s from {since}.",
            moved.Beats == 0 ? null : $"That moves {Counted.Of(moved.Beats, "stored beat")}.",
            moved.Readings == 0
                ? null
                : $"It leaves {Counted.Of(moved.Readings, "cuff reading")} of that time with the last wearer, unused.",
            isTold ? null : "The device learns of it at the next sync.",
            before.Wearer == name ? null : $"{before.Wearer}'s calibration no longer applies, so take a cuff reading.",
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    private StoredDevice ChooseStored(string? name)
    {
        List<StoredDevice> devices = new Devices(database).All().FindAll(device => device.CanBeWorn);
        List<StoredDevice> named = devices.FindAll(device => device.Name == name);
        if ((named.Count > 0 ? named : devices) is [StoredDevice only])
        {
            return only;
        }

        string names = string.Join(", ", devices.Select(device => device.Name).DefaultIfEmpty("none"));
        throw new ExplainedException(
            $"Nothing was changed. Bring the device near, or name it with --device. The store has: {names}."
        );
    }
}
