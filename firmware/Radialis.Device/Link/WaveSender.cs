using Radialis.Drivers;
using Radialis.Protocol;
using Radialis.Signals;

namespace Radialis.Device;

/// <summary>Sends live signals while a bridge keeps asking. They are not logged, so what the radio drops, or is too slow for, is a gap.</summary>
internal sealed class WaveSender
{
    private readonly FrontEnd _frontEnd;
    private readonly WristSensors _wrist;
    private long _untilUs;
    private Streams _wanted;

    // Each is sent straight from its sensor's last poll, the lowest bit first.
    private int _waiting;
    private int _sending;
    private int _sent;

    public WaveSender(FrontEnd frontEnd, WristSensors wrist)
    {
        _frontEnd = frontEnd;
        _wrist = wrist;
    }

    public void Stream(int seconds, Streams streams, long nowUs)
    {
        _untilUs = nowUs + seconds * 1_000_000L;
        _wanted = streams;

        // A renewal must not cost the samples that are waiting.
        _waiting &= (int)streams;
        _sent = (_waiting & _sending) != 0 ? _sent : 0;
    }

    public bool Wants(Streams streams, long nowUs) => nowUs < _untilUs && (_wanted & streams) != 0;

    /// <summary>Notes which signals have new samples, in place of any not yet sent.</summary>
    public void Offer(Streams fresh, long nowUs)
    {
        if (nowUs < _untilUs)
        {
            _waiting |= (int)(fresh & _wanted);
            _sent = ((int)fresh & _sending) != 0 ? 0 : _sent;
        }
    }

    public bool HasMore() => _waiting != 0;

    public bool TryFill(Frame frame)
    {
        while (_waiting != 0)
        {
            _sending = _sent > 0 ? _sending : _waiting & -_waiting;
            int count = CountOf((Streams)_sending);
            bool filled = _sent < count;
            _sent = filled ? Write(frame, (Streams)_sending, count) : count;
            if (_sent >= count)
            {
                _waiting &= ~_sending;
                _sent = 0;
            }

            if (filled)
            {
                return true;
            }
        }

        return false;
    }

    private int CountOf(Streams stream) =>
        stream switch
        {
            Streams.EcgAndPpg => _frontEnd.Chip.Count,
            Streams.Force => _wrist.Force.Count,
            Streams.ForcePulse => _wrist.Force.Count == 0 ? 0 : _frontEnd.Pipeline.Tonometer.Count,
            Streams.Motion => _wrist.MotionChip.Motion.Count,
            Streams.Air => _wrist.AirChip.Air.Count,
            Streams.Pose => _wrist.MotionChip.Motion.Count == 0 ? 0 : _frontEnd.Pipeline.Body.Poses.Count,
            _ => 0,
        };

    /// <returns>The first sample not written.</returns>
    private int Write(Frame frame, Streams stream, int count)
    {
        BeatPipeline pipeline = _frontEnd.Pipeline;
        switch (stream)
        {
            case Streams.EcgAndPpg:
                WaveBlock.Write(
                    frame,
                    (int)_frontEnd.FirstSample,
                    pipeline.Clock.TimeUs(_frontEnd.FirstSample << 8),
                    pipeline.Clock.PeriodUsQ8(),
                    _frontEnd.LedSteps * Max86150.LedStepMicroamps,
                    _frontEnd.Chip.Bytes,
                    count
                );
                return count;
            case Streams.ForcePulse:
                TraceBlock.Begin(frame, stream, 1, 0, count, _wrist.Force.TimeUs, _wrist.Force.PeriodUsQ8);
                for (int i = 0; i < count; i++)
                {
                    frame.Append(pipeline.Tonometer.CleanedQ2(i), 3);
                }

                return count;
            case Streams.Force or Streams.Motion:
                return (stream == Streams.Force ? _wrist.Force : _wrist.MotionChip.Motion).Write(frame, stream, _sent);
            default:
                return (stream == Streams.Air ? _wrist.AirChip.Air : pipeline.Body.Poses).Write(frame, _sent);
        }
    }
}
