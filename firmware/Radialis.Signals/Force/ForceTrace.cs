namespace Radialis.Signals;

/// <summary>The force pulse at 100 Hz, smoothed by (1 2 1) and turned over, so that it falls as the pulse rises, as light does.</summary>
internal sealed class ForceTrace : Trace
{
    private int _last;
    private int _lastPair;

    public ForceTrace(int range, int stillCounts)
        : base(-range, range, stillCounts, 1, 256)
    {
    }

    public override int Append(int[] samples, int index, int count, int untilLength)
    {
        int[] values = Values;
        int high = High;
        int last = _last;
        int lastPair = _lastPair;
        int start = index;
        int end = FixedMath.Min(count, index + untilLength - Length);
        for (int at = Length & Mask; index < end; index++)
        {
            int sample = samples[index];
            if (sample > high || -sample > high)
            {
                break;
            }

            int pair = last + sample;
            values[at++] = (pair + lastPair) * (-Gain / 4);
            lastPair = pair;
            last = sample;
        }

        Length += index - start;
        _last = last;
        _lastPair = lastPair;
        return index;
    }

    protected override int Steady(int sample) => -Gain * sample;

    protected override void RestartFilter(int sample)
    {
        _last = sample;
        _lastPair = 2 * sample;
    }
}
