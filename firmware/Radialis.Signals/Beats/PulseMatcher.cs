using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>Merges the two detectors' findings in time order, and gives each pulse to the R peak that caused it.</summary>
internal sealed class PulseMatcher
{
    // No pulse reaches a finger sooner than 100 ms after its R peak, or later than 700 ms.
    private const int SoonestQ8 = Timebase.SecondQ8 / 10;
    private const int LatestQ8 = Timebase.SecondQ8 * 7 / 10;

    private readonly DetectionQueue _peaks;
    private readonly DetectionQueue _pulses;
    private readonly SampleClock _clock;
    private readonly IBeatSink _sink;
    private readonly BeatRecord _record = new();

    // R peaks that wait for a pulse. At a fast rate the next R peak comes just before it, so two can wait.
    private WaitingPeak _older = new();
    private WaitingPeak _newer = new();

    public PulseMatcher(DetectionQueue peaks, DetectionQueue pulses, SampleClock clock, IBeatSink sink)
    {
        _peaks = peaks;
        _pulses = pulses;
        _clock = clock;
        _sink = sink;
    }

    public readonly IntervalTracker Ecg = new(BeatFlags.EcgOff, BeatFlags.EcgNoise, Timebase.SampleRateHz);
    public readonly IntervalTracker Ppg = new(BeatFlags.PpgOff, BeatFlags.PpgNoise, Timebase.SampleRateHz);

    /// <summary>Handles every finding that nothing still to come could precede.</summary>
    /// <param name="final">Both signals have ended, so handle all of them.</param>
    public void Drain(bool final)
    {
        while (true)
        {
            long peakQ8 =
                _peaks.Count > 0 ? _peaks.FirstQ8
                : final ? long.MaxValue
                : _peaks.SettledQ8;
            long pulseQ8 =
                _pulses.Count > 0 ? _pulses.FirstQ8
                : final ? long.MaxValue
                : _pulses.SettledQ8;
            bool fromEcg = peakQ8 <= pulseQ8;
            ReleaseBefore((fromEcg ? peakQ8 : pulseQ8) - LatestQ8, BeatFlags.None);
            DetectionQueue queue = fromEcg ? _peaks : _pulses;
            if (queue.Count == 0)
            {
                return;
            }

            Handle(queue.Take(), fromEcg);
        }
    }

    private void Handle(Detection finding, bool fromEcg)
    {
        IntervalTracker tracker = fromEcg ? Ecg : Ppg;
        if (finding.Kind == DetectionKind.Beat)
        {
            if (fromEcg)
            {
                TakePeak(finding);
            }
            else
            {
                TakePulse(finding);
            }
        }
        else if (finding.Kind == DetectionKind.State)
        {
            tracker.State = finding.State;
            _sink.OnEvent(
                fromEcg ? EventCode.EcgState : EventCode.PpgState,
                (int)finding.State,
                _clock.TimeUs(finding.PositionQ8)
            );
            if (finding.State == SignalState.Noise)
            {
                tracker.Break();
            }
        }
        else
        {
            tracker.Break();
            if (!fromEcg)
            {
                ReleaseBefore(long.MaxValue, BeatFlags.Gap);
            }
        }
    }

    private void TakePeak(Detection finding)
    {
        Release(_older, BeatFlags.None);
        WaitingPeak peak = _older;
        _older = _newer;
        _newer = peak;
        peak.Waiting = true;
        peak.PositionQ8 = finding.PositionQ8;
        peak.Quality = finding.Quality;
        peak.Flags = Ecg.Follow(finding, out peak.IntervalQ8);
    }

    private void TakePulse(Detection pulse)
    {
        BeatFlags flags = Ppg.Follow(pulse, out int intervalQ8);
        WaitingPeak peak = _newer.Waiting && pulse.PositionQ8 - _newer.PositionQ8 >= SoonestQ8 ? _newer : _older;
        if (peak.Waiting)
        {
            ReleaseBefore(peak.PositionQ8, BeatFlags.None);
            peak.Waiting = false;

            // The rhythm is the ECG's to judge: a weak pulse may simply have been missed.
            Begin(
                peak.PositionQ8,
                peak.IntervalQ8,
                FixedMath.Min(peak.Quality, pulse.Quality),
                peak.Flags | (flags & ~BeatFlags.Irregular)
            );
            _record.FootUs = _clock.DurationUs(pulse.PositionQ8 - peak.PositionQ8);
        }
        else
        {
            ReleaseBefore(long.MaxValue, BeatFlags.None);
            Begin(pulse.PositionQ8, intervalQ8, pulse.Quality, flags | BeatFlags.NoRPeak | Ecg.Absence());
        }

        _record.RiseUs = _clock.DurationUs(pulse.RiseQ8);
        _record.CrestUs = _clock.DurationUs(pulse.CrestQ8);
        _record.WidthUs = _clock.DurationUs(pulse.SpanQ8);
        _record.AmplitudeLog = (12 * FixedMath.Log2Q8(pulse.Amplitude) + 128) >> 8;
        _sink.OnBeat(_record);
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
            Begin(
                peak.PositionQ8,
                peak.IntervalQ8,
                peak.Quality,
                peak.Flags | flags | BeatFlags.NoPulse | Ppg.Absence()
            );
            _sink.OnBeat(_record);
        }
    }

    private void Begin(long positionQ8, int intervalQ8, int quality, BeatFlags flags)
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
        public long PositionQ8;
        public int IntervalQ8;
        public int Quality;
        public BeatFlags Flags;
    }
}
