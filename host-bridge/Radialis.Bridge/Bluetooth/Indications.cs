using System.Collections.Concurrent;

namespace Radialis.Bridge.Bluetooth;

/// <summary>Values that a device sends in one burst, with nothing to mark the last.</summary>
internal sealed class Indications
{
    private const int FirstWaitSeconds = 15;
    private const int QuietSeconds = 2;
    private const int LongestSeconds = 90;

    private readonly ConcurrentQueue<byte[]> _values = new();

    private int LongestSilenceSeconds => _values.IsEmpty ? FirstWaitSeconds : QuietSeconds;

    public void Add(byte[] value) => _values.Enqueue(value);

    public async Task<IReadOnlyList<byte[]>> UntilQuietAsync(CancellationToken cancel)
    {
        int silentSeconds = 0;
        for (int second = 0; second < LongestSeconds && silentSeconds < LongestSilenceSeconds; second++)
        {
            int countBefore = _values.Count;
            await Task.Delay(TimeSpan.FromSeconds(1), cancel);
            silentSeconds = _values.Count > countBefore ? 0 : silentSeconds + 1;
        }

        return [.. _values];
    }
}
