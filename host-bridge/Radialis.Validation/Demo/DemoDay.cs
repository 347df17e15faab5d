using MathNet.Numerics.Statistics;
using NodaTime;
using Radialis.Analysis.Scoring;
using Radialis.Analysis.Standing;
using Radialis.Bridge;
using Radialis.Bridge.Guidance;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Simulator;
using Radialis.Simulator.Physiology;
using Radialis.Store;

namespace Radialis.Validation.Demo;

/// <summary>Means over part of the simulated day, in mmHg and beats a minute.</summary>
internal sealed record DayPart(double Sbp, double Dbp, double TrueSbp, double TrueDbp, double HeartRate);

internal sealed record DemoSummary(
    double Hours,
    int Beats,
    int CuffReadings,
    int Gaps,
    DayPart? Awake,
    DayPart? Asleep,
    ErrorStatistics Sbp,
    ErrorStatistics Dbp,
    SimulatedDevice Device
);

/// <summary>A simulated day, with cuff readings, an arm raise and a stand-up test, through firmware, sync and store.</summary>
internal sealed class DemoDay
{
    private const long Seed = 2030;
    private const int StartHour = 8;
    private const double ArmRaiseHour = 0.06;
    private const double StandTestHour = 2;
    private const double SettlingS = 150;

    private static readonly double[] CuffHours = [0.05, 4.5, 10, 14.5, 23.5];

    private readonly SimulatedWearer _wearer = SimulatedWearer.Living(Seed, StartHour);
    private readonly List<CuffReading> _readings = [];
    private readonly List<Beat> _beats = [];
    private readonly Database _database;
    private readonly SimulatedDevice _device;
    private readonly DeviceClient _client;
    private readonly LogSync _sync;
    private readonly Action<double> _onWorn;
    private int _gaps;

    private DemoDay(Database database, DateTimeOffset now, Action<double> onWorn)
    {
        (_database, _onWorn) = (database, onWorn);
        DateTimeZone zone = Clocks.SystemZone;
        LocalDate day = Instant.FromDateTimeOffset(now).InZone(zone).LocalDateTime.PlusHours(-24 - StartHour).Date;
        _device = new SimulatedDevice(_wearer, Hardware(Seed));
        _device.Clock.Start = Utc.Instant(zone.At(day, StartHour)).ToDateTimeOffset();
        _client = new DeviceClient(_device.Connect(), _device.Clock);
        _sync = new LogSync(database)
        {
            Wearer = "Simulated wearer",
            Zone = zone,
            OnStored = (_, batch, _) =>
            {
                _beats.AddRange(batch.Beats());
                _gaps += batch.Events().Count(found => found.Code == EventCode.SamplesLost);
            },
        };
    }

    /// <summary>A real board's flaws: chip clocks that are off, and pauses to collect garbage.</summary>
    public static HardwareOptions Hardware(long seed) =>
        new()
        {
            Seed = seed,
            ChipClockError = 0.008,
            MotionClockError = -0.006,
            AirClockError = 0.05,
            StallEveryS = 1800,
        };

    /// <summary>The day is the latest from 08:00 to 08:00 that is over. It replaces an earlier demo in the same store.</summary>
    public static DemoSummary Run(Database database, double hours, DateTimeOffset now, Action<double> progress) =>
        new Devices(database).All().Exists(other => other.Source == Sources.Device)
            ? throw new ExplainedException(
                $"{database.Path} holds a real device's log, and the demo keeps simulated data out of it. Name a new file with --db."
            )
            : new DemoDay(database, now, wornS => progress(wornS / (hours * 3600))).Live(hours);

    private DemoSummary Live(double hours)
    {
        if (new Devices(_database).Find(_client.HelloOnceSaved().Info.Id) is { } earlier)
        {
            new Eraser(_database).Remove(earlier);
        }

        var coach = new Coach(_database, _sync, _client, (cue, seconds) =>
            _wearer.Follow(cue, _device.Clock.NowS, seconds)
        );
        (double Hour, Action<double> Do)[] plan =
        [
            .. CuffHours.Select(hour => (hour, (Action<double>)TakeReading)),
            (ArmRaiseHour, timeS => At(timeS, () => coach.RaiseArm())),
            (StandTestHour, timeS => At(timeS, () => coach.StandTest(300, StandUp.ClassicS))),
            (6.3, timeS => Note(timeS, "The strap worked loose.")),
            (8.3, timeS => Note(timeS, "An electrode came off; stuck it back.")),
        ];
        foreach (
            (double hour, Action<double> step) in plan.Where(step => step.Hour + 0.04 < hours)
                .OrderBy(step => step.Hour)
        )
        {
            step(Math.Round(hour * 3600));
        }

        WearUntil(hours * 3600);
        if (_sync.Device is { } stored)
        {
            new AlertWatch(_database).CatchUp(stored);
        }

        List<CuffReading> truth = Tracking.ReferenceWindows(
            _wearer.Beats.Select(beat => new ArterialBeat(beat.TimeS, beat.Sbp, beat.Dbp)),
            0,
            hours * 3600
        );
        List<TrackingWindow> windows = Tracking.Compare(truth, _readings, _beats);
        return new DemoSummary(
            hours,
            _beats.Count,
            _readings.Count,
            _gaps,
            Part(asleep: false),
            Part(asleep: true),
            new ErrorStatistics([windows.Select(window => window.Sbp)]),
            new ErrorStatistics([windows.Select(window => window.Dbp)]),
            _device
        );
    }

    private void At(double timeS, Action step)
    {
        WearUntil(timeS);
        step();
    }

    private void Note(double timeS, string text) =>
        new Diary(_database, _sync.Device?.WearerId ?? 0).AddNote(Utc.Seconds(_device.Clock.Start) + timeS, text);

    private void TakeReading(double timeS)
    {
        WearUntil(timeS - SettlingS);
        _wearer.Follow(Cue.HoldLevel, _device.Clock.NowS, SettlingS + 20);
        WearUntil(timeS + InProcessBridge.LongestLagS);
        CuffReading reading = _wearer.ReadCuff(timeS);
        new CuffReadings(_database).Add(
            _sync.Device?.WearerId ?? 0,
            _device.Clock.Start.AddSeconds(timeS),
            reading.Sbp,
            reading.Dbp
        );
        _readings.Add(reading);
        _sync.Pull(_client);
    }

    private void WearUntil(double timeS)
    {
        while (_device.Clock.NowS < timeS)
        {
            _device.RunUntil(Math.Min(_device.Clock.NowS + 600, timeS));
            _onWorn(_device.Clock.NowS);
        }

        _sync.Pull(_client);
    }

    private DayPart? Part(bool asleep)
    {
        Beat[] found = [.. _beats.Where(beat => beat.Sbp is not null && _wearer.IsAsleep(beat.TimeS) == asleep)];
        TrueBeat[] real = [.. _wearer.Beats.Where(beat => _wearer.IsAsleep(beat.TimeS) == asleep)];
        return found.Length == 0
            ? null
            : new DayPart(
                found.Select(beat => beat.Sbp).Mean(),
                found.Select(beat => beat.Dbp).Mean(),
                real.Average(beat => beat.Sbp),
                real.Average(beat => beat.Dbp),
                60_000 / found.Select(beat => beat.RrMs).Mean()
            );
    }
}
