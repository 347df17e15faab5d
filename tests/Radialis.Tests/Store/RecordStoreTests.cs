using Radialis.Core;
using Radialis.Protocol;
using Radialis.Store;

namespace Radialis.Tests.Store;

public class RecordStoreTests
{
    [Fact]
    public void Records_from_a_later_firmware_are_kept_as_they_came()
    {
        using var scratch = new Scratch();
        using Database database = Database.Open(scratch["s.db"], create: true);
        byte[] longerBeat = new byte[BeatRecord.Size + 2];
        new BeatRecord { TimeUs = 2_000_000 }.Write(longerBeat, 0);
        longerBeat[1] += 2;
        byte[] unknownKind = [77, 2, 8, 9];
        LoggedRecord[] records = [new(Seq: 0, Boot: 1, unknownKind), new(Seq: 1, Boot: 1, longerBeat)];
        StoredDevice device = new Devices(database).Register(1, "a", Sources.Device);
        var store = new RecordStore(database);

        store.Add(device, new LogBatch(new SeqRange(0, 2), records, Missing: []));

        Assert.Equal(2, store.Beats(device).Single().Beat.TimeS);
        Assert.Equal(records.Select(Logs.Text), store.OtherRecords(device).Select(Logs.Text));
    }
}
