using Radialis.Bridge.Link;
using Radialis.Protocol;
using Radialis.Store;

namespace Radialis.Bridge;

/// <summary>Ties a device's clock to this computer's, in the store and on the device.</summary>
internal sealed class ClockSync(Database database)
{
    private const long AnchorGapUs = 600_000_000;

    private readonly Clocks _clocks = new(database);

    // Saves reading the time line at every pull while following.
    private (long DeviceId, Anchor Anchor)? _latest;

    /// <summary>
    /// Stores and sends the greeting's time if it is news: the first of this boot, the first for ten minutes, or a
    /// correction.
    /// </summary>
    public void Update(StoredDevice device, DeviceClient client, Greeting greeting)
    {
        int boot = greeting.Info.Boot;
        var clock = new ClockRecord
        {
            TimeUs = greeting.Info.TimeUs / Record.TimeStepUs * Record.TimeStepUs,
            UtcMs = greeting.Utc.ToUnixTimeMilliseconds(),
        };
        var anchor = new Anchor(boot, clock.TimeUs, clock.UtcMs, Remembered: false);
        Anchor? latest = LatestAnchor(device, boot);
        if (!clock.IsPlausible() || AddsNothing(anchor, latest))
        {
            _latest = latest is null ? null : (device.Id, latest.Value);
            return;
        }

        _clocks.AddAnchor(device, boot, clock);
        _latest = (device.Id, anchor);
        client.SetClock(clock);
    }

    private static bool AddsNothing(Anchor anchor, Anchor? latest) =>
        latest is { Remembered: false } previous
        && anchor.TimeUs - previous.TimeUs < AnchorGapUs
        && TimeLine.Agree(previous, anchor);

    private Anchor? LatestAnchor(StoredDevice device, int boot)
    {
        if (_latest is { } cached && cached.DeviceId == device.Id && cached.Anchor.Boot == boot)
        {
            return cached.Anchor;
        }

        return _clocks.TimeLine(device).Latest(boot);
    }
}
