using Radialis.Device.Storage;
using Radialis.Protocol;
using Radialis.Signals;

namespace Radialis.Device;

/// <summary>Turns beats and events into log records, and notes in the log itself any it had to drop.</summary>
internal sealed class Recorder : IBeatSink
{
    private readonly IBoard _board;
    private readonly FlashStore _store;
    private readonly byte[] _bytes = new byte[BeatRecord.Size];
    private readonly EventRecord _event = new();
    private int _reportedDrops;

    public Recorder(IBoard board, FlashStore store)
    {
        _board = board;
        _store = store;
    }

    public void OnBeat(BeatRecord beat)
    {
        Append(_bytes, beat.Write(_bytes, 0));
        if (beat.IntervalUs != 0)
        {
            _board.Radio.ShowBeat(beat.IntervalUs, isRrInterval: (beat.Flags & BeatFlags.NoRPeak) == 0);
        }

        int unreportedDrops = _store.Log.Dropped - _reportedDrops;
        if (
            unreportedDrops != 0
            && _store.Ready
            && TryAppendEvent(EventCode.RecordsDropped, unreportedDrops, beat.TimeUs)
        )
        {
            _reportedDrops += unreportedDrops;
        }
    }

    public void OnEvent(EventCode code, int value, long timeUs) => TryAppendEvent(code, value, timeUs);

    public void OnClock(ClockRecord clock) => Append(_bytes, clock.Write(_bytes, 0));

    public bool Append(byte[] record, int size) => _store.Log.Append(record, size, _board.NowUs());

    private bool TryAppendEvent(EventCode code, int value, long timeUs)
    {
        _event.Code = code;
        _event.Value = value;
        _event.TimeUs = timeUs;
        return Append(_bytes, _event.Write(_bytes, 0));
    }
}
