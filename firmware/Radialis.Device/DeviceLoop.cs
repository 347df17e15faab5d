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
    private const int DayS = 86_400;

    private readonly IBoard _board;
    private readonly Recorder _recorder;
    private readonly HealthMonitor _monitor;
    private readonly CommandHandler _commands;
    private readonly LinkServer _link;
    private readonly Announcer _announcer;
    private readonly CalibrationRecord _restored = new();
    private bool _hasRestored;
    private long _keptUs;
    private bool _overdue;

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

        bool more = true;
        bool busy = false;
        if (!_overdue && startUs >= sensing.FrontEndDueUs)
        {
            sensing.PollFrontEnd(startUs);
        }
        else if (_overdue || !sensing.TryPollWrist(startUs))
        {
            more = false;
            busy = KeepHouse(startUs);
        }

        long endUs = _board.NowUs();
        _overdue = endUs - _keptUs > LongestUnkeptUs;
        _monitor.OnPass(endUs - startUs);
        int sleepMs = more ? 0 : (int)((sensing.FrontEndDueUs - endUs + 999) / 1000);
        return sleepMs <= 0 ? 0 : busy ? BusySleepMs : sleepMs;
    }

    /// <summary>The part of a pass that answers the bridge.</summary>
    /// <returns>Whether there is more to do soon.</returns>
    public bool Serve() => _link.Serve();

    /// <returns>Whether the bridge has more to be done soon.</returns>
    private bool KeepHouse(long nowUs)
    {
        _keptUs = nowUs;
        if (_board.TakeButtonPress())
        {
            _recorder.OnEvent(EventCode.Mark, 0, nowUs);
        }

        _monitor.Update(nowUs);
        _announcer.Update(nowUs);
        Store.Finish(nowUs);
        if (!_hasRestored && Store.Health == SensorHealth.Running)
        {
            RestoreCalibration();
        }

        bool busy = Serve();
        _commands.StoreAcknowledgement(nowUs);
        Store.Start(_board.NowUs());
        Sensing.RestIfDue(nowUs, _link.Connected);
        return busy;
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
        if (_restored.TryRead(record, 0))
        {
            _restored.TimeUs = 0;
            _restored.AgeS += _restored.AgeS < int.MaxValue - DayS ? DayS : 0;
            _recorder.Append(record, _restored.Write(record, 0));
            Sensing.Pipeline.Pressure.Calibrate(record, 0);
        }
    }
}
