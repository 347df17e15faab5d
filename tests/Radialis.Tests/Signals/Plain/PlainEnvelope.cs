namespace Radialis.Tests.Signals.Plain;

internal readonly record struct EnvelopePeak(int Tick, int Height);

/// <summary>What the detectors' Search loops compute: first a whole envelope, and then its peaks and floors.</summary>
internal sealed class PlainEnvelope
{
    private static readonly int[] CurveTaps = [-1, 0, 2, 0, -1];

    private readonly int[] _ticks;
    private readonly Dictionary<int, int> _envelope;
    private readonly int _stepTicks;
    private readonly int _holdTicks;

    /// <param name="ticks">Those that have a value, evenly spaced.</param>
    /// <param name="valueAt">The envelope.</param>
    /// <param name="holdTicks">How long a peak must stand.</param>
    private PlainEnvelope(IEnumerable<int> ticks, Func<int, int> valueAt, int holdTicks)
    {
        _ticks = [.. ticks];
        _envelope = _ticks.ToDictionary(tick => tick, valueAt);
        _stepTicks = _ticks[1] - _ticks[0];
        _holdTicks = holdTicks;
    }

    /// <summary>The size of a second difference, summed over eight ticks.</summary>
    public static PlainEnvelope OfEcg(int[] signal, int startTick)
    {
        int CurveAt(int tick) => tick < startTick ? 0 : Math.Abs(Convolve(CurveTaps, signal, tick));

        return new(
            Enumerable.Range(startTick, signal.Length - startTick),
            valueAt: tick => Enumerable.Range(tick - 7, 8).Sum(CurveAt),
            holdTicks: 12
        );
    }

    /// <summary>At the odd ticks, how far a pulse rose, and up to half of how far it fell before that.</summary>
    public static PlainEnvelope OfPulse(int[] signal, int startTick, int leniencyQ4)
    {
        // The signal falls as the pulse rises.
        int Rise(int tick) => signal[tick - 8] - signal[tick];
        int FallBefore(int tick) => Math.Max(signal[tick - 8] - signal[tick - 14], 0);

        return new(
            Enumerable.Range(startTick, signal.Length - startTick).Where(int.IsOddInteger),
            valueAt: tick => Rise(tick) + (FallBefore(tick) * leniencyQ4 / 32),
            holdTicks: 14
        );
    }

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

    private bool IsRising(int tick) => _envelope[tick] > _envelope.GetValueOrDefault(tick - _stepTicks);
}
