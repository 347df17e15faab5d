using Radialis.Device;
using Radialis.Protocol;

namespace Radialis.SelfTest;

/// <summary>
/// A radio with a bridge at its far end, which takes the live signals, calibrates, pulls the log, and hashes all that
/// it is sent.
/// </summary>
internal sealed class ScriptedBridge : IRadio
{
    public const int EndS = 72;

    // The seconds at which commands are sent. Hello and a request for the status take turns at the last.
    private const int StreamS = 2;
    private const int ReadingS = 28;
    private const int PullS = EndS - 3;
    private const int AskEveryS = 11;

    private const Streams EveryStream =
        Streams.EcgAndPpg | Streams.Force | Streams.ForcePulse | Streams.Motion | Streams.Air | Streams.Pose;

    private readonly Hashes _hashes;
    private readonly PacketWriter _writer = new();
    private readonly PacketReader _reader = new();
    private readonly WaveBlock _waves = new();
    private readonly TraceBlock _trace = new(Streams.None, width: 1, TraceBlock.MostValues);
    private readonly BeatRecord _beat = new();
    private readonly EcgStripRecord _strip = new();
    private int _second;

    public ScriptedBridge(Hashes hashes)
    {
        _hashes = hashes;
    }

    /// <summary>How many beats were pulled, by their <see cref="PressureSources"/>.</summary>
    public readonly int[] Beats = new int[4];

    /// <summary>Sends the command of a second, once.</summary>
    public void OnSecond(int second)
    {
        Frame frame = _writer.Frame;
        if (second == _second || _writer.HasPacket)
        {
            return;
        }

        _second = second;
        if (second == StreamS)
        {
            Messages.WriteStreamWaves(frame, token: second, seconds: EndS - 8, EveryStream);
        }
        else if (second == ReadingS)
        {
            frame.Begin(FrameType.Calibrate, second);
            frame.BodyLength = Calibration().Write(frame.Bytes, Frame.BodyOffset);
        }
        else if (second == PullS)
        {
            Messages.WriteSendRecords(frame, token: second, fromSeq: 0, count: 1000, recordsPerFrame: 32);
        }
        else if (second % AskEveryS == 0)
        {
            frame.Begin(second % 2 == 0 ? FrameType.Hello : FrameType.GetStatus, second);
        }
        else
        {
            return;
        }

        _writer.Start();
    }

    public int PacketBytes() => PacketWriter.LargestPacketBytes;

    public int Receive(byte[] packet)
    {
        if (!_writer.HasPacket)
        {
            return 0;
        }

        int length = _writer.Peek(packet, PacketWriter.SmallestPacketBytes);
        _writer.Advance(length);
        return length;
    }

    public bool TrySend(byte[] packet, int length)
    {
        _hashes.Add(Stage.Protocol, packet, length);
        if (_reader.Take(packet, length))
        {
            Take(_reader.Frame);
        }

        return true;
    }

    public void Start(string name, PairingGuard guard)
    {
        for (int i = 0; i < name.Length; i++)
        {
            _hashes.Add(Stage.Protocol, name[i]);
        }
    }

    public void ShowBeat(int intervalUs, bool isRrInterval) => _hashes.Add(Stage.Detectors, intervalUs);

    public void ShowBattery(int percent) => _hashes.Add(Stage.Drivers, percent);

    // Every term is used, and with both signs.
    private static CalibrationRecord Calibration()
    {
        CalibrationRecord record = new()
        {
            TimeUs = (ReadingS - 1) * 1_000_000L,
            HalfLifeS = 40,
            BelowQ4 = 1600,
            AboveQ4 = 1900,
            AskSdQ2 = 60,
            HeightCm = -9,
            HeightSdPercent = 30,
            HeightSlopeQ12 = 900,
            HeightCurveQ20 = -700,
            ForceAmplitudeLogQ4 = 2900,
            ForceMeanQ6 = 22,
        };
        for (int feature = 0; feature < Features.Count; feature++)
        {
            record.ReferenceQ4[feature] = feature == Features.Arrival ? 3600 : 1500;
        }

        FillTerms(record.Sbp, levelQ2: 490, seed: 0);
        FillTerms(record.Dbp, levelQ2: 310, seed: 1);
        return record;
    }

    private static void FillTerms(PressureTerms terms, int levelQ2, int seed)
    {
        terms.LevelQ2 = levelQ2;
        terms.TransientQ2 = -13;
        terms.BaseSdQ2 = 20;
        terms.DriftSdQ2 = 20;
        terms.DailySdQ2 = 20;
        for (int feature = 0; feature < Features.Count; feature++)
        {
            // This varies the coefficients, between features and between the two pressures.
            int variant = 2 * feature + seed;
            terms.SlopesQ12[feature] = feature == Features.Arrival ? -2500 : 90 * (variant - 6);
            terms.SlopeSdsQ12[feature] = 300;
            terms.CurveQ8[feature % PressureTerms.CurveTerms] = 700 - 300 * variant;
        }
    }

    private static Stage StageOf(Streams stream) =>
        stream switch
        {
            Streams.Pose => Stage.Arm,
            Streams.ForcePulse => Stage.Detectors,
            _ => Stage.Drivers,
        };

    private void Take(Frame frame)
    {
        if (_waves.TryRead(frame))
        {
            _hashes.Add(Stage.Drivers, _waves.Ecg, _waves.Count);
            _hashes.Add(Stage.Drivers, _waves.Ppg, _waves.Count);
        }
        else if (_trace.TryRead(frame))
        {
            _hashes.Add(StageOf(_trace.Stream), _trace.Values, _trace.Count * _trace.Width);
        }
        else if (frame.Type == FrameType.Records)
        {
            TakeRecords(frame);
        }
    }

    private void TakeRecords(Frame frame)
    {
        int at = Messages.FirstRecordOffset;
        while (frame.HoldsRecordAt(at))
        {
            if (_beat.TryRead(frame.Bytes, Frame.BodyOffset + at))
            {
                TakeBeat(_beat);
            }
            else if (_strip.TryRead(frame.Bytes, Frame.BodyOffset + at))
            {
                TakeStrip(frame.Bytes, Frame.BodyOffset + at);
            }

            at += Record.SizeAt(frame.Bytes, Frame.BodyOffset + at);
        }
    }

    private void TakeStrip(byte[] bytes, int offset)
    {
        _hashes.Add(Stage.Log, _strip.FirstSample - _strip.PressSample);
        for (int i = 0; i < _strip.Count; i++)
        {
            _hashes.Add(Stage.Log, EcgStripRecord.SampleAt(bytes, offset, i));
        }
    }

    private void TakeBeat(BeatRecord beat)
    {
        int[] measurements =
        {
            (int)beat.TimeUs,
            beat.FootUs,
            beat.RiseUs,
            beat.CrestUs,
            beat.WidthUs,
            beat.AmplitudeLog,
            beat.Quality,
            beat.ForceAmplitudeLog,
            beat.ForceMeanQ6,
            beat.ForceNotchQ5,
            beat.NotchUs,
        };
        int[] pressures = { beat.SbpQ2, beat.DbpQ2, beat.MapQ2(), beat.SbpSdQ2, beat.DbpSdQ2 };
        _hashes.Add(Stage.Detectors, measurements, measurements.Length);
        _hashes.Add(Stage.Pressure, pressures, pressures.Length);
        Beats[(int)beat.Sources]++;
    }
}
