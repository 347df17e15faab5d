using Radialis.Signals;

namespace Radialis.Tests.Signals.Plain;

/// <summary>How <see cref="Tonometer"/> cleans the force of a still arm, one step at a time.</summary>
internal sealed class PlainTonometer
{
    private const int SettledSamples = 200;

    private int _samples;
    private long _lengthQ2;
    private int _levelQ10;
    private int _trendQ18;
    private int _lastValue;

    public PlainTonometer(Axes first)
    {
        long quarterSquares = (first.X * first.X / 4) + (first.Y * first.Y / 4) + (first.Z * first.Z / 4);
        _lengthQ2 = (8 * (int)Math.Sqrt(quarterSquares)) + 1;
        _levelQ10 = (int)_lengthQ2 * 256;
    }

    /// <returns>The ticks that a block of samples adds to the trace.</returns>
    public List<int> Clean(Axes[] block)
    {
        _samples += block.Length;
        List<int> lengthsQ2 = Lengths(block);
        List<int> pulseQ2 = RemoveLevel(lengthsQ2);
        return DoubleRate(pulseQ2.Select(valueQ2 => -Trace.Gain * valueQ2));
    }

    /// <summary>Each is one of Newton's steps from the last.</summary>
    private List<int> Lengths(Axes[] block)
    {
        var lengthsQ2 = new List<int>();
        foreach (Axes sample in block)
        {
            long squareQ4 = 16 * (sample.SquaredLength() + 1);
            _lengthQ2 = (_lengthQ2 + (squareQ4 / _lengthQ2)) / 2;
            lengthsQ2.Add((int)_lengthQ2);
        }

        return lengthsQ2;
    }

    /// <summary>The level is a running mean, and its trend is learned and applied once a block.</summary>
    private List<int> RemoveLevel(List<int> lengthsQ2)
    {
        int memorySamples = Math.Clamp(_samples, 16, 128);
        int levelBeforeQ10 = _levelQ10;
        var pulseQ2 = new List<int>();
        foreach (int lengthQ2 in lengthsQ2)
        {
            int aboveLevelQ10 = (256 * lengthQ2) - _levelQ10;
            _levelQ10 += aboveLevelQ10 / memorySamples;
            pulseQ2.Add(aboveLevelQ10 >> 8);
        }

        if (_samples >= SettledSamples)
        {
            _trendQ18 += (_levelQ10 - levelBeforeQ10) >> 1;
            _levelQ10 += ((_trendQ18 >> 4) * lengthsQ2.Count) >> 4;
        }

        return pulseQ2;
    }

    private List<int> DoubleRate(IEnumerable<int> values)
    {
        var ticks = new List<int>();
        foreach (int value in values)
        {
            ticks.Add((_lastValue + value) / 2);
            ticks.Add(value);
            _lastValue = value;
        }

        return ticks;
    }
}
