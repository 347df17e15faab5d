namespace Radialis.Signals;

/// <summary>
/// A signal at 200 Hz, cleared of mains hum and halved to 100 Hz.
/// The filter is (1 1 1 1) convolved with (8 5 8), with zeros at 50, 60 and 100 Hz. It is symmetric and never rounds,
/// so it delays every shape alike and a negated input gives an exactly negated output.
/// </summary>
internal sealed class HumFreeTrace : Trace
{
    private bool _holding;
    private int _held;
    private int _nearSum;
    private int _farSum;

    public HumFreeTrace(int low, int high, int stillCounts)
        : base(low, high, stillCounts, 2, 384)
    {
    }

    public override int Append(int[] samples, int index, int count, int untilLength)
    {
        int[] values = Values;
        int low = Low;
        int high = High;
        int nearSum = _nearSum;
        int farSum = _farSum;

        // The first of a pair may have come with the last block, and the second may be in the next.
        int first = _holding ? _held : samples[index];
        int second = _holding ? index : index + 1;
        int start = Length & Mask;
        int at = start;
        int end = start + untilLength - Length;
        bool holding = false;
        while (first >= low && first <= high)
        {
            int sample = second < count ? samples[second] : int.MinValue;
            if (sample < low || sample > high)
            {
                holding = true;
                break;
            }

            values[at++] = nearSum + 13 * first + 8 * sample;
            nearSum = farSum + 21 * (first + sample);
            farSum = 8 * first + 13 * sample;
            second += 2;
            if (at == end || second > count)
            {
                break;
            }

            first = samples[second - 1];
        }

        Length += at - start;
        _holding = holding;
        _held = first;
        _nearSum = nearSum;
        _farSum = farSum;
        return holding ? second : second - 1;
    }

    protected override int Steady(int sample) => Gain * sample;

    protected override void RestartFilter(int sample)
    {
        _holding = false;
        _farSum = 21 * sample;
        _nearSum = 63 * sample;
    }
}
