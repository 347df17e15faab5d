using Radialis.Core;

namespace Radialis.Bridge.Link;

/// <summary>Runs a job over a link, connecting again after a growing pause whenever the link is lost.</summary>
internal sealed class Reconnector(Func<ITransport> connect, TimeProvider time, CancellationToken cancel)
{
    private const int MostFruitlessTries = 4;

    // Far past the longest pause, and far short of an overflow.
    private const int MostDoublings = 16;

    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(30);

    /// <summary>Never gives up, even on a device that has not yet been reached.</summary>
    public bool Forever { get; init; }

    /// <summary>Told of each loss, and how long the pause will be.</summary>
    public Action<LinkLostException, TimeSpan>? OnLost { get; init; }

    /// <summary>How to pause, for callers whose time is not the system's.</summary>
    public Action<TimeSpan>? Pause { get; init; }

    /// <param name="job">Must be safe to repeat.</param>
    /// <param name="progress">A number that rises whenever the job gets somewhere.</param>
    public void Run(Action<DeviceClient> job, Func<long> progress)
    {
        bool wasReached = false;
        for (int fruitlessTries = 0; ; fruitlessTries++)
        {
            long progressBefore = progress();
            bool MadeProgress() => progress() > progressBefore;
            bool IsWorthRetrying() => wasReached && (MadeProgress() || fruitlessTries < MostFruitlessTries);

            try
            {
                using ITransport link = connect();
                wasReached = true;
                job(new DeviceClient(link, time, cancel));
                return;
            }
            catch (LinkLostException lost) when (Forever || IsWorthRetrying())
            {
                fruitlessTries = MadeProgress() ? 0 : Math.Min(fruitlessTries, MostDoublings);
                PauseAfter(lost, doublings: fruitlessTries);
            }
        }
    }

    private void PauseAfter(LinkLostException lost, int doublings)
    {
        var pause = TimeSpan.FromTicks(Math.Min(FirstPause.Ticks << doublings, LongestPause.Ticks));
        OnLost?.Invoke(lost, pause);
        if (Pause is null)
        {
            cancel.WaitHandle.WaitOne(pause);
        }
        else
        {
            Pause(pause);
        }

        cancel.ThrowIfCancellationRequested();
    }
}
