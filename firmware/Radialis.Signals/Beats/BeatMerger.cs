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

    // By this age, the ECG and PPG have given out any beat that could claim a force pulse.
    private const int UnclaimedUs = 3_500_000;

    // They count as silent after this long without a beat.
    private const int SilentUs = 2_500_000;

    // A pulse's height is in 16ths of the record's step of 4 counts. The 4 rounds the shift from Q8 to Q5.
    private const int AmplitudeStepLogQ8 = (4 << 8) - 4;

    private readonly Tonometer _tonometer;
    private readonly SampleClock _forceClock;
    private readonly PoseHistory _poses;
    private readonly PressureEstimator _pressure;
    private readonly IBeatSink _sink;
    private readonly BeatRecord _forceOnlyBeat = new();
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
        _forceClock = forceClock;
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
        // The time within which this beat's force pulse must lie.
        long fromUs = beat.TimeUs + SoonestUs;
        long untilUs = beat.TimeUs + LatestUs;
        if ((beat.Flags & BeatFlags.NoPulse) == 0)
        {
            long fingerUs = beat.TimeUs + beat.FootUs;
            untilUs = fingerUs + AfterFingerUs;
            if (beat.FootUs == 0 || beat.FootUs > SoonestUs + BeforeFingerUs)
            {
                fromUs = fingerUs - BeforeFingerUs;
            }
        }

        ClearForce(beat);
        TakeDetections(fromUs, claimant: null);
        TakeDetections(untilUs, claimant: beat);
        _lastBeatUs = beat.TimeUs;
        Finish(beat);
    }

    /// <summary>Gives out the force pulses that are too old to be claimed.</summary>
    public void Advance(long nowUs) => TakeDetections(nowUs - UnclaimedUs, claimant: null);

    /// <summary>No beat will claim what is waiting.</summary>
    public void Flush() => TakeDetections(long.MaxValue, claimant: null);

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
        int amplitudeLogQ5 = (FixedMath.Log2Q8(pulse.Amplitude) - AmplitudeStepLogQ8) >> 3;
        beat.ForceAmplitudeLog = FixedMath.Clamp(amplitudeLogQ5, 1, 255);
        beat.ForceMeanQ6 = (pulse.ForceShape >> Detection.MeanShift) & 0xFF;
        beat.ForceNotchQ5 = pulse.ForceShape & 0xFF;
    }

    /// <summary>Handles the detections before a time. Their first pulse goes to the claimant, if any.</summary>
    private void TakeDetections(long untilUs, BeatRecord? claimant)
    {
        DetectionQueue queue = _tonometer.Detections;
        while (queue.Count > 0)
        {
            long timeUs = _forceClock.TimeUs(queue.FirstQ8);
            if (timeUs >= untilUs)
            {
                return;
            }

            Detection detection = queue.Take();
            if (detection.Kind != DetectionKind.Beat)
            {
                NoteStateOrBreak(detection, timeUs);
                continue;
            }

            PulseUs = timeUs;
            PulseCounts = detection.Amplitude >> 2;
            PulseQuality = detection.Quality;
            if (claimant != null)
            {
                Join(claimant, detection, timeUs, Force.FollowMatched(detection));
                return;
            }

            BeatFlags flags = Force.Follow(detection, out int intervalQ8);
            if (timeUs - _lastBeatUs >= SilentUs)
            {
                GiveOutAsBeat(detection, timeUs, intervalQ8, flags);
            }
        }
    }

    private void NoteStateOrBreak(Detection detection, long timeUs)
    {
        if (detection.Kind == DetectionKind.State)
        {
            Force.State = detection.State;
            _sink.OnEvent(EventCode.ForceState, (int)detection.State, timeUs);
        }

        if (detection.Kind == DetectionKind.Break || detection.State == SignalState.Noise)
        {
            Force.Break();
        }
    }

    private void Join(BeatRecord beat, Detection pulse, long timeUs, BeatFlags flags)
    {
        if ((beat.Flags & BeatFlags.NoPulse) != 0)
        {
            beat.Flags = (beat.Flags & ~BeatFlags.NoPulse) | flags;
            beat.FootUs = (int)(timeUs - beat.TimeUs);
            StandInForPpg(beat, pulse);
        }
        else if (!pulse.Doubtful)
        {
            AddForce(beat, pulse);
            if (beat.HasArrivalTime())
            {
                long fingerUs = beat.TimeUs + beat.FootUs;
                _pressure.NoteFingerLag((int)(fingerUs - timeUs));
            }
        }
    }

    private void GiveOutAsBeat(Detection pulse, long timeUs, int intervalQ8, BeatFlags flags)
    {
        BeatRecord beat = _forceOnlyBeat;
        beat.TimeUs = timeUs;
        beat.IntervalUs = _forceClock.DurationUs(intervalQ8);
        beat.Flags = flags | BeatFlags.NoRPeak | Absence;
        beat.Quality = 100;
        StandInForPpg(beat, pulse);
        Finish(beat);
    }

    /// <summary>The force pulse takes the place of the PPG's.</summary>
    private void StandInForPpg(BeatRecord beat, Detection pulse)
    {
        AddForce(beat, pulse);
        beat.Flags |= BeatFlags.ForcePulse;
        beat.Quality = FixedMath.Min(beat.Quality, pulse.Doubtful ? pulse.Quality / 2 : pulse.Quality);
        beat.RiseUs = _forceClock.DurationUs(pulse.RiseQ8);
        beat.CrestUs = _forceClock.DurationUs(pulse.CrestQ8);
        beat.NotchUs = _forceClock.DurationUs(pulse.SpanQ8);
        beat.ForceLevelQ6 = pulse.ForceShape >> Detection.LevelShift;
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
