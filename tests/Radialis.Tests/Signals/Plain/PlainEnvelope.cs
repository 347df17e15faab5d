namespace Radialis.Tests.Signals.Plain;

internal readonly record struct EnvelopePeak(int Tick, int Height);

/// <summary>What the detectors' Search loops compute: first a whole envelope, and then its peaks and floors.</summary>
internal sealed class PlainEnvelope
{
    private const int WindowTicks = 10;
    private static readonly int[] CurveTaps = [-1, 0, 0, 2, 0, 0, -1];
    private static readonly int[] RiseTaps = [-1, 0, 1];

    private readonly int[] _ticks;
    private readonly int[] _envelope;
    private readonly int _holdTicks;

    /// <param name="ticks">Those that have a term.</param>
    /// <param name="termAt">The envelope is the sum of the terms in a window.</param>
    /// <param name="holdTicks">How long a peak must stand.</param>
    private PlainEnvelope(IEnumerable<int> ticks, Func<int, int> termAt, int holdTicks)
    {
        _ticks = [.. ticks];
        _holdTicks = holdTicks;
        _envelope = new int[_ticks[^1] + WindowTicks];
        foreach (int tick in _ticks)
        {
            for (int later = tick; later < tick + WindowTicks; later++)
            {
                _envelope[later] += termAt(tick);
            }
        }
    }

    /// <summary>The summed size of a second difference.</summary>
    public static PlainEnvelope OfEcg(int[] signal, int startTick) =>
        new(
            Enumerable.Range(startTick, signal.Length - startTick),
            termAt: tick => Math.Abs(Convolve(CurveTaps, signal, tick)),
            holdTicks: 16
        );

    /// <summary>The slope sum of a signal that falls as the pulse rises, at the odd ticks.</summary>
    public static PlainEnvelope OfPulse(int[] signal, int startTick) =>
        new(
            Enumerable.Range(startTick, signal.Length - startTick).Where(int.IsOddInteger),
            termAt: tick => Math.Max(Convolve(RiseTaps, signal, tick), 0),
            holdTicks: 12
        );

    /// <summary>The highest that the envelope rose to since the last peak, once that has stood long enough.</summary>
    public List<EnvelopePeak> Peaks()
    {
        var peaks = new List<EnvelopePeak>();
        EnvelopePeak? pending = null;
        foreach (int tick in _ticks)
        {
            if (IsRising(tick) && _envelope[tick] > (pending?.Height ?? 0))
            {
                pending = new EnvelopePeak(tick, _envelope[tick]);
            }

            if (pending?.Tick == tick - _holdTicks)
            {
                peaks.Add(pending.Value);
                pending = null;
            }
        }

        return peaks;
    }

    /// <summary>The envelope's lowest value while not rising, or <see cref="int.MaxValue"/>.</summary>
    public int Floor(int firstTick, int endTick) =>
        _ticks
            .Where(tick => tick >= firstTick && tick < endTick && !IsRising(tick))
            .Select(tick => _envelope[tick])
            .DefaultIfEmpty(int.MaxValue)
            .Min();

    private static int Convolve(int[] taps, int[] signal, int tick) =>
        taps.Select((tap, age) => tap * signal[tick - age]).Sum();

    private bool IsRising(int tick) => _envelope[tick] > _envelope[tick - 1];
}
