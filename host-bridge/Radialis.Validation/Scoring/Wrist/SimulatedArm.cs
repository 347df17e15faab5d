using NodaTime;
using Radialis.Bridge;
using Radialis.Bridge.Guidance;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Simulator;
using Radialis.Simulator.Physiology;
using Radialis.Store;

namespace Radialis.Validation.Scoring.Wrist;

/// <summary>How far the estimate moves when a simulated wearer's arm goes from hanging to overhead, with the device told a wrong arm length.</summary>
internal static class SimulatedArm
{
    private const int Wearers = 10;
    private const double ReadingS = 60;
    private const double PoseS = 25;
    private const int Sweeps = 3;

    /// <summary>It is plumbing and geometry that this checks, not accuracy.</summary>
    public static List<WristFigure> Score()
    {
        WristFigure Of(string name, string how, Action<SimulatedDevice, Coach> prepare)
        {
            double[] moved =
            [
                .. Enumerable
                    .Range(0, 2 * Wearers)
                    .AsParallel()
                    .AsOrdered()
                    .Select(run => Math.Abs(Shift(1 + (run / 2), run % 2 == 0 ? 0.9 : 1.1, prepare))),
            ];
            return new WristFigure(
                name,
                $"Simulated: most that SBP's error moved from a hanging to a raised arm, {how}, mmHg",
                moved.Max(),
                $"{Wearers} wearers, with the arm length 10 % short and long; mean {moved.Average():F1}"
            );
        }

        return
        [
            Of("arm_shift_uncorrected", "with no motion sensor", (device, _) => device.Wrist.Motion.Unplugged = true),
            Of("arm_shift", "from a cuff reading alone", (_, _) => { }),
            Of("arm_shift_raised", "after the guided arm raise", (_, coach) => coach.RaiseArm()),
        ];
    }

    private static double Shift(int seed, double lengthShare, Action<SimulatedDevice, Coach> prepare)
    {
        var wearer = new SimulatedWearer(seed, routine: new Routine(Stance.Sitting));
        var device = new SimulatedDevice(wearer, new HardwareOptions { Seed = seed, FlashSectors = 512 });
        var client = new DeviceClient(device.Connect(), device.Clock);
        using Database database = Database.InMemory();
        var sync = new LogSync(database) { Zone = DateTimeZone.Utc };
        sync.Pull(client);
        client.TryConfigure(new DeviceOptions { ArmLengthCm = (int)Math.Round(lengthShare * SimulatedWearer.ArmCm) });
        device.RunUntil(ReadingS + InProcessBridge.LongestLagS + 1);
        CuffReading reading = wearer.ReadCuff(ReadingS);
        new CuffReadings(database).Add(
            sync.Device?.WearerId ?? 0,
            device.Clock.Start.AddSeconds(ReadingS),
            reading.Sbp,
            reading.Dbp
        );
        sync.Pull(client);
        prepare(
            device,
            new Coach(database, sync, client, (cue, seconds) => wearer.Follow(cue, device.Clock.NowS, seconds))
        );

        // The last 15 s of each pose, less the true pressure then, which goes its own way meanwhile.
        double Error(Cue pose)
        {
            wearer.Follow(pose, device.Clock.NowS, PoseS + 10);
            var held = new TimeRange(device.Clock.NowS + 10, device.Clock.NowS + PoseS);
            device.RunUntil(held.UntilS + InProcessBridge.LongestLagS);
            sync.Pull(client);
            return new RecordStore(database)
                    .Beats(new Devices(database).All()[0])
                    .Where(stored => held.Holds(stored.Beat.TimeS))
                    .Average(stored => stored.Beat.Sbp)
                    - wearer.Beats.Where(beat => held.Holds(beat.TimeS)).Average(beat => beat.Sbp)
                ?? double.PositiveInfinity;
        }

        return Enumerable.Range(0, Sweeps).Average(_ => Error(Cue.Hang) - Error(Cue.Raise));
    }
}
