using Radialis.Bridge;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Simulator;
using Radialis.Store;

namespace Radialis.Tests.Bridge;

public class LossySyncTests
{
    private int _kills;
    private int _disconnects;

    [Fact]
    public void The_store_equals_the_log_after_loss_repeats_reordering_disconnects_and_kills_in_1000_runs()
    {
        var worn = new SimulatedDevice(Bodies.Metronome(0.4));
        worn.RunUntil(480);
        worn.Freeze();

        Parallel.For(0, 1000, seed => AssertPullCompletes(worn, seed));

        Assert.InRange(_kills, 300, int.MaxValue);
        Assert.InRange(_disconnects, 1000, int.MaxValue);
    }

    private void AssertPullCompletes(SimulatedDevice worn, int seed)
    {
        using var scratch = new Scratch();
        var random = new SeededRandom(seed);
        var device = new SimulatedDevice(Bodies.Nobody, new HardwareOptions { Seed = seed });
        device.Flash.CopyFrom(worn.Flash);
        device.Radio.Mtu = seed % 2 == 0 ? 23 : 247;
        device.Freeze();

        while (!TryPull(device, random, scratch["s.db"]))
        {
            Interlocked.Increment(ref _kills);
        }

        using Database result = Database.Open(scratch["s.db"], create: false);
        LogBatch log = device.ReadLog();
        Assert.InRange(log.Records.Count, LogSync.WindowRecords + 1, int.MaxValue);
        Logs.AssertStoreEquals(log, result);
    }

    /// <summary>One run of the program.</summary>
    /// <returns>False if it was killed.</returns>
    private bool TryPull(SimulatedDevice device, SeededRandom random, string storePath)
    {
        using Database database = Database.Open(storePath, create: true);

        // Whatever stopped the last try, the device was never told of more than the store has.
        int storedSeq = new Devices(database).All().Sum(stored => stored.NextSeq);
        Assert.InRange(device.Firmware.Store.Settings.AcknowledgedSeq, 0, storedSeq);

        // A killed program writes nothing more, not even from a finally block.
        bool wasKilled = false;
        void Kill()
        {
            wasKilled = true;
            database.Dispose();
            throw new OperationCanceledException();
        }

        var sync = new LogSync(database);
        var reconnector = new Reconnector(() => new BadLink(device, random, Kill), device.Clock, default)
        {
            Forever = true,
            Pause = pause => device.RunUntil(device.Clock.NowS + pause.TotalSeconds),
            OnLost = (_, _) => Interlocked.Increment(ref _disconnects),
        };
        try
        {
            reconnector.Run(sync.Pull, () => sync.Records);
            return true;
        }
        catch (Exception) when (wasKilled)
        {
            return false;
        }
    }

    /// <summary>
    /// Drops a fifth of the packets each way, repeats a fifth, delays a fifth, and now and then ends the link or the
    /// program.
    /// </summary>
    private sealed class BadLink(SimulatedDevice device, SeededRandom random, Action kill) : ITransport
    {
        private readonly ITransport _link = device.Connect();
        private readonly List<byte[]> _late = [];

        private enum Fate
        {
            Dropped,
            Delayed,
            Repeated,
            Delivered,
        }

        public string Name => _link.Name;

        public void Send(ReadOnlySpan<byte> packet)
        {
            RiskMisfortune(0.005);
            if (DrawFate() != Fate.Dropped)
            {
                _link.Send(packet);
            }
        }

        public byte[]? Receive(TimeSpan timeout)
        {
            RiskMisfortune(device.Radio.Mtu == 23 ? 0.0001 : 0.001);
            while (_late.Count == 0 || random.Next() < 0.5)
            {
                byte[]? packet = _link.Receive(timeout);
                Fate fate = DrawFate();
                if (packet is null)
                {
                    return null;
                }

                if (fate is Fate.Delayed or Fate.Repeated)
                {
                    _late.Add(packet);
                }

                if (fate is Fate.Repeated or Fate.Delivered)
                {
                    return packet;
                }
            }

            byte[] late = _late[(int)(random.Next() * _late.Count)];
            _late.Remove(late);
            return late;
        }

        public void Dispose() => _link.Dispose();

        private Fate DrawFate() =>
            random.Next() switch
            {
                < 0.2 => Fate.Dropped,
                < 0.4 => Fate.Delayed,
                < 0.6 => Fate.Repeated,
                _ => Fate.Delivered,
            };

        private void RiskMisfortune(double chance)
        {
            if (random.Next() < chance)
            {
                device.Radio.Disconnect();
            }
            else if (random.Next() < chance / 5)
            {
                kill();
            }
        }
    }
}
