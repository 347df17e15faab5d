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

    private const double BeatsAnHour = 1800;

    /// <param name="path">The store.</param>
    /// <param name="start">The first beat, with its offset.</param>
    /// <param name="hours">How long.</param>
    /// <param name="sbp">By hours since the start. DBP is 50 less; 0 is a moving arm, and null no beat.</param>
    /// <param name="sleepH">Falling asleep and waking in turn, in hours since the start.</param>
    /// <param name="wearer">Whose.</param>
    /// <param name="postures">Each change, in hours since the start.</param>
    public static string Store(
        string path,
        string start,
        double hours,
        Func<double, int?> sbp,
        double[]? sleepH = null,
        string wearer = "Sample",
        (double Hour, Posture Posture)[]? postures = null
    )
    {
        List<LoggedRecord> records = Log(hours, sbp, sleepH ?? [], postures ?? []);
        using Database database = Database.Open(path, create: true);
        var devices = new Devices(database);
        StoredDevice device = devices.Register(devices.All().Count + 1, "Radialis-0000", Sources.Simulated, wearer);
        DateTimeOffset startUtc = DateTimeOffset.Parse(start, CultureInfo.InvariantCulture);
        new Clocks(database).AddAnchor(device, 1, new ClockRecord { UtcMs = startUtc.ToUnixTimeMilliseconds() });
        new Clocks(database).SetZone(device, startUtc, DateTimeZoneProviders.Tzdb[Zone]);
        new RecordStore(database).Add(device, new LogBatch(new SeqRange(0, records.Count), records, []));
        return path;
    }

    /// <summary>
    /// From 08:00 on 10 January 2026 for 27 hours: 140 awake, 120 asleep from 23:00 to 07:00 with 105 from 03:00 to
    /// 04:00, and 150 for two hours after.
    /// </summary>
    public static string Ordinary(string path, string wearer = "Sample") =>
        Store(path, "2026-01-10T08:00+01:00", hours: 27, OrdinarySbp, sleepH: [15, 23], wearer);

    private static int? OrdinarySbp(double hour) =>
        hour switch
        {
            >= 4 and < 4.1 => 0,
            >= 19 and < 20 => 105,
            >= 15 and < 23 => 120,
            >= 23 and < 25 => 150,
            _ => 140,
        };

    private static List<LoggedRecord> Log(
        double hours,
        Func<double, int?> sbp,
        double[] sleepH,
        (double Hour, Posture Posture)[] postures
    )
    {
        var records = new List<LoggedRecord>();
        foreach ((int index, double hour) in sleepH.Index())
        {
            int asleep = 1 - (index % 2);
            Add(
                new EventRecord
                {
                    TimeUs = (long)(hour * 3600e6),
                    Code = EventCode.Sleep,
                    Value = asleep,
                }.Write
            );
        }

        foreach ((double hour, Posture posture) in postures)
        {
            Add(
                new EventRecord
                {
                    TimeUs = (long)(hour * 3600e6),
                    Code = EventCode.Posture,
                    Value = (int)posture,
                }.Write
            );
        }

        for (int beat = 0; beat < hours * BeatsAnHour; beat++)
        {
            if (sbp(beat / BeatsAnHour) is { } mmHg)
            {
                Add(Beat(beat, mmHg).Write);
            }
        }

        return records;

        void Add(Func<byte[], int, int> write)
        {
            byte[] bytes = new byte[BeatRecord.Size];
            int length = write(bytes, 0);
            records.Add(new LoggedRecord(records.Count, Boot: 1, bytes[..length]));
        }
    }

    private static BeatRecord Beat(int number, int sbp)
    {
        bool isMoving = sbp == 0;
        return new BeatRecord
        {
            TimeUs = number * 2_000_000L,
            IntervalUs = number % 2 == 0 ? 990_000 : 1_010_000,
            FootUs = 220_000,
            SbpQ2 = 4 * sbp,
            DbpQ2 = isMoving ? 0 : 4 * (sbp - 50),
            SbpSdQ2 = isMoving ? 0 : 32,
            DbpSdQ2 = isMoving ? 0 : 20,
            Quality = 95,
            Flags = isMoving ? BeatFlags.Moving : BeatFlags.None,
        };
    }
}
