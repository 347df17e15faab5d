using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>All the signal stages together: every sensor's samples in, beats with pressure out.</summary>
internal sealed class BeatPipeline : IPeakListener
{
    private readonly HumFilter _filter = new();
    private readonly RPeakDetector _peaks;
    private readonly PpgDetector _pulses;
    private bool _continuous;
    private bool _unpaired;
    private long _unmeasuredPeakQ8;

    public BeatPipeline(IBeatSink sink)
    {
        _peaks = new RPeakDetector(_filter.Ecg) { Listener = this };
        _pulses = new PpgDetector(_filter.Ppg);
        Body = new BodyTracker(sink);
        Tonometer = new Tonometer(sink);
        Merger = new BeatMerger(Tonometer, ForceClock, Body.History, Pressure, sink);
        Pairer = new PulseMatcher(_peaks.Findings, _pulses.Findings, Clock, Merger);
    }

    /// <summary>Of the ECG and PPG.</summary>
    public readonly SampleClock Clock = new(1_000_000 / Timebase.SampleRateHz);
    public readonly SampleClock ForceClock = new(1_000_000 / Tonometer.RateHz);
    public readonly PressureEstimator Pressure = new();
    public readonly BodyTracker Body;
    public readonly Tonometer Tonometer;
    public readonly BeatMerger Merger;
    public readonly PulseMatcher Pairer;

    /// <summary>Takes an even number of consecutive <see cref="SamplePair"/>s. Call <see cref="Break"/> first if any were lost since the last call.</summary>
    /// <returns>Whether it found anything, which is what takes the time.</returns>
    public bool Process(byte[] pairs, int count, long firstSampleNumber)
    {
        int found = _peaks.Findings.Count + _pulses.Findings.Count;
        if (!_continuous)
        {
            _continuous = true;
            _filter.Restart(firstSampleNumber, pairs);
        }

        for (int index = 0; index < count; )
        {
            index = _filter.Append(pairs, index, count);
            if ((_filter.Ecg.Length & (Trace.HopTicks - 1)) == 0)
            {
                _peaks.Advance();
                if ((_filter.Ecg.Length & Trace.HopTicks) == 0)
                {
                    _pulses.Advance();
                }

                _unpaired = true;
            }
        }

        return _peaks.Findings.Count + _pulses.Findings.Count != found;
    }

    /// <summary>Makes beats of what has been found. It is apart from <see cref="Process"/> so that the ECG can be drained between the two.</summary>
    public void Finish()
    {
        if (_unpaired)
        {
            _unpaired = false;
            MeasureForce();
            Pairer.Drain(false);
        }
    }

    /// <summary>Takes consecutive force samples. Those of a moving arm hold no pulse worth the time it takes to look.</summary>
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

    public void OnPeak(long positionQ8)
    {
        MeasureForce();
        _unmeasuredPeakQ8 = positionQ8;
    }

    /// <summary>Gives out force pulses as beats of their own, once the ECG and PPG can no longer claim them.</summary>
    public void Advance(long nowUs, bool frontEndRuns)
    {
        Merger.Absence = frontEndRuns
            ? Pairer.Ecg.Absence() | Pairer.Ppg.Absence()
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
            _peaks.Break();
            _pulses.Break();
            MeasureForce();
            Pairer.Drain(true);
        }
    }

    private void MeasureForce()
    {
        if (_unmeasuredPeakQ8 != 0)
        {
            Tonometer.MeasureAfter(ForceClock.NewestSampleAt(Clock.TimeUs(_unmeasuredPeakQ8)));
            _unmeasuredPeakQ8 = 0;
        }
    }
}
