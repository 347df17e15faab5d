using Radialis.Device;
using Radialis.Protocol;

namespace Radialis.SelfTest;

/// <summary>A radio with a bridge at its far end, which takes the live signals, calibrates, pulls the log, and hashes all that it is sent.</summary>
internal sealed class ScriptedBridge : IRadio
{
    public const int EndS = 72;

    private const int ReadingS = 28;

    private readonly Hashes _hashes;
    private readonly PacketWriter _writer = new();
    private readonly PacketReader _reader = new();
    private readonly WaveBlock _waves = new();
    private readonly TraceBlock _trace = new(Streams.None, 1, TraceBlock.MostValues);
    private readonly BeatRecord _beat = new();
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
        if (second == 2)
        {
            Messages.WriteStreamWaves(
                frame,
                second,
                EndS - 8,
                Streams.EcgAndPpg | Streams.Force | Streams.ForcePulse | Streams.Motion | Streams.Air | Streams.Pose
            );
        }
        else if (second == ReadingS)
        {
            frame.Begin(FrameType.Calibrate, second);
            frame.BodyLength = Calibration().Write(frame.Bytes, Frame.BodyOffset);
        }
        else if (second == EndS - 3)
        {
            Messages.WriteSendRecords(frame, second, 0, 1000, 32);
        }
        else if (second % 11 == 0)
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
        };
        record.HeightSlopeQ12 = 900;
        record.HeightCurveQ20 = -700;
        record.ForceAmplitudeLogQ4 = 2900;
        record.ForceMeanQ6 = 22;
        for (int i = 0; i < 2 * Features.Count; i++)
        {
            PressureTerms terms = i % 2 == 0 ? record.Sbp : record.Dbp;
            terms.LevelQ2 = 490 - 180 * (i % 2);
            terms.TransientQ2 = -13;
            terms.BaseSdQ2 = terms.DriftSdQ2 = terms.DailySdQ2 = 20;
            terms.SlopesQ12[i / 2] = i < 2 ? -2500 : 90 * (i - 6);
            terms.SlopeSdsQ12[i / 2] = 300;
            terms.CurveQ8[i / 2 % PressureTerms.CurveTerms] = 700 - 300 * i;
            record.ReferenceQ4[i / 2] = i < 2 ? 3600 : 1500;
        }

        return record;
    }

    private void Take(Frame frame)
    {
        if (_waves.TryRead(frame))
        {
            _hashes.Add(Stage.Drivers, _waves.Ecg, _waves.Count);
            _hashes.Add(Stage.Drivers, _waves.Ppg, _waves.Count);
        }
        else if (_trace.TryRead(frame))
        {
            _hashes.Add(
                _trace.Stream == Streams.Pose ? Stage.Arm
                    : _trace.Stream == Streams.ForcePulse ? Stage.Detectors
                    : Stage.Drivers,
                _trace.Values,
                _trace.Count * _trace.Width
            );
        }

        for (
            int at = Messages.FirstRecordOffset;
            frame.Type == FrameType.Records && frame.HoldsRecordAt(at);
            at += Record.SizeAt(frame.Bytes, Frame.BodyOffset + at)
        )
        {
            BeatRecord beat = _beat;
            if (beat.TryRead(frame.Bytes, Frame.BodyOffset + at))
            {
                int[] found =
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
                _hashes.Add(Stage.Detectors, found, found.Length);
                _hashes.Add(Stage.Pressure, pressures, pressures.Length);
                Beats[(int)beat.Sources]++;
            }
        }
    }
}
