using NodaTime;
using Radialis.Bridge;
using Radialis.Bridge.Guidance;
using Radialis.Core;
using Radialis.Simulator;
using Radialis.Simulator.Physiology;
using Radialis.Store;

namespace Radialis.Tests.Support;

/// <summary>A simulated wearer who sits still until told otherwise, with a bridge and a store beside them.</summary>
internal sealed class Living : IDisposable
{
    public Living(Routine? routine = null, int seed = 3, HardwareOptions? hardware = null)
    {
        Wearer = new SimulatedWearer(seed, routine: routine ?? new Routine(Stance.Sitting));
        hardware ??= new HardwareOptions
        {
            ChipClockError = 0.015,
            MotionClockError = -0.02,
            AirClockError = 0.06,
        };
        Device = new SimulatedDevice(Wearer, hardware);
        Sync = new LogSync(Database) { Zone = DateTimeZone.Utc };
    }

    public SimulatedWearer Wearer { get; }

    public SimulatedDevice Device { get; }

    public Database Database { get; } = Database.InMemory();

    public LogSync Sync { get; }

    public Coach Coach =>
        new(Database, Sync, Device.Client(), (cue, seconds) => Wearer.Follow(cue, Device.Clock.NowS, seconds));

    /// <summary>Takes a true cuff reading at a time.</summary>
    public Living Calibrated(double timeS = 60)
    {
        Device.RunUntil(timeS + 5);
        Sync.Pull(Device.Client());
        CuffReading reading = Wearer.ReadCuff(timeS);
        DateTimeOffset takenAt = Device.Clock.Start.AddSeconds(timeS);
        new CuffReadings(Database).Add(Sync.Device!.WearerId, takenAt, reading.Sbp, reading.Dbp);
        Sync.Pull(Device.Client());
        Device.Radio.Disconnect();
        return this;
    }

    public Worn Until(double timeS)
    {
        Device.RunUntil(timeS);
        LogBatch log = Device.ReadLog();
        Device.Radio.Disconnect();
        return new Worn([.. log.Beats()], [.. log.Events()]);
    }

    public void Dispose() => Database.Dispose();
}
