using Radialis.Device.Storage;
using Radialis.Drivers;
using Radialis.Signals;

namespace Radialis.Device;

/// <summary>
/// Slows the guessing of the passkey. An attempt counts when it starts, so walking away from it gains nothing,
/// and the count is stored, so neither does a restart. The radio's thread calls this.
/// </summary>
internal sealed class PairingGuard
{
    private const int FreeGuesses = 3;
    private const int FirstWaitSeconds = 30;
    private const int MostDoublings = 7;

    // The count is stored in a byte.
    private const int MostGuesses = 255;

    private readonly Settings _settings;
    private readonly IClock _clock;
    private long _lastGuessUs;

    public PairingGuard(Settings settings, IClock clock)
    {
        _settings = settings;
        _clock = clock;
    }

    /// <summary>Counts the attempts refused or begun, so the loop can show the passkey when someone wants it.</summary>
    public int Requests;

    /// <summary>Seconds until the next attempt is allowed: 30 after the third, doubling to about an hour.</summary>
    public int WaitSeconds()
    {
        int doublings = _settings.Guesses - FreeGuesses;
        int waitS = 0;
        if (doublings >= 0)
        {
            waitS = FirstWaitSeconds << FixedMath.Min(doublings, MostDoublings);
        }

        long leftS = waitS - (_clock.NowUs() - _lastGuessUs) / 1_000_000;
        return leftS > 0 ? (int)leftS : 0;
    }

    /// <returns>False when this attempt must be refused.</returns>
    public bool TryBegin(out int passkey)
    {
        Requests++;
        passkey = 0;
        if (WaitSeconds() > 0)
        {
            return false;
        }

        passkey = _settings.Passkey;
        _lastGuessUs = _clock.NowUs();
        SetGuesses(FixedMath.Min(_settings.Guesses + 1, MostGuesses));
        return true;
    }

    public void OnAuthenticated() => SetGuesses(0);

    private void SetGuesses(int guesses)
    {
        if (guesses != _settings.Guesses)
        {
            _settings.Guesses = guesses;
            _settings.Revision++;
        }
    }
}
