using Radialis.Drivers;
using Radialis.Protocol;

namespace Radialis.Device.Storage;

/// <summary>
/// Shares the flash chip between the settings and the log, one operation at a time, and never waits for it.
/// </summary>
internal sealed class FlashStore
{
    public const int SettingsSectors = 8;
    public const int JournalSectors = 128;

    // Boots are numbered from 1 to this, and round again.
    private const int HighestBoot = 0xFFFF;

    private const int BusyLimitUs = 2_000_000;
    private const int RetryUs = 1_000_000;
    private const int RefusedRetryUs = 600_000_000;

    // More than a sector's worth, so one dead sector is stepped over.
    private const int MostFailuresInARow = W25Q128.PagesPerSector + 8;

    private readonly W25Q128 _flash;
    private readonly PageRing _settingsRing;
    private readonly PageRing _journal;
    private readonly PageRing _main;
    private readonly byte[] _page = new byte[W25Q128.PageBytes];
    private PageRing? _writing;
    private PageRing? _erasing;
    private int _writingRevision;
    private int _failuresInARow;
    private bool _hasBootNumber;
    private bool _mayErase;

    // While mounted, when the chip has been busy for too long. Otherwise when to try mounting it.
    private long _dueUs;

    /// <param name="bus">The flash chip.</param>
    /// <param name="sectors">
    /// How much of it to use. It is part of the stored format, so only tests use less than all.
    /// </param>
    public FlashStore(ISpiBus bus, int sectors)
    {
        _flash = new W25Q128(bus);
        _settingsRing = new PageRing(_flash, 0, SettingsSectors);
        _journal = new PageRing(_flash, SettingsSectors, JournalSectors);
        _main = new PageRing(_flash, SettingsSectors + JournalSectors, sectors - SettingsSectors - JournalSectors);
        Log = new RecordLog(_main, _journal);
    }

    public readonly Settings Settings = new();
    public readonly RecordLog Log;

    public SensorHealth Health;
    public int FailedWrites;

    /// <summary>Whether the device's identity and this boot's number are safe in flash.</summary>
    public bool Ready;

    public int LogPages() => _main.Length - 2 * W25Q128.PagesPerSector;

    /// <summary>Whether the log can be read now.</summary>
    public bool IsIdle() => Ready && _writing == null && _erasing == null;

    /// <summary>Whether the chip is still there, as opposed to its data being gone.</summary>
    public bool Answers() => _flash.Identify() == SensorHealth.Running;

    /// <summary>Completes the operation under way if the chip has finished it, or tries to mount the chip.</summary>
    public void Finish(long nowUs)
    {
        if (Health != SensorHealth.Running)
        {
            if (nowUs >= _dueUs)
            {
                Mount(nowUs);
            }

            return;
        }

        if (_writing == null && _erasing == null)
        {
            return;
        }

        if (_flash.IsBusy())
        {
            if (nowUs > _dueUs)
            {
                Unmount(SensorHealth.NoAnswer, nowUs + RetryUs);
            }
        }
        else if (_writing != null)
        {
            Verify(_writing, nowUs);
        }
        else
        {
            FinishErase();
        }
    }

    /// <summary>
    /// Starts the most pressing operation, if the chip is free. Settings go first: records rely on the boot number.
    /// </summary>
    public void Start(long nowUs)
    {
        if (Health != SensorHealth.Running || _writing != null || _erasing != null)
        {
            return;
        }

        _dueUs = nowUs + BusyLimitUs;
        if (Settings.StoredRevision != Settings.Revision && _settingsRing.CanWrite())
        {
            Settings.Pack(_page);
            _writingRevision = Settings.Revision;
            _settingsRing.StartWrite(_page, PageRing.PayloadEnd);
            _writing = _settingsRing;
        }
        else if (Ready)
        {
            _writing = Log.StartWrite(Settings.Boot, nowUs);
        }

        if (_writing != null)
        {
            // Only a write uses erased pages up.
            _mayErase = true;
        }
        else if (_mayErase)
        {
            _erasing = RingToErase();
            _erasing?.StartErase();
            _mayErase = _erasing != null;
        }
    }

    private PageRing? RingToErase()
    {
        if (_settingsRing.WantsErase())
        {
            return _settingsRing;
        }

        if (_main.WantsErase())
        {
            return _main;
        }

        return _journal.WantsErase() ? _journal : null;
    }

    private void FinishErase()
    {
        if (_erasing == _main)
        {
            Log.FindOldest();
        }

        _erasing = null;
    }

    private void Mount(long nowUs)
    {
        _dueUs = nowUs + RetryUs;
        Health = _flash.Identify();
        if (Health != SensorHealth.Running)
        {
            return;
        }

        // After a fault in this boot, the settings in RAM are the newer ones.
        if (_settingsRing.Mount(_page) && !_hasBootNumber)
        {
            Settings.Unpack(_page);
        }

        int lastLoggedBoot = Log.Mount(Settings.AcknowledgedSeq);

        // A chip that dropped out meanwhile would have looked empty.
        if (!Answers())
        {
            Unmount(SensorHealth.NoAnswer, nowUs + RetryUs);
            return;
        }

        if (!_hasBootNumber)
        {
            int lastBoot = Settings.Boot == 0 ? lastLoggedBoot : Settings.Boot;
            Settings.Boot = lastBoot % HighestBoot + 1;
            _hasBootNumber = true;
        }

        Settings.Revision++;
        _mayErase = true;
    }

    private void Verify(PageRing ring, long nowUs)
    {
        _writing = null;
        if (ring.WasWritten())
        {
            _failuresInARow = 0;
            if (ring == _settingsRing)
            {
                Settings.StoredRevision = _writingRevision;
                Ready = true;
            }
            else
            {
                Log.OnWritten(ring, nowUs);
            }

            return;
        }

        // What was being written is still due, and goes to the next page.
        FailedWrites++;
        _failuresInARow++;
        if (!Answers())
        {
            Unmount(SensorHealth.NoAnswer, nowUs + RetryUs);
        }
        else if (_failuresInARow >= MostFailuresInARow)
        {
            Unmount(SensorHealth.SetupRefused, nowUs + RefusedRetryUs);
        }
    }

    private void Unmount(SensorHealth health, long retryAtUs)
    {
        Health = health;
        Ready = false;
        _writing = null;
        _erasing = null;
        _failuresInARow = 0;
        _dueUs = retryAtUs;
        Log.Unmount();
    }
}
