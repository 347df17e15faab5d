using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>
/// Merges the ECG's and PPG's detections in time order, and gives each pulse to its R peak. Each signal checks the
/// other here: a pulse on time clears a doubtful R peak, and a sound ECG shows which pulses are only echoes.
/// </summary>
internal sealed class PulseMatcher
{
    // A pulse follows its R peak by 40 to 700 ms, and typically by 250. From 100 ms on it is never the last peak's.
    private const int SoonestQ8 = Timebase.SecondQ8 / 25;
    private const int SurelyOwnQ8 = Timebase.SecondQ8 / 10;
    private const int TypicalQ8 = Timebase.SecondQ8 / 4;
    private const int LatestQ8 = Timebase.SecondQ8 * 7 / 10;

    // A pulse is on time if its arrival, and so many before it, each came within 20 ms of the one before.
    // Noise does that about once in two hundred beats.
    private const int SteadyQ8 = Timebase.SecondQ8 / 50;
    private const int SteadyArrivals = 2;

    // The record holds a pulse's height in twelfths of a doubling.
    private const int AmplitudeStepsPerDoubling = 12;

    private readonly DetectionQueue _peaks;
    private readonly DetectionQueue _pulses;
    private readonly SampleClock _clock;
    private readonly IBeatSink _sink;
    private readonly BeatRecord _record = new();

    // R peaks that wait for a pulse. At a fast rate the next R peak comes just before it, so two can wait.
    private WaitingPeak _older = new();
    private WaitingPeak _newer = new();

    private int _lastArrivalQ8;
    private int _steadyArrivals;

    // Until this position a pulse can only be an echo of the last one, which had its R peak.
    private long _echoesUntilQ8;

    public PulseMatcher(DetectionQueue peaks, DetectionQueue pulses, SampleClock clock, IBeatSink sink)
    {
        _peaks = peaks;
        _pulses = pulses;
        _clock = clock;
        _sink = sink;
    }

    public readonly IntervalTracker Ecg = new(BeatFlags.EcgOff, BeatFlags.EcgNoise, Timebase.SampleRateHz);
    public readonly IntervalTracker Ppg = new(BeatFlags.PpgOff, BeatFlags.PpgNoise, Timebase.SampleRateHz);

    /// <summary>Handles every detection that nothing still to come could precede.</summary>
    /// <param name="final">Both signals have ended, so handle all of them.</param>
    public void Drain(bool final)
    {
        while (true)
        {
            long peakQ8 = SoonestNextQ8(_peaks, final);
            long pulseQ8 = SoonestNextQ8(_pulses, final);
            if (peakQ8 <= pulseQ8)
            {
                ReleaseBefore(peakQ8 - LatestQ8, BeatFlags.None);
                if (_peaks.Count == 0)
                {
                    return;
                }

                HandleEcg(_peaks.Take());
            }
            else
            {
                ReleaseBefore(pulseQ8 - LatestQ8, BeatFlags.None);
                if (_pulses.Count == 0)
                {
                    return;
                }

                HandlePpg(_pulses.Take());
            }
        }
    }

    /// <summary>Where a queue's next detection is, or the soonest it could be.</summary>
    private static long SoonestNextQ8(DetectionQueue queue, bool final)
    {
        if (queue.Count > 0)
        {
            return queue.FirstQ8;
        }

        return final ? long.MaxValue : queue.SettledQ8;
    }

    private void HandleEcg(Detection detection)
    {
        switch (detection.Kind)
        {
            case DetectionKind.Beat:
                TakePeak(detection);
                break;
            case DetectionKind.State:
                ChangeState(Ecg, EventCode.EcgState, detection);
                break;
            default:
                Ecg.Break();
                break;
        }
    }

    private void HandlePpg(Detection detection)
    {
        switch (detection.Kind)
        {
            case DetectionKind.Beat:
                TakePulse(detection);
                break;
            case DetectionKind.State:
                ChangeState(Ppg, EventCode.PpgState, detection);
                break;
            default:
                Ppg.Break();
                ReleaseBefore(long.MaxValue, BeatFlags.Gap);
                break;
        }
    }

    private void ChangeState(IntervalTracker tracker, EventCode code, Detection change)
    {
        tracker.State = change.State;
        _sink.OnEvent(code, (int)change.State, _clock.TimeUs(change.PositionQ8));
        if (change.State == SignalState.Noise)
        {
            tracker.Break();
        }
    }

    private void TakePeak(Detection detection)
    {
        // The older peak makes room, and its object is reused.
        Release(_older, BeatFlags.None);
        WaitingPeak peak = _older;
        _older = _newer;
        _newer = peak;
        peak.Waiting = true;
        peak.PositionQ8 = detection.PositionQ8;
        peak.Quality = detection.Quality;
        peak.IsSound = !detection.Doubtful;
        peak.Flags = Ecg.Space(detection.PositionQ8, out peak.IntervalQ8);
    }

    private void TakePulse(Detection pulse)
    {
        WaitingPeak peak = OwnerOf(pulse.PositionQ8);
        if (!peak.Waiting && pulse.PositionQ8 < _echoesUntilQ8 && Ecg.State == SignalState.Good)
        {
            return;
        }

        if (peak.Waiting)
        {
            BeginMatchedRecord(peak, pulse);
        }
        else
        {
            ReleaseBefore(long.MaxValue, BeatFlags.None);
            _steadyArrivals = 0;
            BeatFlags flags = Ppg.Follow(pulse, out int intervalQ8);
            BeginRecord(pulse.PositionQ8, intervalQ8, pulse.Quality, flags | BeatFlags.NoRPeak | Ecg.Absence());
        }

        _record.RiseUs = _clock.DurationUs(pulse.RiseQ8);
        _record.CrestUs = _clock.DurationUs(pulse.CrestQ8);
        _record.WidthUs = _clock.DurationUs(pulse.SpanQ8);
        _record.AmplitudeLog = (AmplitudeStepsPerDoubling * FixedMath.Log2Q8(pulse.Amplitude) + 128) >> 8;
        _sink.OnBeat(_record);
    }

    /// <summary>Of the last two R peaks, the one that gives a pulse the more typical arrival time.</summary>
    private WaitingPeak OwnerOf(long pulseQ8)
    {
        WaitingPeak newer = _newer;
        long arrivalQ8 = pulseQ8 - newer.PositionQ8;
        if (arrivalQ8 >= SurelyOwnQ8)
        {
            return newer;
        }

        long halfIntervalQ8 = (newer.PositionQ8 - _older.PositionQ8) >> 1;
        return arrivalQ8 >= SoonestQ8 && arrivalQ8 + halfIntervalQ8 >= TypicalQ8 ? newer : _older;
    }

    private void BeginMatchedRecord(WaitingPeak peak, Detection pulse)
    {
        ReleaseBefore(peak.PositionQ8, BeatFlags.None);
        peak.Waiting = false;

        int arrivalQ8 = (int)(pulse.PositionQ8 - peak.PositionQ8);
        int changeQ8 = arrivalQ8 - _lastArrivalQ8;
        bool isSteady = changeQ8 <= SteadyQ8 && changeQ8 >= -SteadyQ8;
        _steadyArrivals = isSteady ? FixedMath.Min(_steadyArrivals + 1, SteadyArrivals) : 0;
        _lastArrivalQ8 = arrivalQ8;

        bool isSound = peak.IsSound || (_steadyArrivals == SteadyArrivals && !pulse.Doubtful);
        BeatFlags flags = peak.Flags | Ppg.FollowMatched(pulse) | Ecg.Judge(isSound, ref peak.IntervalQ8);
        BeginRecord(peak.PositionQ8, peak.IntervalQ8, FixedMath.Min(peak.Quality, pulse.Quality), flags);
        _record.FootUs = _clock.DurationUs(arrivalQ8);

        // An eighth of the interval is left, for the pulse of a next beat whose R peak was missed.
        _echoesUntilQ8 = pulse.PositionQ8 + (peak.IntervalQ8 * 7 >> 3);
    }

    private void ReleaseBefore(long positionQ8, BeatFlags flags)
    {
        if (_older.Waiting && _older.PositionQ8 < positionQ8)
        {
            Release(_older, flags);
        }

        if (_newer.Waiting && _newer.PositionQ8 < positionQ8)
        {
            Release(_newer, flags);
        }
    }

    /// <summary>Gives out an R peak that got no pulse.</summary>
    private void Release(WaitingPeak peak, BeatFlags flags)
    {
        if (peak.Waiting)
        {
            peak.Waiting = false;
            _steadyArrivals = 0;
            flags |= peak.Flags | BeatFlags.NoPulse | Ppg.Absence() | Ecg.Judge(peak.IsSound, ref peak.IntervalQ8);
            BeginRecord(peak.PositionQ8, peak.IntervalQ8, peak.Quality, flags);
            _sink.OnBeat(_record);
        }
    }

    private void BeginRecord(long positionQ8, int intervalQ8, int quality, BeatFlags flags)
    {
        BeatRecord record = _record;
        record.TimeUs = _clock.TimeUs(positionQ8);
        record.IntervalUs = _clock.DurationUs(intervalQ8);
        record.Flags = flags;

        // Noise can match a template learned from noise.
        record.Quality = (flags & (BeatFlags.EcgNoise | BeatFlags.PpgNoise)) == 0 ? quality : quality / 2;
        record.FootUs = 0;
        record.RiseUs = 0;
        record.CrestUs = 0;
        record.WidthUs = 0;
        record.AmplitudeLog = 0;
    }

    private sealed class WaitingPeak
    {
        public bool Waiting;
        public bool IsSound;
        public long PositionQ8;
        public int IntervalQ8;
        public int Quality;
        public BeatFlags Flags;
    }
}
