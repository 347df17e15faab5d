using Radialis.Device.Storage;

namespace Radialis.Device;

/// <summary>
/// Starts the radio under the device's name, and shows name and passkey to whoever holds the USB cable.
/// </summary>
internal sealed class Announcer
{
    // With a dead flash chip the radio starts anyway, so that a builder can ask what is wrong.
    private const int LongestWaitUs = 3_000_000;

    // A serial terminal is opened after the board has started, so the line is repeated for a while.
    private const int RepeatGapUs = 5_000_000;
    private const int RepeatUntilUs = 120_000_000;

    private readonly IBoard _board;
    private readonly FlashStore _store;
    private readonly PairingGuard _guard;
    private string? _line;
    private int _linePasskey;
    private int _seenRequests;
    private long _dueUs;

    public Announcer(IBoard board, FlashStore store)
    {
        _board = board;
        _store = store;
        _guard = new PairingGuard(store.Settings, board);
    }

    public void Update(long nowUs)
    {
        if (_linePasskey != _store.Settings.Passkey && (_store.Ready || nowUs >= LongestWaitUs))
        {
            Introduce();
        }

        bool repeatIsDue = nowUs >= _dueUs && nowUs < RepeatUntilUs;
        bool someoneIsPairing = _seenRequests != _guard.Requests;
        if (_line != null && (repeatIsDue || someoneIsPairing))
        {
            _seenRequests = _guard.Requests;
            _dueUs = nowUs + RepeatGapUs;
            _board.Print(_line);
        }
    }

    /// <summary>Runs once, or twice if the flash chip turns up late. It allocates.</summary>
    private void Introduce()
    {
        Settings settings = _store.Settings;
        string name = "Radialis-" + ((int)(settings.Id >> 32)).ToString("X4");
        if (_line == null)
        {
            _board.Radio.Start(name, _guard);
        }

        _linePasskey = settings.Passkey;
        _line = name + " passkey " + settings.Passkey.ToString("D6");
    }
}
