using Radialis.Device.Link;
using Radialis.Device.Storage;
using Radialis.Device.Strips;
using Radialis.Drivers;
using Radialis.Protocol;

namespace Radialis.Device;

/// <summary>
/// The firmware. Whoever owns the board calls <see cref="RunPass"/> and sleeps for as long as it says.
/// </summary>
internal sealed class DeviceLoop
{
    // The shortest sleep the RTOS has.
    private const int BusySleepMs = 10;

    private const int DozeMs = 1000;

    // A processor too slow for all the sensing must still write its log.
    private const int LongestHousekeepingGapUs = 500_000;

    // A drain may be this late. A pass longer than any job was a stall, and says nothing of the processor's speed.
    private const int DrainSlackUs = 30_000;
    private const int LongestJobUs = 130_000;

    // A longer pass counts as this long, so that 16 times a pass fits an int.
    private const int LongestCountedPassUs = 60_000_000;
    private const int ChoreGapUs = 190_000;

    private readonly IBoard _board;
    private readonly Recorder _recorder;
    private readonly HealthMonitor _monitor;
    private readonly CalibrationKeeper _calibration;
    private readonly CommandHandler _commands;
    private readonly LinkServer _link;
    private readonly Announcer _announcer;
    private readonly StripRecorder _strips;
    private bool _hasRestored;
    private bool _drainedQuickly;
    private bool _linkWentLast;
    private long _housekeepingUs;
    private long _choresDueUs;

    // Drains come this long before they are due. It is 0 unless the processor is slow.
    private int _drainEarlyUs;

    public DeviceLoop(IBoard board, int flashSectors = W25Q128.Sectors)
    {
        _board = board;
        Store = new FlashStore(board.FlashBus, flashSectors);
        _recorder = new Recorder(board, Store);
        Sensing = new Sensing(board, Store.Settings, _recorder);
        _monitor = new HealthMonitor(board, Store, Sensing, _recorder);
        _calibration = new CalibrationKeeper(Store.Settings, _recorder, Sensing.Pipeline.Pressure);
        _commands = new CommandHandler(board, Store, _recorder, Sensing, _monitor, _calibration);
        _link = new LinkServer(board.Radio, _commands);
        _announcer = new Announcer(board, Store);
        _strips = new StripRecorder(Sensing.FrontEnd, Store, _recorder);

        // Used only if the flash holds no identity yet.
        byte[] random = new byte[Settings.RandomBytes];
        board.FillRandom(random);
        Store.Settings.Invent(random);

        _recorder.OnEvent(EventCode.Boot, (int)board.BootReason, board.NowUs());
        ClockRecord clock = new()
        {
            TimeUs = board.NowUs(),
            UtcMs = board.UtcMs,
            Remembered = true,
        };
        if (clock.IsPlausible())
        {
            _recorder.OnClock(clock);
        }
    }

    public readonly FlashStore Store;
    public readonly Sensing Sensing;

    /// <summary>
    /// Does the most pressing job: draining the ECG, finishing beats, the wrist's chips, or the log and the link.
    /// So the longest that a drain ever waits is for one of the others, and not for all in a row.
    /// </summary>
    /// <returns>How long to sleep, in ms.</returns>
    public int RunPass()
    {
        long startUs = _board.NowUs();
        Sensing sensing = Sensing;
        if (sensing.RestUntilUs != 0)
        {
            return Rest(startUs);
        }

        bool draining = false;
        bool housekeeping = false;
        int earlyUs = _drainedQuickly ? 0 : _drainEarlyUs;
        _drainedQuickly = false;
        if (startUs - _housekeepingUs >= LongestHousekeepingGapUs)
        {
            housekeeping = true;
        }
        else if (startUs + earlyUs >= sensing.FrontEndDueUs)
        {
            draining = true;
            _drainedQuickly = sensing.PollFrontEnd(startUs);

            // With little to do in either, the drain and the housekeeping share a pass.
            housekeeping = _drainedQuickly && startUs < sensing.WristDueUs && _drainEarlyUs == 0 && !_link.IsBusy;
        }
        else if (sensing.Unfinished)
        {
            sensing.Unfinished = false;
            sensing.Pipeline.Finish();
        }
        else if (startUs >= sensing.WristDueUs)
        {
            sensing.PollWrist(startUs, inHalves: _drainEarlyUs != 0);
        }
        else
        {
            housekeeping = true;
        }

        bool linkIsBusy = housekeeping && KeepHouse(startUs);

        long endUs = _board.NowUs();
        int passUs = endUs - startUs < LongestCountedPassUs ? (int)(endUs - startUs) : LongestCountedPassUs;
        _monitor.OnPass(passUs);

        // On a slow processor, a job begun late in the wait would make the next drain too late. So drains come early by
        // as much.
        if (passUs > DrainSlackUs + _drainEarlyUs && passUs < LongestJobUs && !draining && Store.Ready)
        {
            _drainEarlyUs = passUs - DrainSlackUs;
        }

        // Housekeeping is the last of the jobs, so after any other there may be more to do.
        if (!housekeeping || _linkWentLast)
        {
            return 0;
        }

        int untilDrainMs = (int)(sensing.FrontEndDueUs - endUs + 999) / 1000;
        if (untilDrainMs <= 0)
        {
            return 0;
        }

        return linkIsBusy ? BusySleepMs : untilDrainMs;
    }

    /// <summary>The part of a pass that answers the bridge.</summary>
    /// <returns>Whether there is more to do soon.</returns>
    public bool Serve() => _link.Serve();

    /// <returns>Whether there is more to do for the bridge soon.</returns>
    private bool KeepHouse(long nowUs)
    {
        _housekeepingUs = nowUs;
        if (nowUs >= _choresDueUs)
        {
            DoChores(nowUs);
        }

        Store.Finish(nowUs);
        if (!_hasRestored && Store.Health == SensorHealth.Running)
        {
            _hasRestored = true;
            _calibration.Restore(nowUs);
        }

        if (_strips.IsBusy)
        {
            _strips.Continue(nowUs);
        }

        // While the link is busy it takes turns with the flash, since each is a pass's worth of work.
        _linkWentLast = !_linkWentLast && _link.Serve();
        if (!_linkWentLast)
        {
            Store.Start(nowUs);
        }

        return _linkWentLast || _link.IsBusy;
    }

    private void DoChores(long nowUs)
    {
        _choresDueUs = nowUs + ChoreGapUs;

        // It fades by a 512th, rounded up so that it reaches 0.
        _drainEarlyUs -= (_drainEarlyUs + 511) >> 9;
        if (_board.TakeButtonPress())
        {
            _strips.OnPress(nowUs);
        }

        _monitor.Update(nowUs);
        _announcer.Update(nowUs);
        _commands.StoreAcknowledgement(nowUs);
        _calibration.StoreAgeIfDue(nowUs);
        Sensing.RestIfDue(nowUs, isNeeded: _link.Connected || _strips.IsBusy);
    }

    /// <summary>Saves what is unsaved, and then dozes a second at a time. The button ends the rest.</summary>
    private int Rest(long nowUs)
    {
        _monitor.Darken();
        Store.Finish(nowUs);
        Store.Start(nowUs);
        if (_board.TakeButtonPress())
        {
            Sensing.Wake(nowUs);
            _strips.OnPress(nowUs);
        }
        else if (nowUs >= Sensing.RestUntilUs || _board.Radio.PacketBytes() != 0)
        {
            Sensing.Wake(nowUs);
        }
        else if (!Store.Ready || (Store.IsIdle() && Store.Log.Unsaved == 0))
        {
            _board.Doze(DozeMs);
        }

        return BusySleepMs;
    }
}
