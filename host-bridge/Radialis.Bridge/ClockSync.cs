using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Store;
using Radialis.Store.Time;

namespace Radialis.Bridge;

/// <summary>
/// Ties a device's clock to this computer's, and finds out whether this computer's is to be believed. One object casts
/// one vote for a clock that is not, however long it stays connected.
/// </summary>
internal sealed class ClockSync(Database database, Action<string> warn)
{
    private const double SlightErrorS = ClockAccount.SlightErrorUs / 1e6;

    // The first sync of a boot may move it by less than this, from where the board's own clock had it.
    private const double LeastOverturnS = ClockAccount.MostBoardErrorUs / 1e6;

    private readonly Clocks _clocks = new(database);
    private (long DeviceId, Anchor Anchor)? _latest;

    // As it was before the latest time was noted. Null once that has been judged.
    private TimeLine? _before;
    private bool _isUnsent;

    /// <summary>
    /// How far this computer's clock is ahead of the time that the store gives the device. Mostly zero.
    /// </summary>
    public TimeSpan Error { get; private set; }

    /// <summary>Whether this computer's clock and the store agree on what time it is.</summary>
    public bool IsBelieved { get; private set; }

    /// <summary>
    /// Stores the greeting's time if it is news: the first, the first for ten minutes, or a correction. This comes
    /// before a pull, so that even a pull that is cut short can be dated.
    /// </summary>
    /// <param name="device">Whose clock.</param>
    /// <param name="greeting">The two times.</param>
    /// <param name="isTrusted">Whether the user vouches for this computer's clock.</param>
    public void Note(StoredDevice device, Greeting greeting, bool isTrusted)
    {
        int boot = greeting.Info.Boot;
        long timeUs = greeting.Info.TimeUs / Record.TimeStepUs * Record.TimeStepUs;
        var anchor = new Anchor(boot, timeUs, greeting.Utc.ToUnixTimeMilliseconds(), Remembered: false);
        if (!IsNews(device, anchor))
        {
            return;
        }

        _before = _clocks.TimeLine(device);

        // A device whose time has gone back says nothing about the beats that it logged before.
        _isUnsent = RecordOf(anchor).IsPlausible() && timeUs > _clocks.LastAnchorUs(device, boot);
        if (_isUnsent)
        {
            _clocks.AddAnchor(device, boot, RecordOf(anchor), isTrusted && _latest is null);
        }

        _latest = (device.Id, anchor);
    }

    /// <summary>
    /// Weighs the time last noted against all the others, those just pulled from the log included. The device is given
    /// only a time that is believed, so that a wrong one cannot spread to other laptops.
    /// </summary>
    /// <returns>Whether there was a new time to judge.</returns>
    public bool Judge(StoredDevice device, DeviceClient client)
    {
        if (_before is not { } before || _latest is not (_, Anchor anchor))
        {
            return false;
        }

        TimeLine timeLine = _clocks.TimeLine(device);
        double laptopS = anchor.UtcMs / 1000.0;
        double? believedS = timeLine.UtcS(anchor.Boot, anchor.TimeUs);
        double earliestS = timeLine.EndUtcS + (anchor.TimeUs / 1e6) ?? laptopS;
        double errorS = laptopS - (believedS ?? Math.Max(laptopS, earliestS));
        IsBelieved = believedS is not null && Math.Abs(errorS) < SlightErrorS;
        Error = IsBelieved ? TimeSpan.Zero : TimeSpan.FromSeconds(errorS);
        if (IsBelieved && _isUnsent)
        {
            client.SetClock(RecordOf(anchor));
        }

        _before = null;
        Report(device, anchor, isDated: believedS is not null);
        if (HasMoved(before, timeLine, anchor.Boot) || HasMoved(before, timeLine, anchor.Boot - 1))
        {
            warn($"An earlier sync of {device.Name} had a clock that is now outvoted, so its beats are dated anew.");
        }

        return true;
    }

    private static ClockRecord RecordOf(Anchor anchor) => new() { TimeUs = anchor.TimeUs, UtcMs = anchor.UtcMs };

    private static string Duration(TimeSpan span) =>
        span.Duration() switch
        {
            { TotalMinutes: < 120 } length => Counted.Of((long)Math.Round(length.TotalMinutes), "minute"),
            { TotalHours: < 48 } length => $"{length.TotalHours:0.#} hours",
            var length => $"{length.TotalDays:N0} days",
        };

    private static bool HasMoved(TimeLine before, TimeLine now, int boot)
    {
        double? earlierS = before.UtcS(boot, timeUs: 0);
        double? nowS = now.UtcS(boot, timeUs: 0);
        return earlierS is not null && (nowS is null || Math.Abs(nowS.Value - earlierS.Value) >= LeastOverturnS);
    }

    private bool IsNews(StoredDevice device, Anchor anchor)
    {
        if (_latest is not (long deviceId, Anchor latest) || deviceId != device.Id || latest.Boot != anchor.Boot)
        {
            return true;
        }

        bool isDue = IsBelieved && anchor.TimeUs - latest.TimeUs >= BootClock.AnchorGapUs;
        return isDue || !TimeLine.Agree(latest, anchor);
    }

    private void Report(StoredDevice device, Anchor anchor, bool isDated)
    {
        const string Remedy =
            "Check its date and time, and sync again. If it is right, run 'radialis sync --trust-clock'.";
        if (!RecordOf(anchor).IsPlausible())
        {
            warn(
                "This computer's clock is set before 2020 or after 2099, so it dates nothing. Set it, and sync again."
            );
        }
        else if (!isDated)
        {
            warn(
                $"By this computer's clock, {device.Name} started before its earlier beats ended, which cannot be. "
                    + $"The beats since then are stored, but have no date yet. {Remedy}"
            );
        }
        else if (!IsBelieved)
        {
            warn(
                $"This computer's clock is {Duration(Error)} {(Error > TimeSpan.Zero ? "ahead of" : "behind")} "
                    + $"the time that earlier syncs gave {device.Name}. It is outvoted, so the beats keep their times. "
                    + Remedy
            );
        }
    }
}
