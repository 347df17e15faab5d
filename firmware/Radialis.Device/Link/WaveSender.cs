using System;
using Radialis.Drivers;
using Radialis.Protocol;
using Radialis.Signals;

namespace Radialis.Device;

/// <summary>Sends live signals while a bridge keeps asking. They are not logged, so what the radio drops, or is too slow for, is a gap.</summary>
internal sealed class WaveSender
{
    private readonly FrontEnd _frontEnd;
    private readonly WaveBlock _block = new();

    // In the order of their bits in Streams, from the second.
    private readonly TraceBlock[] _traces;
    private long _untilUs;
    private Streams _wanted;
    private Streams _waiting;
    private int _trace;
    private int _sent;

    public WaveSender(FrontEnd frontEnd, WristSensors wrist, BeatPipeline pipeline)
    {
        _frontEnd = frontEnd;
        _traces = new[] { wrist.Force, pipeline.Tonometer.Pulse, wrist.MotionChip.Motion, wrist.AirChip.Air, pipeline.Body.Poses };
    }

    public void Stream(int seconds, Streams streams, long nowUs)
    {
        _untilUs = nowUs + seconds * 1_000_000L;
        _wanted = streams;
        _waiting = Streams.None;
    }

    public bool Wants(Streams streams, long nowUs) => nowUs < _untilUs && (_wanted & streams) != 0;

    /// <summary>Notes which signals have new samples, in place of any not yet sent.</summary>
    public void Offer(Streams fresh, long nowUs)
    {
        if (nowUs < _untilUs)
        {
            _waiting |= fresh & _wanted;
            _sent = (fresh & _traces[_trace].Stream) != 0 ? 0 : _sent;

            // A poll of the motion sensor overwrites the force samples before they have their time.
            _waiting &= (fresh & Streams.Motion) != 0 ? ~Streams.Force : ~Streams.None;
        }
    }

    public bool HasMore() => _waiting != Streams.None;

    public bool TryFill(Frame frame)
    {
        if ((_waiting & Streams.EcgAndPpg) != 0)
        {
            _waiting &= ~Streams.EcgAndPpg;
            if (_frontEnd.Chip.Count > 0)
            {
                WriteWaves(frame);
                return true;
            }
        }

        for (int tried = 0; _waiting != Streams.None && tried <= _traces.Length; tried++)
        {
            TraceBlock trace = _traces[_trace];
            if ((_waiting & trace.Stream) != 0 && _sent < trace.Count)
            {
                _sent = trace.Write(frame, _sent);
                return true;
            }

            _waiting &= ~trace.Stream;
            _trace = (_trace + 1) % _traces.Length;
            _sent = 0;
        }

        return false;
    }

    private void WriteWaves(Frame frame)
    {
        Max86150 chip = _frontEnd.Chip;
        _block.FirstSample = (int)_frontEnd.FirstSample;
        _block.TimeUs = _frontEnd.Pipeline.Clock.TimeUs(_frontEnd.FirstSample << 8);
        _block.PeriodUsQ8 = _frontEnd.Pipeline.Clock.PeriodUsQ8();
        _block.LedMicroamps = _frontEnd.LedSteps * Max86150.LedStepMicroamps;
        _block.Count = chip.Count;
        Array.Copy(chip.Ecg, _block.Ecg, chip.Count);
        Array.Copy(chip.Ppg, _block.Ppg, chip.Count);
        _block.Write(frame);
    }
}
