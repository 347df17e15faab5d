using System.Globalization;
using NodaTime;
using Radialis.Analysis.Rhythm;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Store;

namespace Radialis.Tests.Rhythm;

/// <summary>Gives a heart's next interval in ms, from the time in seconds and the beat's number.</summary>
internal delegate double Heart(double timeS, int beat);

/// <summary>Seeded series of intervals. They show that the rules do what they say, and nothing of accuracy.</summary>
internal sealed class Hearts(int seed)
{
    public const string Start = "2026-01-10T08:00+01:00";

    private readonly Random _random = new(seed);

    public static List<RhythmBeat> Beats(Heart heart, double seconds, BeatFlags flags = BeatFlags.None)
    {
        List<RhythmBeat> beats = [];
        double intervalMs = 0;
        for (double timeS = 0; timeS < seconds; timeS += intervalMs / 1000)
        {
            beats.Add(new RhythmBeat(timeS, intervalMs, Quality: 97, flags));
            intervalMs = heart(timeS, beats.Count);
        }

        return beats;
    }

    public static RhythmSummary Judge(IEnumerable<RhythmBeat> beats, double seconds) =>
        RhythmSummary.Of(HalfMinute.Cut(beats, new TimeRange(0, seconds)), RhythmModel.Shipped);

    /// <summary>Stores beats of 130/80 mmHg as a new device's, from <see cref="Start"/>.</summary>
    public static void Store(string path, List<RhythmBeat> beats, string wearer = "Sample", string start = Start)
    {
        using Database database = Database.Open(path, create: true);
        var devices = new Devices(database);
        StoredDevice device = devices.Register(devices.All().Count + 1, "Radialis-0000", Sources.Simulated, wearer);
        DateTimeOffset startUtc = DateTimeOffset.Parse(start, CultureInfo.InvariantCulture);
        new Clocks(database).AddAnchor(device, 1, new ClockRecord { UtcMs = startUtc.ToUnixTimeMilliseconds() });
        new Clocks(database).SetZone(device, startUtc, DateTimeZoneProviders.Tzdb[Days.Zone]);
        new RecordStore(database).Add(device, new LogBatch(new SeqRange(0, beats.Count), [.. beats.Select(Log)], []));
    }

    /// <summary>Stores a beat every 20 minutes, which counts as wear and is quick to write.</summary>
    public static void StoreSparseDays(string path, int days, string start, string wearer = "Sample")
    {
        List<RhythmBeat> beats = Beats((_, _) => 1_200_000, days * 86_400);
        Store(path, beats.ConvertAll(beat => beat with { IntervalMs = 0 }), wearer, start);
    }

    public double Between(double least, double most) => double.Lerp(least, most, _random.NextDouble());

    /// <summary>A normal rhythm, which breathing swings by a share.</summary>
    public Heart Sinus(double swing = 0.02)
    {
        double usualMs = Between(650, 1100);
        double breathHz = Between(0.15, 0.33);
        return (timeS, _) => usualMs * (1 + (swing * Math.Sin(Math.Tau * breathHz * timeS)) + Between(-0.02, 0.02));
    }

    public Heart Fibrillation()
    {
        double usualMs = Between(500, 900);
        return (_, _) => usualMs * Math.Exp(Between(-0.25, 0.25) + Between(-0.25, 0.25));
    }

    /// <summary>A normal rhythm in which every so-manyth beat is early, and is followed by a pause.</summary>
    public Heart EarlyBeats(int every)
    {
        Heart sinus = Sinus();
        double early = Between(0.55, 0.75);
        double pause = Between(1.1, 2 - early);
        double Share(int beat) =>
            (beat % every) switch
            {
                0 => early,
                1 => pause,
                _ => 1,
            };
        return (timeS, beat) => sinus(timeS, beat) * Share(beat);
    }

    /// <summary>A normal rhythm that fibrillates in some spans, which are in minutes.</summary>
    public Heart Paroxysms(params (double From, double Until)[] minutes)
    {
        Heart sinus = Sinus();
        Heart fibrillation = Fibrillation();
        bool IsInSpan(double minute) => minutes.Any(span => minute >= span.From && minute < span.Until);
        return (timeS, beat) => IsInSpan(timeS / 60) ? fibrillation(timeS, beat) : sinus(timeS, beat);
    }

    private static LoggedRecord Log(RhythmBeat beat, int seq)
    {
        var record = new BeatRecord
        {
            TimeUs = (long)(beat.TimeS * 1e6),
            IntervalUs = (int)(beat.IntervalMs * 1e3),
            FootUs = 220_000,
            SbpQ2 = 4 * 130,
            DbpQ2 = 4 * 80,
            SbpSdQ2 = 32,
            DbpSdQ2 = 20,
            Quality = beat.Quality,
            Flags = beat.Flags,
        };
        byte[] bytes = new byte[BeatRecord.Size];
        return new LoggedRecord(seq, Boot: 1, bytes[..record.Write(bytes, 0)]);
    }
}
