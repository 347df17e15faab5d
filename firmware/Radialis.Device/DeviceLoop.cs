using Radialis.Device.Link;
using Radialis.Device.Storage;
using Radialis.Drivers;
using Radialis.Protocol;

namespace Radialis.Device;

/// <summary>The firmware. Whoever owns the board calls <see cref="RunPass"/> and sleeps for as long as it says.</summary>
internal sealed class DeviceLoop
{
    // Half of what the FIFO holds, which leaves the other half for stalls.
    private const int DrainGapUs = 70_000;

    // The shortest sleep the RTOS has.
    private const int BusySleepMs = 10;

    private const int DayS = 86_400;

    private readonly IBoard _board;
    private readonly Recorder _recorder;
    private readonly HealthMonitor _monitor;
    private readonly CommandHandler _commands;
    private readonly LinkServer _link;
    private readonly Announcer _announcer;
    private readonly CalibrationRecord _restored = new();
    private bool _hasRestored;
    private long _drainDueUs;

    public DeviceLoop(IBoard board, int flashSectors = W25Q128.Sectors)
    {
        _board = board;
        Store = new FlashStore(board.FlashBus, flashSectors);
        _recorder = new Recorder(board, Store);
        FrontEnd = new FrontEnd(board.FrontEndBus, board, _recorder);
        _monitor = new HealthMonitor(board, Store, FrontEnd, _recorder);
        _commands = new CommandHandler(board, Store, _recorder, FrontEnd, _monitor);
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
    public readonly FrontEnd FrontEnd;

    /// <returns>How long to sleep, in ms.</returns>
    public int RunPass()
    {
        long startUs = _board.NowUs();
        if (startUs >= _drainDueUs)
        {
            _drainDueUs = startUs + DrainGapUs;
            Sense(startUs);
        }

        Store.Finish(startUs);
        if (!_hasRestored && Store.Health == SensorHealth.Running)
        {
            RestoreCalibration();
        }

        bool busy = Serve();
        _commands.StoreAcknowledgement(startUs);
        Store.Start(_board.NowUs());

        long endUs = _board.NowUs();
        _monitor.OnPass(endUs - startUs);
        int sleepMs = (int)((_drainDueUs - endUs + 999) / 1000);
        return sleepMs <= 0 ? 0 : busy ? BusySleepMs : sleepMs;
    }

    /// <summary>The part of a pass that answers the bridge.</summary>
    /// <returns>Whether there is more to do soon.</returns>
    public bool Serve() => _link.Serve();

    private void Sense(long nowUs)
    {
        FrontEnd.Poll(nowUs);
        _commands.Waves.Offer(FrontEnd, nowUs);
        if (_board.TakeButtonPress())
        {
            _recorder.OnEvent(EventCode.Mark, 0, nowUs);
        }

        _monitor.Update(nowUs);
        _announcer.Update(nowUs);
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
            FrontEnd.Pipeline.Pressure.Calibrate(record, 0);
        }
    }
}
