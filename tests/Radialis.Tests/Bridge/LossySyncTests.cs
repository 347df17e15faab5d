using Radialis.Bridge;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Simulator;
using Radialis.Store;

namespace Radialis.Tests.Bridge;

public class LossySyncTests
{
    [Fact]
    public void The_store_equals_the_log_after_loss_repeats_reordering_disconnects_and_kills_in_1000_runs()
    {
        var worn = new SimulatedDevice(Bodies.Metronome(0.4));
        worn.RunUntil(480);
        worn.Freeze();
        int kills = 0;
        int disconnects = 0;

        Parallel.For(0, 1000, seed =>
        {
            using var scratch = new Scratch();
            var random = new SeededRandom(seed);
            var device = new SimulatedDevice(Bodies.Nobody, new HardwareOptions { Seed = seed });
            device.Flash.CopyFrom(worn.Flash);
            device.Radio.Mtu = seed % 2 == 0 ? 23 : 247;
            device.Freeze();
            for (bool done = false; !done; )
            {
                using Database database = Database.Open(scratch["s.db"], create: true);

                // Whatever stopped the last try, the device was never told of more than the store has.
                Assert.InRange(
                    device.Firmware.Store.Settings.AcknowledgedSeq,
                    0,
                    new Devices(database).All().Sum(stored => stored.NextSeq)
                );
                var sync = new LogSync(database);
                var reconnector = new Reconnector(() => new BadLink(device, random, database), device.Clock, default)
                {
                    Forever = true,
                    Pause = pause => device.RunUntil(device.Clock.NowS + pause.TotalSeconds),
                    OnLost = (_, _) => Interlocked.Increment(ref disconnects),
                };
                try
                {
                    reconnector.Run(sync.Pull, () => sync.Records);
                    done = true;
                }
                catch (Exception) when (database.Connection.State == System.Data.ConnectionState.Closed)
                {
                    Interlocked.Increment(ref kills);
                }
            }

            using Database result = Database.Open(scratch["s.db"], create: false);
            LogBatch log = device.ReadLog();
            Assert.InRange(log.Records.Count, LogSync.WindowRecords + 1, int.MaxValue);
            Logs.AssertStoreEquals(log, result);
        });

        Assert.InRange(kills, 300, int.MaxValue);
        Assert.InRange(disconnects, 1000, int.MaxValue);
    }

    /// <summary>Drops a fifth of the packets each way, repeats a fifth, delays a fifth, and now and then ends the link or the program.</summary>
    private sealed class BadLink(SimulatedDevice device, SeededRandom random, Database database) : ITransport
    {
        private readonly ITransport _link = device.Connect();
        private readonly List<byte[]> _late = [];

        public string Name => _link.Name;

        public void Send(ReadOnlySpan<byte> packet)
        {
            Misfortune(0.005);
            if (random.Next() >= 0.2)
            {
                _link.Send(packet);
            }
        }

        public byte[]? Receive(TimeSpan timeout)
        {
            Misfortune(device.Radio.Mtu == 23 ? 0.0001 : 0.001);
            while (_late.Count == 0 || random.Next() < 0.5)
            {
                byte[]? packet = _link.Receive(timeout);
                double fate = random.Next();
                if (packet is not null && fate is >= 0.2 and < 0.6)
                {
                    _late.Add(packet);
                }

                if (packet is null || fate >= 0.4)
                {
                    return packet;
                }
            }

            byte[] late = _late[(int)(random.Next() * _late.Count)];
            _late.Remove(late);
            return late;
        }

        public void Dispose() => _link.Dispose();

        private void Misfortune(double chance)
        {
            if (random.Next() < chance)
            {
                device.Radio.Disconnect();
            }
            else if (random.Next() < chance / 5)
            {
                // A killed program writes nothing more, not even from a finally block.
                database.Dispose();
                throw new OperationCanceledException();
            }
        }
    }
}
