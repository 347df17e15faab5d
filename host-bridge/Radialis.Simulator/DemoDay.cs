using MathNet.Numerics.Statistics;
using NodaTime;
using Radialis.Analysis;
using Radialis.Analysis.Scoring;
using Radialis.Bridge;
using Radialis.Bridge.Calibration;
using Radialis.Bridge.Link;
using Radialis.Bridge.Store;
using Radialis.Recordings;
using Radialis.Simulator.Physiology;

namespace Radialis.Simulator;

/// <summary>Means over part of the simulated day, in mmHg and beats a minute.</summary>
internal sealed record DayPart(double Sbp, double Dbp, double TrueSbp, double TrueDbp, double HeartRate);

internal sealed record DemoSummary(double Hours, int Beats, int CuffReadings, int Gaps, DayPart? Awake, DayPart? Asleep, ErrorStatistics Sbp, ErrorStatistics Dbp);

/// <summary>A simulated day, with cuff readings, through firmware, sync and store.</summary>
internal static class DemoDay
{
    private const long Seed = 2030;
    private const int StartHour = 8;

    private static readonly double[] CuffHours = [0.05, 4.5, 10, 14.5, 23.5];

    /// <summary>A real board's flaws: a chip clock that is off, and pauses to collect garbage.</summary>
    public static HardwareOptions Hardware(long seed) => new() { Seed = seed, ChipClockError = 0.008, StallEveryS = 1800 };

    /// <summary>The day is the latest from 08:00 to 08:00 that is over. It replaces an earlier demo in the same store.</summary>
    public static DemoSummary Run(Database database, double hours, DateTimeOffset now, Action<double> progress)
    {
        var devices = new Devices(database);
        if (devices.All().Exists(other => other.Source == Sources.Device))
        {
            throw new ExplainedException($"{database.Path} holds a real device's log, and the demo keeps simulated data out of it. Name a new file with --db.");
        }

        DateTimeZone zone = Clocks.SystemZone;
        LocalDate day = Instant.FromDateTimeOffset(now).InZone(zone).LocalDateTime.PlusHours(-24 - StartHour).Date;
        var wearer = new SimulatedWearer(Seed, StartHour);
        var device = new SimulatedDevice(wearer, Hardware(Seed));
        device.Clock.Start = day.At(new LocalTime(StartHour, 0)).InZoneLeniently(zone).ToDateTimeOffset().ToUniversalTime();

        var client = new DeviceClient(device.Connect(), device.Clock);
        if (devices.Find(client.HelloOnceSaved().Info.Id) is { } earlier)
        {
            devices.Remove(earlier);
        }

        var beats = new List<Beat>();
        int gaps = 0;
        var sync = new LogSync(database)
        {
            Wearer = "Simulated wearer",
            Zone = zone,
            OnStored = (_, batch, _) =>
            {
                beats.AddRange(batch.Beats());
                gaps += batch.Events().Count(found => found.Code == Protocol.EventCode.SamplesLost);
            },
        };

        var readings = new List<CuffReading>();
        foreach (double timeS in CuffHours.Where(hour => hour < hours).Select(hour => Math.Round(hour * 3600)))
        {
            WearUntil(timeS + Bench.LongestLagS);
            CuffReading reading = wearer.ReadCuff(timeS);
            new CuffReadings(database).Add(sync.Device?.WearerId ?? 0, device.Clock.Start.AddSeconds(timeS), reading.Sbp, reading.Dbp);
            readings.Add(reading);
            sync.Pull(client);
        }

        WearUntil(hours * 3600);
        if (sync.Device is { } stored)
        {
            new AlertWatch(database).CatchUp(stored);
        }

        List<CuffReading> truth = Tracking.ReferenceWindows(wearer.Beats.Select(beat => new ArterialBeat(beat.TimeS, beat.Sbp, beat.Dbp)), 0, hours * 3600);
        List<TrackingWindow> windows = Tracking.Compare(truth, readings, beats);
        return new DemoSummary(
            hours, beats.Count, readings.Count, gaps, Part(asleep: false), Part(asleep: true),
            new ErrorStatistics([windows.Select(window => window.Sbp)]), new ErrorStatistics([windows.Select(window => window.Dbp)]));

        void WearUntil(double timeS)
        {
            while (device.Clock.NowS < timeS)
            {
                device.RunUntil(Math.Min(device.Clock.NowS + 600, timeS));
                progress(device.Clock.NowS / (hours * 3600));
            }

            sync.Pull(client);
        }

        DayPart? Part(bool asleep)
        {
            Beat[] found = [.. beats.Where(beat => beat.Sbp is not null && wearer.IsAsleep(beat.TimeS) == asleep)];
            TrueBeat[] real = [.. wearer.Beats.Where(beat => wearer.IsAsleep(beat.TimeS) == asleep)];
            return found.Length == 0 ? null : new DayPart(
                found.Select(beat => beat.Sbp).Mean(), found.Select(beat => beat.Dbp).Mean(),
                real.Average(beat => beat.Sbp), real.Average(beat => beat.Dbp), 60_000 / found.Select(beat => beat.RrMs).Mean());
        }
    }
}
