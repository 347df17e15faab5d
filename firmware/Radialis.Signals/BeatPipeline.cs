using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>All the signal stages together: every sensor's samples in, beats with pressure out.</summary>
internal sealed class BeatPipeline : IPeakListener
{
    private readonly HumFilter _filter = new();
    private readonly RPeakDetector _peakDetector;
    private readonly PpgDetector _pulseDetector;
    private bool _continuous;

    // A detector has advanced since beats were last made.
    private bool _matchDue;

    // The R peak whose force pulse is still to be measured, or 0.
    private long _unmeasuredPeakQ8;

    public BeatPipeline(IBeatSink sink)
    {
        _peakDetector = new RPeakDetector(_filter.Ecg) { Listener = this };
        _pulseDetector = new PpgDetector(_filter.Ppg);
        Body = new BodyTracker(sink);
        Tonometer = new Tonometer(sink);
        Merger = new BeatMerger(Tonometer, ForceClock, Body.History, Pressure, sink);
        Matcher = new PulseMatcher(_peakDetector.Detections, _pulseDetector.Detections, Clock, Merger);
    }

    /// <summary>Of the ECG and PPG.</summary>
    public readonly SampleClock Clock = new(1_000_000 / Timebase.SampleRateHz);
    public readonly SampleClock ForceClock = new(1_000_000 / Tonometer.RateHz);
    public readonly PressureEstimator Pressure = new();
    public readonly BodyTracker Body;
    public readonly Tonometer Tonometer;
    public readonly BeatMerger Merger;
    public readonly PulseMatcher Matcher;

    /// <summary>
    /// Takes an even number of consecutive <see cref="SamplePair"/>s.
    /// Call <see cref="Break"/> first if any were lost since the last call.
    /// </summary>
    /// <returns>Whether it detected anything, which is what takes the time.</returns>
    public bool Process(byte[] samples, int count, long firstSampleNumber)
    {
        HumFilter filter = _filter;
        DetectionQueue peaks = _peakDetector.Detections;
        DetectionQueue pulses = _pulseDetector.Detections;
        int detectionsBefore = peaks.Count + pulses.Count;
        if (!_continuous)
        {
            _continuous = true;
            filter.Restart(firstSampleNumber, samples);
        }

        int taken = 0;
        while (taken < count)
        {
            taken = filter.Append(samples, taken, count);
            int ticks = filter.Ecg.Length;
            if (ticks % Trace.HopTicks == 0)
            {
                _peakDetector.Advance();
                if (ticks % (2 * Trace.HopTicks) == 0)
                {
                    _pulseDetector.Advance();
                }

                _matchDue = true;
            }
        }

        return peaks.Count + pulses.Count != detectionsBefore;
    }

    /// <summary>
    /// Makes beats of what has been detected.
    /// It is apart from <see cref="Process"/> so that the ECG can be drained between the two.
    /// </summary>
    public void Finish()
    {
        if (_matchDue)
        {
            _matchDue = false;
            MeasureForce();
            Matcher.Drain(final: false);
        }
    }

    /// <summary>Takes consecutive force samples. Those of a moving arm are not worth searching for a pulse.</summary>
    public void ProcessForce(AxesBlock force, long firstTick)
    {
        if (Body.Gate.Moving && Body.Arm.Position != ArmPosition.Unknown)
        {
            Tonometer.Break(spoilt: true);
        }
        else
        {
            Tonometer.Process(force, firstTick, Body.Arm.HeightCm);
        }
    }

    /// <summary>A sound R peak tells the other two detectors what to expect.</summary>
    public void OnPeak(long positionQ8, int intervalTicks)
    {
        if (intervalTicks != 0)
        {
            _pulseDetector.Guide(intervalTicks);
        }

        // A force pulse is measured as late as possible, so that the force's trace holds all of it.
        MeasureForce();
        _unmeasuredPeakQ8 = positionQ8;
    }

    /// <summary>Gives out force pulses as beats of their own, once the ECG and PPG can no longer claim them.</summary>
    public void Advance(long nowUs, bool frontEndRuns)
    {
        Merger.Absence = frontEndRuns
            ? Matcher.Ecg.Absence() | Matcher.Ppg.Absence()
            : BeatFlags.EcgOff | BeatFlags.PpgOff;
        Merger.Advance(nowUs);
    }

    /// <summary>The light level is about to step, which must not be taken for a pulse.</summary>
    public void BreakPpg() => _filter.UnsettlePpg();

    /// <summary>ECG and PPG samples were lost. Gives out every beat from before the loss.</summary>
    public void Break()
    {
        if (_continuous)
        {
            _continuous = false;
            _peakDetector.Break();
            _pulseDetector.Break();
            MeasureForce();
            Matcher.Drain(final: true);
        }
    }

    private void MeasureForce()
    {
        if (_unmeasuredPeakQ8 != 0)
        {
            long peakUs = Clock.TimeUs(_unmeasuredPeakQ8);
            Tonometer.MeasureAfter(ForceClock.NewestSampleAt(peakUs));
            _unmeasuredPeakQ8 = 0;
        }
    }
}
