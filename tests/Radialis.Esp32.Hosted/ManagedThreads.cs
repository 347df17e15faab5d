using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using Radialis.Simulator;

namespace Radialis.Hosted;

/// <summary>
/// The interpreter's threads in virtual time: one runs at a time, and sleeps end on the RTOS's 10 ms tick.
/// </summary>
internal sealed class ManagedThreads(VirtualClock clock) : IDisposable
{
    private const int TickUs = 10_000;

    private readonly PriorityQueue<SemaphoreSlim, long> _sleepers = new();
    private readonly SemaphoreSlim _yielded = new(0);

    public void Start(Action work)
    {
        var turn = new SemaphoreSlim(0);
        _sleepers.Enqueue(turn, clock.NowUs);
        Task.Factory.StartNew(
            () =>
            {
                turn.Wait();
                try
                {
                    work();
                }
                finally
                {
                    _yielded.Release();
                }
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }

    public void Sleep(int milliseconds)
    {
        using var turn = new SemaphoreSlim(0);
        long earliestUs = clock.NowUs + (milliseconds * 1000L);
        long nextTickUs = (earliestUs + TickUs - 1) / TickUs * TickUs;
        _sleepers.Enqueue(turn, nextTickUs);
        _yielded.Release();
        turn.Wait();
    }

    /// <summary>Ends the calling thread where it stands, as a reboot does.</summary>
    public void Halt()
    {
        _yielded.Release();
        Task.Delay(Timeout.Infinite).Wait();
    }

    /// <summary>No thread that is asleep will wake.</summary>
    public void AbandonAll() => _sleepers.Clear();

    /// <summary>Runs the next thread until it sleeps.</summary>
    public void Step()
    {
        if (!_sleepers.TryDequeue(out SemaphoreSlim turn, out long wakeUs))
        {
            throw new InvalidOperationException("Every thread has ended.");
        }

        clock.Spend(Math.Max(wakeUs - clock.NowUs, 0));
        turn.Release();
        _yielded.Wait();
    }

    public void Dispose() => _yielded.Dispose();
}
