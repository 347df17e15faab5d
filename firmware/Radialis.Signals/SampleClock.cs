namespace Radialis.Signals;

/// <summary>
/// Maps a chip's sample numbers to the processor's time. The chip's oscillator may be 2 % off, so its true period is
/// fitted by least squares to the moments its FIFO was looked at, forgetting over about 256 looks.
/// Once it has settled, every third look is enough.
/// </summary>
internal sealed class SampleClock
{
    private const int MemoryShift = 8;

    // After this many looks the fit is good enough to judge a look by.
    private const int SettledLooks = 16;

    // After this many, only one look in three is used.
    private const int SparingLooks = 128;
    private const int LooksPerUse = 3;

    private readonly int _nominalUs;
    private int _looks;
    private int _looksSinceUse;

    // The fit is of the time left over after nominal periods. In 49 days, sample numbers stay under 2^32
    // and that time under 2^41 µs, so both fit in Q16.
    private long _meanSampleQ16;
    private long _meanExtraUsQ16;

    // Sums of products of Q4 deviations.
    // 256 looks span under 2^14 samples and 2^26 µs of extra time, so these stay under 2^55.
    private long _sampleSquares;
    private long _sampleTimesExtra;

    private int _extraPeriodUsQ8;

    public SampleClock(int nominalPeriodUs)
    {
        _nominalUs = nominalPeriodUs;

        // As much as the first few looks: it holds the period near nominal until they can do better.
        _sampleSquares = 1 << 16;
    }

    /// <summary>The true sample period, in 1/256 µs.</summary>
    public int PeriodUsQ8() => (_nominalUs << 8) + _extraPeriodUsQ8;

    /// <summary>Notes that a sample was the newest in the FIFO at a time.</summary>
    public void Observe(long newestSample, long timeUs)
    {
        _looksSinceUse++;
        if (_looks >= SparingLooks && _looksSinceUse < LooksPerUse)
        {
            return;
        }

        _looksSinceUse = 0;

        // On average the newest sample is half a period old.
        long sampleQ16 = newestSample << 16;
        long extraUsQ16 = (timeUs - (_nominalUs >> 1) - newestSample * _nominalUs) << 16;
        if (_looks < 1 << MemoryShift)
        {
            _looks++;
        }

        long sampleStepQ16 = sampleQ16 - _meanSampleQ16;
        _meanSampleQ16 += sampleStepQ16 / _looks;
        _meanExtraUsQ16 += (extraUsQ16 - _meanExtraUsQ16) / _looks;
        if (_looks == 1)
        {
            return;
        }

        // Welford's update: the deviation from the old mean times that from the new.
        long stepQ4 = sampleStepQ16 >> 12;
        long sampleDeviationQ4 = (sampleQ16 - _meanSampleQ16) >> 12;
        long extraDeviationQ4 = (extraUsQ16 - _meanExtraUsQ16) >> 12;
        _sampleSquares += stepQ4 * sampleDeviationQ4 - (_sampleSquares >> MemoryShift);
        _sampleTimesExtra += stepQ4 * extraDeviationQ4 - (_sampleTimesExtra >> MemoryShift);

        // The period is kept within an eighth of nominal.
        long slopeUsQ8 = (_sampleTimesExtra << 8) / _sampleSquares;
        int limitUsQ8 = _nominalUs << 5;
        _extraPeriodUsQ8 = FixedMath.ClampLong(slopeUsQ8, -limitUsQ8, limitUsQ8);
    }

    /// <summary>After a gap the count may be a sample or two off. Keeps the period, and refits the phase.</summary>
    public void ForgetPhase() => _looks = 0;

    /// <summary>False when a look is so far from the fit that samples must have gone missing unnoticed.</summary>
    public bool Agrees(long newestSample, long timeUs)
    {
        long lateUs = timeUs - TimeUs(newestSample << 8);
        return _looks < SettledLooks || (lateUs > -2 * _nominalUs && lateUs < 3 * _nominalUs);
    }

    /// <summary>The time at the nominal rate, plus the fitted line's mean and its drift from there.</summary>
    public long TimeUs(long positionQ8) =>
        (positionQ8 * _nominalUs >> 8)
        + (_meanExtraUsQ16 >> 16)
        + ((positionQ8 - (_meanSampleQ16 >> 8)) * _extraPeriodUsQ8 >> 16);

    /// <summary>For lengths up to half an hour.</summary>
    public int DurationUs(long lengthQ8) => (int)((lengthQ8 * PeriodUsQ8() + (1 << 15)) >> 16);

    /// <summary>The sample that should be the newest at a time.</summary>
    public long NewestSampleAt(long timeUs)
    {
        long meanSample = _meanSampleQ16 >> 16;
        long sinceMeanUs = timeUs - TimeUs(meanSample << 8);
        return meanSample + (sinceMeanUs << 8) / PeriodUsQ8();
    }
}
