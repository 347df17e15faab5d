using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>
/// Completes the beats of the ECG and PPG with their force pulse, the arm's pose and a pressure. The sensors have
/// clocks of their own, so this works in the processor's time. A force pulse that no beat claims becomes a beat itself.
/// </summary>
internal sealed class BeatMerger : IBeatSink
{
    // The wrist's pulse comes this long after the R peak, and a little before the finger's.
    private const int SoonestUs = 40_000;
    private const int LatestUs = 500_000;
    private const int BeforeFingerUs = 250_000;
    private const int AfterFingerUs = 120_000;

    // The other detectors have spoken by this age. They count as silent after the second.
    private const int UnclaimedUs = 3_500_000;
    private const int SilentUs = 2_500_000;

    private readonly Tonometer _tonometer;
    private readonly SampleClock _clock;
    private readonly PoseHistory _poses;
    private readonly PressureEstimator _pressure;
    private readonly IBeatSink _sink;
    private readonly BeatRecord _own = new();
    private long _lastBeatUs = -SilentUs;

    public BeatMerger(
        Tonometer tonometer,
        SampleClock forceClock,
        PoseHistory poses,
        PressureEstimator pressure,
        IBeatSink sink
    )
    {
        _tonometer = tonometer;
        _clock = forceClock;
        _poses = poses;
        _pressure = pressure;
        _sink = sink;
    }

    public readonly IntervalTracker Force = new(BeatFlags.None, BeatFlags.ForceNoise, Tonometer.RateHz);

    /// <summary>The latest force pulse, for placing the dome: its time, height in counts, and quality.</summary>
    public long PulseUs;
    public int PulseCounts;
    public int PulseQuality;

    /// <summary>The flags that say why the ECG and PPG are silent.</summary>
    public BeatFlags Absence = BeatFlags.EcgOff | BeatFlags.PpgOff;

    public void OnEvent(EventCode code, int value, long timeUs) => _sink.OnEvent(code, value, timeUs);

    public void OnBeat(BeatRecord beat)
    {
        bool hasPulse = (beat.Flags & BeatFlags.NoPulse) == 0;
        long fingerUs = beat.TimeUs + beat.FootUs;
        long fromUs =
            hasPulse && (beat.FootUs == 0 || beat.FootUs > SoonestUs + BeforeFingerUs)
                ? fingerUs - BeforeFingerUs
                : beat.TimeUs + SoonestUs;
        ClearForce(beat);
        Take(fromUs, null);
        Take(hasPulse ? fingerUs + AfterFingerUs : beat.TimeUs + LatestUs, beat);
        _lastBeatUs = beat.TimeUs;
        Finish(beat);
    }

    /// <summary>Gives out the force pulses that are too old to be claimed.</summary>
    public void Advance(long nowUs) => Take(nowUs - UnclaimedUs, null);

    /// <summary>No beat will claim what is waiting.</summary>
    public void Flush() => Take(long.MaxValue, null);

    private static void ClearForce(BeatRecord beat)
    {
        beat.ForceAmplitudeLog = 0;
        beat.ForceMeanQ6 = 0;
        beat.ForceNotchQ5 = 0;
        beat.ForceLevelQ6 = 0;
        beat.NotchUs = 0;
    }

    private static void AddForce(BeatRecord beat, Detection pulse)
    {
        beat.ForceAmplitudeLog = FixedMath.Clamp((FixedMath.Log2Q8(pulse.Amplitude) - 1020) >> 3, 1, 255);
        beat.ForceMeanQ6 = (pulse.Shares >> 8) & 255;
        beat.ForceNotchQ5 = pulse.Shares & 255;
    }

    /// <summary>Handles the findings before a time. The first pulse among them goes to the claimant, if there is one.</summary>
    private void Take(long untilUs, BeatRecord? claimant)
    {
        DetectionQueue queue = _tonometer.Findings;
        while (queue.Count > 0)
        {
            long timeUs = _clock.TimeUs(queue.FirstQ8);
            if (timeUs >= untilUs)
            {
                return;
            }

            Detection finding = queue.Take();
            if (finding.Kind != DetectionKind.Beat)
            {
                Note(finding, timeUs);
                continue;
            }

            BeatFlags flags = Force.Follow(finding, out int intervalQ8);
            PulseUs = timeUs;
            PulseCounts = finding.Amplitude >> 2;
            PulseQuality = finding.Quality;
            if (claimant != null)
            {
                Join(claimant, finding, timeUs, flags);
                return;
            }

            if (timeUs - _lastBeatUs >= SilentUs)
            {
                GiveOut(finding, timeUs, intervalQ8, flags);
            }
        }
    }

    private void Note(Detection finding, long timeUs)
    {
        if (finding.Kind == DetectionKind.State)
        {
            Force.State = finding.State;
            _sink.OnEvent(EventCode.ForceState, (int)finding.State, timeUs);
        }

        if (finding.Kind == DetectionKind.Break || finding.State == SignalState.Noise)
        {
            Force.Break();
        }
    }

    private void Join(BeatRecord beat, Detection pulse, long timeUs, BeatFlags flags)
    {
        if ((beat.Flags & BeatFlags.NoPulse) != 0)
        {
            // The rhythm is the ECG's to judge.
            beat.Flags = (beat.Flags & ~BeatFlags.NoPulse) | (flags & ~BeatFlags.Irregular);
            beat.FootUs = (int)(timeUs - beat.TimeUs);
            StandIn(beat, pulse);
        }
        else if (!pulse.Doubtful)
        {
            AddForce(beat, pulse);
            if (beat.HasArrivalTime())
            {
                _pressure.NoteFingerLag((int)(beat.TimeUs + beat.FootUs - timeUs));
            }
        }
    }

    private void GiveOut(Detection pulse, long timeUs, int intervalQ8, BeatFlags flags)
    {
        BeatRecord beat = _own;
        beat.TimeUs = timeUs;
        beat.IntervalUs = _clock.DurationUs(intervalQ8);
        beat.Flags = flags | BeatFlags.NoRPeak | Absence;
        beat.Quality = 100;
        StandIn(beat, pulse);
        Finish(beat);
    }

    /// <summary>The force pulse takes the place of the PPG's.</summary>
    private void StandIn(BeatRecord beat, Detection pulse)
    {
        AddForce(beat, pulse);
        beat.Flags |= BeatFlags.ForcePulse;
        beat.Quality = FixedMath.Min(beat.Quality, pulse.Doubtful ? pulse.Quality / 2 : pulse.Quality);
        beat.RiseUs = _clock.DurationUs(pulse.RiseQ8);
        beat.CrestUs = _clock.DurationUs(pulse.CrestQ8);
        beat.NotchUs = _clock.DurationUs(pulse.SpanQ8);
        beat.ForceLevelQ6 = pulse.Shares >> 16;
    }

    private void Finish(BeatRecord beat)
    {
        _poses.Describe(beat);
        beat.Round();
        _pressure.SeatedUs = _tonometer.SeatedUs;
        _pressure.Estimate(beat);
        _sink.OnBeat(beat);
    }
}
