using Radialis.Core;
using Radialis.Protocol;
using Radialis.Store.Days;

namespace Radialis.Store.Strips;

/// <summary>
/// A wearer's strips of ECG, which lie among the other records as they came. They are found by their own times, and
/// not by wear periods, since a heart that gives the detectors no beats is the one most worth seeing.
/// </summary>
internal sealed class EcgStrips(Database database, History history)
{
    // All of a strip is sampled, and logged, within this of its press.
    private const double ReachS = 60;

    private const string IsInSeqs = """
        device_id = @deviceId AND seq >= @fromSeq AND seq < @untilSeq AND kind = @kind AND wearer_id = @wearerId
        """;

    /// <summary>Those whose press is in a range, in time order.</summary>
    public List<StoredStrip> In(TimeRange range) =>
        [.. new Devices(database).All().SelectMany(device => On(device, range)).OrderBy(strip => strip.PressS)];

    /// <inheritdoc cref="EcgStrip.Of"/>
    public EcgStrip? Read(StoredStrip strip) =>
        EcgStrip.Of(strip, [.. Records(strip.Device, strip.Seqs).Select(record => record.Bytes)]);

    /// <summary>Deletes the whole of each strip that reaches into a range. For use inside a transaction.</summary>
    public void Delete(TimeRange range)
    {
        foreach (StoredStrip strip in In(new TimeRange(range.FromS - ReachS, range.UntilS + ReachS)))
        {
            // One that cannot be read may reach as far as any.
            if (range.Holds(strip.PressS) || Read(strip)?.Span.Overlaps(range) != false)
            {
                database.Execute($"DELETE FROM other_records WHERE {IsInSeqs}", Parameters(strip.Device, strip.Seqs));
            }
        }
    }

    private IEnumerable<StoredStrip> On(StoredDevice device, TimeRange range)
    {
        TimeLine timeLine = history.AllPeriods.FirstOrDefault(period => period.Device.Id == device.Id)?.TimeLine
            ?? new Clocks(database).TimeLine(device);
        foreach ((DeviceMoment press, SeqRange seqs) in Presses(device, SeqsAround(device, timeLine, range)))
        {
            if (timeLine.UtcS(press.Boot, press.TimeUs) is { } pressS && range.Holds(pressS))
            {
                yield return new StoredStrip(device, seqs, pressS, timeLine.At(press.Boot, press.TimeUs).Quality);
            }
        }
    }

    /// <summary>The beats on either side of a range bound its records, so a day is read without the year.</summary>
    private SeqRange SeqsAround(StoredDevice device, TimeLine timeLine, TimeRange range)
    {
        var records = new RecordStore(database);
        int[] boots = [.. timeLine.DatedBoots];
        int? FirstSeqAt(double utcS)
        {
            int index = Array.FindLastIndex(boots, boot => timeLine.UtcS(boot, timeUs: 0) <= utcS);
            return index < 0
                ? null
                : records.FirstSeqAt(device, boots[index], timeLine.DeviceTimeUs(boots[index], utcS));
        }

        if (FirstSeqAt(range.UntilS + ReachS) is not { } pastEarlierBeats)
        {
            return default;
        }

        int untilSeq = records
            .Beats(device, pastEarlierBeats)
            .Select(beat => beat.Beat.Seq)
            .FirstOrDefault(int.MaxValue);
        return new SeqRange(FirstSeqAt(range.FromS - ReachS) ?? 0, untilSeq);
    }

    private Dictionary<DeviceMoment, SeqRange> Presses(StoredDevice device, SeqRange seqs)
    {
        Dictionary<DeviceMoment, SeqRange> presses = [];
        foreach (LoggedRecord record in Records(device, seqs))
        {
            if (StripOwners.PressOf(record) is { } press)
            {
                int fromSeq = presses.TryGetValue(press, out SeqRange earlier) ? earlier.From : record.Seq;
                presses[press] = new SeqRange(fromSeq, record.Seq + 1);
            }
        }

        return presses;
    }

    private IEnumerable<LoggedRecord> Records(StoredDevice device, SeqRange seqs) =>
        database.Query(
            $"SELECT seq, boot, bytes FROM other_records WHERE {IsInSeqs} ORDER BY seq",
            row => new LoggedRecord(row.Int("seq"), row.Int("boot"), row.Bytes("bytes")),
            Parameters(device, seqs)
        );

    private (string, object?)[] Parameters(StoredDevice device, SeqRange seqs) =>
        [
            ("@deviceId", device.Id),
            ("@fromSeq", seqs.From),
            ("@untilSeq", seqs.Until),
            ("@kind", (int)RecordKind.EcgStrip),
            ("@wearerId", history.Wearer.Id),
        ];
}
