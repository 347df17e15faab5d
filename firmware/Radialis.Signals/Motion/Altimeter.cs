namespace Radialis.Signals;

/// <summary>
/// The wrist's altitude over the last two seconds, from any zero. Only a change across a few seconds means anything.
/// </summary>
internal sealed class Altimeter
{
    /// <summary>In place of a pressure that is stale or unsteady.</summary>
    public const int Unknown = 0;

    private const int Blocks = 5;

    // The middle three of five blocks lie closer than this, unless a lift or stairs are at work.
    // A spike moves only the outer two.
    private const int SteadyCm = 30;
    private const int StaleUs = 1_200_000;

    private readonly RunningMedian _pressureQ5 = new(Blocks);
    private long _newestUs = -StaleUs;
    private int _steadyQ5;

    /// <summary>Takes the mean of a block of about 0.4 s, and the time of its end.</summary>
    public void Add(int pressureQ5, long timeUs)
    {
        if (timeUs - _newestUs > StaleUs)
        {
            _pressureQ5.Clear();
        }

        _newestUs = timeUs;
        _pressureQ5.Add(pressureQ5);
        if (_pressureQ5.Count < Blocks)
        {
            _steadyQ5 = Unknown;
            return;
        }

        int spreadCm = RiseCm(_pressureQ5.Ranked(Blocks - 2), _pressureQ5.Ranked(1));
        _steadyQ5 = spreadCm < SteadyCm ? _pressureQ5.Median : Unknown;
    }

    public bool IsRunning(long nowUs) => nowUs - _newestUs < StaleUs;

    /// <returns>The pressure in 1/32 Pa, or <see cref="Unknown"/> unless it is fresh and steady.</returns>
    public int SteadyQ5(long nowUs) => nowUs - _newestUs < StaleUs ? _steadyQ5 : Unknown;

    /// <summary>At room temperature, pressure falls by an 860,000th of itself for each cm.</summary>
    public static int RiseCm(int fromQ5, int toQ5) => (int)(860_000L * (fromQ5 - toQ5) / (fromQ5 + 1));
}
