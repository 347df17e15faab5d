using System;
using Radialis.Device.Storage;
using Radialis.Protocol;

namespace Radialis.Device.Link;

/// <summary>Carries out the bridge's commands. Each is safe to repeat, since any answer may be lost.</summary>
internal sealed class CommandHandler
{
    // The acknowledged number only tells lost records from pulled ones, so it is not worth wearing the flash for.
    private const int AcknowledgeStoreGapUs = 60_000_000;

    private readonly IBoard _board;
    private readonly FlashStore _store;
    private readonly Recorder _recorder;
    private readonly Sensing _sensing;
    private readonly HealthMonitor _monitor;
    private readonly DeviceInfo _info = new();
    private readonly ClockRecord _clock = new();
    private readonly DeviceOptions _options = new();
    private int _storedAcknowledgedSeq;
    private long _acknowledgeDueUs;

    // A change of settings is answered only once it is in flash. −1 when none is waiting.
    private int _waitingToken = -1;
    private int _waitingRevision;

    public CommandHandler(IBoard board, FlashStore store, Recorder recorder, Sensing sensing, HealthMonitor monitor)
    {
        _board = board;
        _store = store;
        _recorder = recorder;
        _sensing = sensing;
        Waves = sensing.Waves;
        _monitor = monitor;
        Records = new RecordSender(store);
    }

    /// <summary>For reading one into. It holds nothing from one call to the next.</summary>
    public readonly CalibrationRecord Calibration = new();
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

        CommandResult result = CommandResult.Refused;
        switch (command.Type)
        {
            case FrameType.Hello:
                Describe(reply, token);
                return true;
            case FrameType.GetStatus:
                _monitor.WriteStatus(reply, token);
                return true;
            case FrameType.SendRecords
                when Messages.TryReadSendRecords(command, out int fromSeq, out int count, out int perFrame):
                Records.Begin(token, fromSeq, count, perFrame);
                return false;
            case FrameType.Calibrate when IsCalibration(command):
                Calibrate(token, true);
                return false;
            case FrameType.ForgetCalibration:
                Calibrate(token, false);
                return false;
            case FrameType.Configure when _options.TryRead(command) && _sensing.TryConfigure(_options, _board.NowUs()):
                AnswerOnceStored(token);
                return false;
            case FrameType.Acknowledge
                when Messages.TryReadAcknowledge(command, out int nextSeq) && nextSeq <= _store.Log.NextSeq:
                _store.Settings.AcknowledgedSeq =
                    nextSeq > _store.Settings.AcknowledgedSeq ? nextSeq : _store.Settings.AcknowledgedSeq;
                result = CommandResult.Done;
                break;
            case FrameType.SetClock when IsClock(command):
                _board.UtcMs = _clock.UtcMs + (_board.NowUs() - _clock.TimeUs) / 1000;
                _recorder.OnClock(_clock);
                result = CommandResult.Done;
                break;
            case FrameType.StreamWaves when Messages.TryReadStreamWaves(command, out int seconds, out Streams streams):
                Waves.Stream(seconds, streams, _board.NowUs());
                result = CommandResult.Done;
                break;
            case FrameType.None or > FrameType.Configure:
                result = CommandResult.UnknownCommand;
                break;
        }

        Messages.WriteResult(reply, token, result);
        return true;
    }

    public bool OwesReply() => _waitingToken >= 0;

    /// <returns>True when the reply holds an answer that had to wait for the flash.</returns>
    public bool TryFillLateReply(Frame reply)
    {
        if (_waitingToken < 0 || (_store.Ready && _store.Settings.StoredRevision - _waitingRevision < 0))
        {
            return false;
        }

        Messages.WriteResult(reply, _waitingToken, _store.Ready ? CommandResult.Done : CommandResult.NotStored);
        _waitingToken = -1;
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
        log.Hurry();
        _info.Id = _store.Ready ? _store.Settings.Id : 0;
        _info.Boot = _store.Settings.Boot;
        _info.TimeUs = _board.NowUs();
        _info.OldestSeq = log.OldestSeq;
        _info.NextSeq = log.NextSeq;
        _info.AcknowledgedSeq = _store.Settings.AcknowledgedSeq;
        _info.Unsaved = log.Unsaved;
        _info.Simulated = _board.IsSimulated;
        _info.Write(reply, token);
    }

    private bool IsCalibration(Frame command) =>
        command.HoldsRecordAt(0)
        && Calibration.TryRead(command.Bytes, Frame.BodyOffset)
        && Calibration.IsPlausible()
        && Calibration.TimeUs <= _board.NowUs() + Record.TimeStepUs;

    private bool IsClock(Frame command) =>
        command.HoldsRecordAt(0)
        && _clock.TryRead(command.Bytes, Frame.BodyOffset)
        && _clock.IsPlausible()
        && _clock.TimeUs <= _board.NowUs() + Record.TimeStepUs;

    private void Calibrate(int token, bool keep)
    {
        Settings settings = _store.Settings;
        Array.Clear(settings.Calibration, 0, settings.Calibration.Length);
        if (keep)
        {
            _recorder.Append(settings.Calibration, Calibration.Write(settings.Calibration, 0));
            _sensing.Pipeline.Pressure.Calibrate(settings.Calibration, 0);
        }
        else
        {
            _sensing.Pipeline.Pressure.Forget();
        }

        AnswerOnceStored(token);
    }

    private void AnswerOnceStored(int token)
    {
        _waitingToken = token;
        _waitingRevision = ++_store.Settings.Revision;
    }
}
