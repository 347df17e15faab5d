using Radialis.Device.Storage;
using Radialis.Protocol;

namespace Radialis.Device.Link;

/// <summary>Carries out the bridge's commands. Each is safe to repeat, since any answer may be lost.</summary>
internal sealed class CommandHandler
{
    // The acknowledged number only tells lost records from pulled ones, so it is not worth wearing the flash for.
    private const int AcknowledgeStoreGapUs = 60_000_000;

    private const int NoToken = -1;

    private readonly IBoard _board;
    private readonly FlashStore _store;
    private readonly Recorder _recorder;
    private readonly Sensing _sensing;
    private readonly HealthMonitor _monitor;
    private readonly CalibrationKeeper _calibration;
    private readonly Holdings _holdings;
    private readonly DeviceInfo _info = new();
    private readonly ClockRecord _clock = new();
    private readonly DeviceOptions _options = new();
    private int _storedAcknowledgedSeq;
    private long _acknowledgeDueUs;

    // A change of settings is answered only once it is in flash.
    private int _waitingToken = NoToken;
    private int _waitingRevision;

    public CommandHandler(
        IBoard board,
        FlashStore store,
        Recorder recorder,
        Sensing sensing,
        HealthMonitor monitor,
        CalibrationKeeper calibration
    )
    {
        _board = board;
        _store = store;
        _recorder = recorder;
        _sensing = sensing;
        Waves = sensing.Waves;
        _monitor = monitor;
        _calibration = calibration;
        _holdings = new Holdings(store.Settings.Wearers);
        Records = new RecordSender(store);
    }

    public readonly RecordSender Records;
    public readonly WaveSender Waves;

    /// <returns>True when the reply holds a frame to send now.</returns>
    public bool Handle(Frame command, Frame reply)
    {
        int token = command.Token;
        if (command.Version != Frame.CurrentVersion)
        {
            Messages.WriteResult(reply, token, CommandResult.UnknownVersion);
            return true;
        }

        // A known command whose body is wrong matches no case, and is refused.
        CommandResult result = CommandResult.Refused;
        switch (command.Type)
        {
            case FrameType.Hello:
                Describe(reply, token);
                return true;
            case FrameType.GetStatus:
                _monitor.WriteStatus(reply, token);
                return true;
            case FrameType.GetHoldings:
                _calibration.Describe(_holdings);
                _holdings.Write(reply, token);
                return true;
            case FrameType.SendRecords
                when Messages.TryReadSendRecords(command, out int fromSeq, out int count, out int perFrame):
                Records.Begin(token, fromSeq, count, perFrame);
                return false;
            case FrameType.Calibrate when _calibration.TryApply(command, _board.NowUs()):
                AnswerOnceStored(token);
                return false;
            case FrameType.ForgetCalibration:
                _calibration.Forget();
                AnswerOnceStored(token);
                return false;
            case FrameType.SetWearers
                when _store.Settings.Wearers.TryRead(command.Bytes, Frame.BodyOffset, command.BodyLength):
                AnswerOnceStored(token);
                return false;
            case FrameType.Configure when _options.TryRead(command) && _sensing.TryConfigure(_options, _board.NowUs()):
                AnswerOnceStored(token);
                return false;
            case FrameType.Acknowledge
                when Messages.TryReadAcknowledge(command, out int nextSeq) && nextSeq <= _store.Log.NextSeq:
                Acknowledge(nextSeq);
                result = CommandResult.Done;
                break;
            case FrameType.SetClock when TryReadClock(command):
                SetClock();
                result = CommandResult.Done;
                break;
            case FrameType.StreamWaves when Messages.TryReadStreamWaves(command, out int seconds, out Streams streams):
                Waves.Stream(seconds, streams, _board.NowUs());
                result = CommandResult.Done;
                break;
            case FrameType.None or > FrameType.SetWearers:
                result = CommandResult.UnknownCommand;
                break;
        }

        Messages.WriteResult(reply, token, result);
        return true;
    }

    public bool OwesReply() => _waitingToken != NoToken;

    /// <returns>True when the reply holds an answer that had to wait for the flash.</returns>
    public bool TryFillLateReply(Frame reply)
    {
        if (_waitingToken == NoToken)
        {
            return false;
        }

        bool isStillWriting = _store.Ready && _store.Settings.StoredRevision - _waitingRevision < 0;
        if (isStillWriting)
        {
            return false;
        }

        Messages.WriteResult(reply, _waitingToken, _store.Ready ? CommandResult.Done : CommandResult.NotStored);
        _waitingToken = NoToken;
        return true;
    }

    public void StoreAcknowledgement(long nowUs)
    {
        Settings settings = _store.Settings;
        if (settings.AcknowledgedSeq != _storedAcknowledgedSeq && nowUs >= _acknowledgeDueUs)
        {
            _storedAcknowledgedSeq = settings.AcknowledgedSeq;
            _acknowledgeDueUs = nowUs + AcknowledgeStoreGapUs;
            settings.Revision++;
        }
    }

    private void Describe(Frame reply, int token)
    {
        RecordLog log = _store.Log;
        Settings settings = _store.Settings;
        DeviceInfo info = _info;
        log.Hurry();
        info.Id = _store.Ready ? settings.Id : 0;
        info.Boot = settings.Boot;
        info.TimeUs = _board.NowUs();
        info.OldestSeq = log.OldestSeq;
        info.NextSeq = log.NextSeq;
        info.AcknowledgedSeq = settings.AcknowledgedSeq;
        info.Unsaved = log.Unsaved;
        info.Simulated = _board.IsSimulated;
        info.Write(reply, token);
    }

    private void Acknowledge(int nextSeq)
    {
        Settings settings = _store.Settings;
        if (nextSeq > settings.AcknowledgedSeq)
        {
            settings.AcknowledgedSeq = nextSeq;
        }
    }

    private bool TryReadClock(Frame command) =>
        command.HoldsRecordAt(0)
        && _clock.TryRead(command.Bytes, Frame.BodyOffset)
        && _clock.IsPlausible()
        && _clock.TimeUs <= _board.NowUs() + Record.TimeStepUs;

    private void SetClock()
    {
        long sinceMs = (_board.NowUs() - _clock.TimeUs) / 1000;
        _board.UtcMs = _clock.UtcMs + sinceMs;
        _recorder.OnClock(_clock);
    }

    private void AnswerOnceStored(int token)
    {
        _store.Settings.Revision++;
        _waitingToken = token;
        _waitingRevision = _store.Settings.Revision;
    }
}
