using Radialis.Drivers;
using Radialis.Protocol;
using Radialis.Signals;

namespace Radialis.Device;

/// <summary>
/// Sends live signals while a bridge keeps asking. They are not logged, so what the radio drops, or is too slow for, is
/// a gap.
/// </summary>
internal sealed class WaveSender
{
    private readonly FrontEnd _frontEnd;
    private readonly WristSensors _wrist;
    private long _untilUs;
    private Streams _wanted;

    // The streams with samples to send. Each is sent straight from its sensor's last poll, the lowest bit first.
    private Streams _waiting;

    // A stream may need several frames. This is the one under way, and how many of its samples have gone.
    private Streams _sending;
    private int _sentSamples;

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
        _waiting &= streams;
        if ((_waiting & _sending) == 0)
        {
            _sentSamples = 0;
        }
    }

    public bool Wants(Streams streams, long nowUs) => nowUs < _untilUs && (_wanted & streams) != 0;

    /// <summary>Notes which signals have new samples, in place of any not yet sent.</summary>
    public void Offer(Streams fresh, long nowUs)
    {
        if (nowUs < _untilUs)
        {
            _waiting |= fresh & _wanted;
            if ((fresh & _sending) != 0)
            {
                _sentSamples = 0;
            }
        }
    }

    public bool HasMore() => _waiting != Streams.None;

    public bool TryFill(Frame frame)
    {
        while (_waiting != Streams.None)
        {
            if (_sentSamples == 0)
            {
                // A number and its negative share only their lowest set bit.
                _sending = _waiting & (Streams)(-(int)_waiting);
            }

            int count = CountOf(_sending);
            bool filled = _sentSamples < count;
            if (filled)
            {
                _sentSamples = Write(frame, _sending, count);
            }

            if (_sentSamples >= count)
            {
                _waiting &= ~_sending;
                _sentSamples = 0;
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
    private int Write(Frame frame, Streams stream, int count) =>
        stream switch
        {
            Streams.EcgAndPpg => WriteEcgAndPpg(frame, count),
            Streams.ForcePulse => WriteForcePulse(frame, count),
            Streams.Force => _wrist.Force.Write(frame, stream, _sentSamples),
            Streams.Motion => _wrist.MotionChip.Motion.Write(frame, stream, _sentSamples),
            Streams.Air => _wrist.AirChip.Air.Write(frame, _sentSamples),
            _ => _frontEnd.Pipeline.Body.Poses.Write(frame, _sentSamples),
        };

    private int WriteEcgAndPpg(Frame frame, int count)
    {
        FrontEnd frontEnd = _frontEnd;
        SampleClock clock = frontEnd.Pipeline.Clock;
        long timeUs = clock.TimeUs(frontEnd.FirstSample << 8);
        int ledMicroamps = frontEnd.LedSteps * Max86150.LedStepMicroamps;
        WaveBlock.Write(
            frame,
            (int)frontEnd.FirstSample,
            timeUs,
            clock.PeriodUsQ8(),
            ledMicroamps,
            frontEnd.Chip.Bytes,
            count
        );
        return count;
    }

    private int WriteForcePulse(Frame frame, int count)
    {
        Tonometer tonometer = _frontEnd.Pipeline.Tonometer;
        AxesBlock force = _wrist.Force;
        TraceBlock.Begin(frame, Streams.ForcePulse, width: 1, first: 0, count, force.TimeUs, force.PeriodUsQ8);
        for (int i = 0; i < count; i++)
        {
            frame.Append(tonometer.CleanedQ2(i), TraceBlock.ValueBytes);
        }

        return count;
    }
}
