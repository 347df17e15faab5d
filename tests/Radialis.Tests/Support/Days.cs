using System.Globalization;
using NodaTime;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Store;

namespace Radialis.Tests.Support;

/// <summary>Stores made by a rule, with a beat every 2 s, so that their figures can be worked out on paper.</summary>
internal static class Days
{
    public const string Zone = "Europe/Berlin";

    /// <param name="path">The store.</param>
    /// <param name="start">The first beat, with its offset.</param>
    /// <param name="hours">How long.</param>
    /// <param name="sbp">By hours since the start. DBP is 50 less; 0 is a moving arm, and null no beat.</param>
    /// <param name="sleepH">Falling asleep and waking in turn, in hours since the start.</param>
    /// <param name="wearer">Whose.</param>
    public static string Store(
        string path,
        string start,
        double hours,
        Func<double, int?> sbp,
        double[]? sleepH = null,
        string wearer = "Sample"
    )
    {
        var records = new List<LoggedRecord>();
        void Add(Func<byte[], int, int> write) =>
            records.Add(
                new LoggedRecord(
                    records.Count,
                    1,
                    new byte[BeatRecord.Size] is var bytes ? bytes[..write(bytes, 0)] : []
                )
            );
        foreach ((double hour, int i) in (sleepH ?? []).Select((hour, i) => (hour, i)))
        {
            Add(
                new EventRecord
                {
                    TimeUs = (long)(hour * 3600e6),
                    Code = EventCode.Sleep,
                    Value = 1 - (i % 2),
                }.Write
            );
        }

        for (int beat = 0; beat < hours * 1800; beat++)
        {
            if (sbp(beat / 1800.0) is { } mmHg)
            {
                int known = Math.Sign(mmHg);
                Add(
                    new BeatRecord
                    {
                        TimeUs = beat * 2_000_000L,
                        IntervalUs = beat % 2 == 0 ? 990_000 : 1_010_000,
                        FootUs = 220_000,
                        SbpQ2 = 4 * mmHg,
                        DbpQ2 = known * 4 * (mmHg - 50),
                        SbpSdQ2 = known * 32,
                        DbpSdQ2 = known * 20,
                        Quality = 95,
                        Flags = known == 0 ? BeatFlags.Moving : BeatFlags.None,
                    }.Write
                );
            }
        }

        using Database database = Database.Open(path, create: true);
        StoredDevice device = new Devices(database).Register(
            new Devices(database).All().Count + 1,
            "Radialis-0000",
            Sources.Simulated,
            wearer
        );
        DateTimeOffset startUtc = DateTimeOffset.Parse(start, CultureInfo.InvariantCulture);
        new Clocks(database).AddAnchor(device, 1, new ClockRecord { UtcMs = startUtc.ToUnixTimeMilliseconds() });
        new Clocks(database).SetZone(device, startUtc, DateTimeZoneProviders.Tzdb[Zone]);
        new RecordStore(database).Add(device, new LogBatch(new SeqRange(0, records.Count), records, []));
        return path;
    }

    /// <summary>From 08:00 on 10 January 2026 for 27 hours: 140 awake, 120 asleep from 23:00 to 07:00 with 105 from 03:00 to 04:00, and 150 for two hours after.</summary>
    public static string Ordinary(string path, string wearer = "Sample") =>
        Store(
            path,
            "2026-01-10T08:00+01:00",
            27,
            hour =>
                hour switch
                {
                    >= 4 and < 4.1 => 0,
                    >= 19 and < 20 => 105,
                    >= 15 and < 23 => 120,
                    >= 23 and < 25 => 150,
                    _ => 140,
                },
            [15, 23],
            wearer
        );
}
