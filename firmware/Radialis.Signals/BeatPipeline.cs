using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>All the signal stages together: every sensor's samples in, beats with pressure out.</summary>
internal sealed class BeatPipeline
{
    private readonly HumFilter _filter = new();
    private readonly RPeakDetector _peaks;
    private readonly PpgDetector _pulses;
    private bool _continuous;

    public BeatPipeline(IBeatSink sink)
    {
        _peaks = new RPeakDetector(_filter.Ecg);
        _pulses = new PpgDetector(_filter.Ppg);
        Body = new BodyTracker(sink);
        Tonometer = new Tonometer(sink);
        Merger = new BeatMerger(Tonometer, ForceClock, Body.History, Pressure, sink);
        Pairer = new BeatPairer(_peaks.Findings, _pulses.Findings, Clock, Merger);
    }

    /// <summary>Of the ECG and PPG.</summary>
    public readonly SampleClock Clock = new(1_000_000 / Timebase.SampleRateHz);
    public readonly SampleClock ForceClock = new(1_000_000 / Tonometer.RateHz);
    public readonly PressureEstimator Pressure = new();
    public readonly BodyTracker Body;
    public readonly Tonometer Tonometer;
    public readonly BeatMerger Merger;
    public readonly BeatPairer Pairer;

    /// <summary>Takes an even number of consecutive <see cref="SamplePair"/>s. Call <see cref="Break"/> first if any were lost since the last call.</summary>
    public void Process(long[] samples, int count, long firstSampleNumber)
    {
        if (!_continuous)
        {
            _continuous = true;
            _filter.Restart(firstSampleNumber, samples[0]);
        }

        for (int index = 0; index < count;)
        {
            index = _filter.Append(samples, index, count);
            if ((_filter.Ecg.Length & (Trace.HopTicks - 1)) == 0)
            {
                _peaks.Advance();
                _pulses.Advance();
                Pairer.Drain(false);
            }
        }
    }

    /// <summary>Takes consecutive force samples. Those of a moving arm hold no pulse worth the time it takes to look.</summary>
    public void ProcessForce(AxesBlock force, long firstTick)
    {
        if (Body.Gate.Moving)
        {
            Tonometer.Break();
        }
        else
        {
            Tonometer.Process(force, firstTick, Body.Arm.HeightCm);
        }
    }

    /// <summary>Gives out force pulses as beats of their own, once the ECG and PPG can no longer claim them.</summary>
    public void Advance(long nowUs, bool frontEndRuns)
    {
        Merger.Absence = frontEndRuns ? Pairer.Ecg.Absence() | Pairer.Ppg.Absence() : BeatFlags.EcgOff | BeatFlags.PpgOff;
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
            Pairer.Drain(true);
        }
    }
}
