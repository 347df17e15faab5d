using Radialis.Device.Link;
using Radialis.Device.Storage;
using Radialis.Drivers;
using Radialis.Protocol;

namespace Radialis.Device;

/// <summary>The firmware. Whoever owns the board calls <see cref="RunPass"/> and sleeps for as long as it says.</summary>
internal sealed class DeviceLoop
{
    // The shortest sleep the RTOS has.
    private const int BusySleepMs = 10;

    private const int DozeMs = 1000;

    // A processor too slow for all the sensing must still write its log.
    private const int LongestUnkeptUs = 500_000;
    private const int DrainSlackUs = 35_000;
    private const int LongestJobUs = 100_000;
    private const int ChoreGapUs = 190_000;
    private const int DayS = 86_400;

    private readonly IBoard _board;
    private readonly Recorder _recorder;
    private readonly HealthMonitor _monitor;
    private readonly CommandHandler _commands;
    private readonly LinkServer _link;
    private readonly Announcer _announcer;
    private bool _hasRestored;
    private long _keptUs;
    private long _choresDueUs;

    // The longest that a job other than a drain has lately taken.
    private int _jobUs;

    public DeviceLoop(IBoard board, int flashSectors = W25Q128.Sectors)
    {
        _board = board;
        Store = new FlashStore(board.FlashBus, flashSectors);
        _recorder = new Recorder(board, Store);
        Sensing = new Sensing(board, Store.Settings, _recorder);
        _monitor = new HealthMonitor(board, Store, Sensing, _recorder);
        _commands = new CommandHandler(board, Store, _recorder, Sensing, _monitor);
        _link = new LinkServer(board.Radio, _commands);
        _announcer = new Announcer(board, Store);

        // Used only if the flash holds no identity yet.
        byte[] random = new byte[10];
        board.FillRandom(random);
        Store.Settings.Invent(random);

        _recorder.OnEvent(EventCode.Boot, (int)board.BootReason, board.NowUs());
        ClockRecord clock = new() { TimeUs = board.NowUs(), UtcMs = board.UtcMs, Remembered = true };
        if (clock.IsPlausible())
        {
            _recorder.OnClock(clock);
        }
    }

    public readonly FlashStore Store;
    public readonly Sensing Sensing;

    /// <summary>
    /// Does the one most pressing job. Draining the ECG comes before all others, so the longest that it ever waits is for
    /// one of them, and not for all in a row.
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

        // On a slow processor, a job begun late in the wait for the next drain would make that drain too late.
        bool overdue = startUs - _keptUs > LongestUnkeptUs;
        bool draining = !overdue && startUs + (_jobUs > DrainSlackUs ? _jobUs - DrainSlackUs : 0) >= sensing.FrontEndDueUs;
        bool keeping = overdue || (!draining && startUs < sensing.WristDueUs);
        bool busy = false;
        if (draining)
        {
            sensing.PollFrontEnd(startUs);
        }
        else if (keeping)
        {
            busy = KeepHouse(startUs);
        }
        else
        {
            sensing.PollWrist(startUs);
        }

        // Passes are cut to a minute, so 16 times one fits.
        long endUs = _board.NowUs();
        int passUs = endUs - startUs < 60_000_000 ? (int)(endUs - startUs) : 60_000_000;
        _jobUs = draining ? _jobUs - (_jobUs >> 7) : passUs > _jobUs && passUs < LongestJobUs ? passUs : _jobUs;
        _monitor.OnPass(passUs);
        int sleepMs = keeping ? (int)(sensing.FrontEndDueUs - endUs + 999) / 1000 : 0;
        return sleepMs <= 0 ? 0 : busy ? BusySleepMs : sleepMs;
    }

    /// <summary>The part of a pass that answers the bridge.</summary>
    /// <returns>Whether there is more to do soon.</returns>
    public bool Serve() => _link.Serve();

    /// <returns>Whether the bridge has more to be done soon.</returns>
    private bool KeepHouse(long nowUs)
    {
        _keptUs = nowUs;
        if (nowUs >= _choresDueUs)
        {
            DoChores(nowUs);
        }

        Store.Finish(nowUs);
        if (!_hasRestored && Store.Health == SensorHealth.Running)
        {
            RestoreCalibration();
        }

        bool busy = _link.Serve();
        Store.Start(nowUs);
        return busy;
    }

    private void DoChores(long nowUs)
    {
        _choresDueUs = nowUs + ChoreGapUs;
        if (_board.TakeButtonPress())
        {
            _recorder.OnEvent(EventCode.Mark, 0, nowUs);
        }

        _monitor.Update(nowUs);
        _announcer.Update(nowUs);
        _commands.StoreAcknowledgement(nowUs);
        Sensing.RestIfDue(nowUs, _link.Connected);
    }

    /// <summary>Saves what is unsaved, and then dozes a second at a time. The button ends the rest.</summary>
    private int Rest(long nowUs)
    {
        _monitor.Darken();
        Store.Finish(nowUs);
        Store.Start(nowUs);
        if (nowUs >= Sensing.RestUntilUs || _board.TakeButtonPress() || _board.Radio.PacketBytes() != 0)
        {
            Sensing.Wake(nowUs);
        }
        else if (!Store.Ready || (Store.IsIdle() && Store.Log.Unsaved == 0))
        {
            _board.Doze(DozeMs);
        }

        return BusySleepMs;
    }

    /// <summary>
    /// The stored calibration's time belongs to an earlier boot. In this one it applies from the start.
    /// The time between is unknown, so it counts as a day older until a bridge renews it.
    /// </summary>
    private void RestoreCalibration()
    {
        _hasRestored = true;
        byte[] record = Store.Settings.Calibration;
        CalibrationRecord restored = _commands.Calibration;
        if (restored.TryRead(record, 0))
        {
            restored.TimeUs = 0;
            restored.AgeS += restored.AgeS < int.MaxValue - DayS ? DayS : 0;
            _recorder.Append(record, restored.Write(record, 0));
            Sensing.Pipeline.Pressure.Calibrate(record, 0);
        }
    }
}
