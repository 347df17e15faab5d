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

/// <summary>
/// How far the estimate moves when a simulated wearer's arm goes from hanging to overhead, with the device told a wrong
/// arm length.
/// </summary>
internal sealed class SimulatedArm
{
    private const int Wearers = 10;
    private const int FlashSectors = 512;
    private const double ReadingS = 60;
    private const int Sweeps = 3;

    // A pose is scored from when it has settled, and the wearer keeps it a while longer than is scored.
    private const double SettlingS = 10;
    private const double PoseS = 25;
    private const double LingerS = 10;

    // The arm length that the device is told, as a share of the true one.
    private static readonly double[] LengthShares = [0.9, 1.1];

    private readonly Database _database;
    private readonly SimulatedWearer _wearer;
    private readonly SimulatedDevice _device;
    private readonly DeviceClient _client;
    private readonly LogSync _sync;

    private SimulatedArm(Database database, int seed)
    {
        _database = database;
        _wearer = new SimulatedWearer(seed, routine: new Routine(Stance.Sitting));
        _device = new SimulatedDevice(_wearer, new HardwareOptions { Seed = seed, FlashSectors = FlashSectors });
        _client = new DeviceClient(_device.Connect(), _device.Clock);
        _sync = new LogSync(database) { Zone = DateTimeZone.Utc };
    }

    /// <summary>It is plumbing and geometry that this checks, not accuracy.</summary>
    public static List<WristFigure> Score() =>
        [
            Figure("arm_shift_uncorrected", "with no motion sensor", arm => arm.UnplugMotionSensor()),
            Figure("arm_shift", "from a cuff reading alone", _ => { }),
            Figure("arm_shift_raised", "after the guided arm raise", arm => arm.TakeGuidedRaise()),
        ];

    private static WristFigure Figure(string name, string how, Action<SimulatedArm> prepare)
    {
        (int Seed, double LengthShare)[] runs =
        [
            .. Enumerable.Range(1, Wearers).SelectMany(seed => LengthShares.Select(share => (seed, share))),
        ];
        double[] shiftsMmHg =
        [
            .. runs.AsParallel().AsOrdered().Select(run => ShiftMmHg(run.Seed, run.LengthShare, prepare)),
        ];
        return new WristFigure(
            name,
            $"Simulated: most that SBP's error moved from a hanging to a raised arm, {how}, mmHg",
            shiftsMmHg.Max(),
            $"{Wearers} wearers, with the arm length 10 % short and long; mean {shiftsMmHg.Average():F1}"
        );
    }

    private static double ShiftMmHg(int seed, double lengthShare, Action<SimulatedArm> prepare)
    {
        using Database database = Database.InMemory();
        var arm = new SimulatedArm(database, seed);
        arm.Calibrate(lengthShare);
        prepare(arm);

        double sumMmHg = 0;
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            double hangingMmHg = arm.SbpErrorIn(Cue.Hang);
            double raisedMmHg = arm.SbpErrorIn(Cue.Raise);
            sumMmHg += hangingMmHg - raisedMmHg;
        }

        return Math.Abs(sumMmHg / Sweeps);
    }

    private void Calibrate(double lengthShare)
    {
        _sync.Pull(_client);
        _client.TryConfigure(new DeviceOptions { ArmLengthCm = (int)Math.Round(lengthShare * SimulatedWearer.ArmCm) });
        _device.RunUntil(ReadingS + InProcessBridge.LongestLagS + 1);

        CuffReading reading = _wearer.ReadCuff(ReadingS);
        DateTimeOffset takenAt = _device.Clock.Start.AddSeconds(ReadingS);
        new CuffReadings(_database).Add(_sync.Device?.WearerId ?? 0, takenAt, reading.Sbp, reading.Dbp);
        _sync.Pull(_client);
    }

    private void UnplugMotionSensor() => _device.Wrist.Motion.Unplugged = true;

    private void TakeGuidedRaise() => new Coach(_database, _sync, _client, Follow).RaiseArm();

    private void Follow(Cue cue, double forS) => _wearer.Follow(cue, _device.Clock.NowS, forS);

    /// <summary>The mean estimate in a pose, less the true pressure then, which goes its own way meanwhile.</summary>
    /// <returns>Infinity if there was no estimate.</returns>
    private double SbpErrorIn(Cue pose)
    {
        Follow(pose, PoseS + LingerS);
        var scored = new TimeRange(_device.Clock.NowS + SettlingS, _device.Clock.NowS + PoseS);
        _device.RunUntil(scored.UntilS + InProcessBridge.LongestLagS);
        _sync.Pull(_client);

        StoredDevice storedDevice = new Devices(_database).All()[0];
        IEnumerable<Beat> beats = new RecordStore(_database).Beats(storedDevice).Select(stored => stored.Beat);
        double? estimatedSbp = beats.Where(beat => scored.Holds(beat.TimeS)).Average(beat => beat.Sbp);
        double trueSbp = _wearer.Beats.Where(beat => scored.Holds(beat.TimeS)).Average(beat => beat.Sbp);
        return (estimatedSbp - trueSbp) ?? double.PositiveInfinity;
    }
}
