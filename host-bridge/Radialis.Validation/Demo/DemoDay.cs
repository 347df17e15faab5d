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

/// <summary>
/// A simulated day, with cuff readings, an arm raise, a stand-up test and a press of the button, through firmware, sync
/// and store.
/// </summary>
internal sealed class DemoDay
{
    private const long Seed = 2030;
    private const int StartHour = 8;
    private const double ProgressEveryS = 600;

    // In hours from the start. The notes tell of the two mishaps in the wearer's plan for the day.
    private const double ArmRaiseHour = 0.06;
    private const double StandTestHour = 2;
    private const double PressHour = 4.6;
    private const double LooseStrapNoteHour = 6.3;
    private const double ElectrodeNoteHour = 8.3;

    // A short demo leaves out a step that would begin this near its end.
    private const double LeastHoursLeft = 0.04;

    // The arm is held level from before a cuff reading until after it.
    private const double SettlingS = 150;
    private const double StillAfterReadingS = 20;

    private const double StandTestLyingS = 300;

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
        _database = database;
        _onWorn = onWorn;
        DateTimeZone zone = Clocks.SystemZone;
        _device = new SimulatedDevice(_wearer, Hardware(Seed));
        _device.Clock.Start = StartOfLastWholeDay(now, zone);
        _client = new DeviceClient(_device.Connect(), _device.Clock);
        _sync = new LogSync(database)
        {
            Wearer = "Simulated wearer",
            Zone = zone,
            OnStored = (_, batch, _) => Gather(batch),
        };
    }

    private long WearerId => _sync.Device?.WearerId ?? 0;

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

    /// <summary>
    /// The day is the latest from 08:00 to 08:00 that is over. It replaces an earlier demo in the same store.
    /// </summary>
    public static DemoSummary Run(Database database, double hours, DateTimeOffset now, Action<double> progress)
    {
        if (new Devices(database).All().Exists(device => device.Source == Sources.Device))
        {
            throw new ExplainedException(
                $"{database.Path} holds a real device's log, and the demo keeps simulated data out of it. "
                    + "Name a new file with --db."
            );
        }

        var day = new DemoDay(database, now, wornS => progress(wornS / (hours * 3600)));
        day.EraseEarlierDemo();
        day.Live(hours);
        return day.Summarise(hours);
    }

    private static DateTimeOffset StartOfLastWholeDay(DateTimeOffset now, DateTimeZone zone)
    {
        LocalDateTime localNow = Instant.FromDateTimeOffset(now).InZone(zone).LocalDateTime;
        LocalDate day = localNow.PlusHours(-24 - StartHour).Date;
        return Utc.Instant(zone.At(day, StartHour)).ToDateTimeOffset();
    }

    private void Gather(LogBatch batch)
    {
        _beats.AddRange(batch.Beats());
        _gaps += batch.Events().Count(record => record.Code == EventCode.SamplesLost);
    }

    private void EraseEarlierDemo()
    {
        if (new Devices(_database).Find(_client.HelloOnceSaved().Info.Id) is { } earlier)
        {
            new Eraser(_database).Remove(earlier);
        }
    }

    private void Live(double hours)
    {
        foreach (Step step in Plan().Where(step => step.Hour + LeastHoursLeft < hours))
        {
            step.DoAt(Math.Round(step.Hour * 3600));
        }

        WearUntil(hours * 3600);
        if (_sync.Device is { } stored)
        {
            new AlertWatch(_database).CatchUp(stored);
        }
    }

    private IEnumerable<Step> Plan()
    {
        var coach = new Coach(_database, _sync, _client, Follow);
        Step[] steps =
        [
            .. CuffHours.Select(hour => new Step(hour, TakeReading)),
            new Step(ArmRaiseHour, timeS => RaiseArm(timeS, coach)),
            new Step(StandTestHour, timeS => TakeStandTest(timeS, coach)),
            new Step(PressHour, PressButton),
            new Step(LooseStrapNoteHour, timeS => Note(timeS, "The strap worked loose.")),
            new Step(ElectrodeNoteHour, timeS => Note(timeS, "An electrode came off; stuck it back.")),
        ];
        return steps.OrderBy(step => step.Hour);
    }

    private void Follow(Cue cue, double forS) => _wearer.Follow(cue, _device.Clock.NowS, forS);

    private void RaiseArm(double timeS, Coach coach)
    {
        WearUntil(timeS);
        coach.RaiseArm();
    }

    private void TakeStandTest(double timeS, Coach coach)
    {
        WearUntil(timeS);
        coach.StandTest(StandTestLyingS, StandUp.ClassicS, new SimulatedStandCuff(_wearer, _device.Clock));
    }

    private void PressButton(double timeS)
    {
        WearUntil(timeS);
        _device.PressButton();
    }

    private void Note(double timeS, string text) =>
        new Diary(_database, WearerId).AddNote(Utc.Seconds(_device.Clock.Start) + timeS, text);

    private void TakeReading(double timeS)
    {
        WearUntil(timeS - SettlingS);
        Follow(Cue.HoldLevel, SettlingS + StillAfterReadingS);
        WearUntil(timeS + InProcessBridge.LongestLagS);

        CuffReading reading = _wearer.ReadCuff(timeS);
        new CuffReadings(_database).Add(WearerId, _device.Clock.Start.AddSeconds(timeS), reading.Sbp, reading.Dbp);
        _readings.Add(reading);
        _sync.Pull(_client);
    }

    private void WearUntil(double timeS)
    {
        while (_device.Clock.NowS < timeS)
        {
            _device.RunUntil(Math.Min(_device.Clock.NowS + ProgressEveryS, timeS));
            _onWorn(_device.Clock.NowS);
        }

        _sync.Pull(_client);
    }

    private DemoSummary Summarise(double hours)
    {
        IEnumerable<ArterialBeat> trueBeats = _wearer.Beats.Select(beat => new ArterialBeat(
            beat.TimeS,
            beat.Sbp,
            beat.Dbp
        ));
        List<CuffReading> truth = Tracking.ReferenceWindows(trueBeats, 0, hours * 3600);
        List<TrackingWindow> windows = Tracking.Compare(truth, _readings, _beats);
        return new DemoSummary(
            Hours: hours,
            Beats: _beats.Count,
            CuffReadings: _readings.Count,
            Gaps: _gaps,
            Awake: Part(asleep: false),
            Asleep: Part(asleep: true),
            Sbp: new ErrorStatistics([windows.Select(window => window.Sbp)]),
            Dbp: new ErrorStatistics([windows.Select(window => window.Dbp)]),
            Device: _device
        );
    }

    private DayPart? Part(bool asleep)
    {
        Beat[] estimated = [.. _beats.Where(beat => beat.Sbp is not null && _wearer.IsAsleep(beat.TimeS) == asleep)];
        if (estimated.Length == 0)
        {
            return null;
        }

        TrueBeat[] truth = [.. _wearer.Beats.Where(beat => _wearer.IsAsleep(beat.TimeS) == asleep)];
        return new DayPart(
            Sbp: estimated.Select(beat => beat.Sbp).Mean(),
            Dbp: estimated.Select(beat => beat.Dbp).Mean(),
            TrueSbp: truth.Average(beat => beat.Sbp),
            TrueDbp: truth.Average(beat => beat.Dbp),
            HeartRate: 60_000 / estimated.Select(beat => beat.RrMs).Mean()
        );
    }

    /// <summary>Something that the wearer does. It is given its time in seconds from the start.</summary>
    private sealed record Step(double Hour, Action<double> DoAt);
}
