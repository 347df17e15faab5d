using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>All the signal stages together: every sensor's samples in, beats with pressure out.</summary>
internal sealed class BeatPipeline
{
    private readonly RPeakDetector _peaks = new();
    private readonly PpgDetector _pulses = new();

    /// <param name="sink">Takes the beats and events.</param>
    /// <param name="forceBlockSamples">The most force samples that come at once.</param>
    public BeatPipeline(IBeatSink sink, int forceBlockSamples = 1)
    {
        Body = new BodyTracker(sink);
        Tonometer = new Tonometer(forceBlockSamples, sink);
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

    /// <summary>Takes up to a second of consecutive samples.</summary>
    public void Process(int[] ecg, int[] ppg, int count, long firstSampleNumber)
    {
        _peaks.Process(ecg, count, firstSampleNumber);
        _pulses.Process(ppg, count, firstSampleNumber);
        Pairer.Drain(false);
    }

    /// <summary>Takes consecutive force samples, numbered as <see cref="ForceClock"/> counts them.</summary>
    public void ProcessForce(TraceBlock force, long firstSampleNumber) => Tonometer.Process(force, firstSampleNumber, Body.Gate.Moving, Body.Arm.HeightCm);

    /// <summary>Gives out force pulses as beats of their own, once the ECG and PPG can no longer claim them.</summary>
    public void Advance(long nowUs, bool frontEndRuns)
    {
        Merger.Absence = frontEndRuns ? Pairer.Ecg.Absence() | Pairer.Ppg.Absence() : BeatFlags.EcgOff | BeatFlags.PpgOff;
        Merger.Advance(nowUs);
    }

    /// <summary>The light level is about to step, which must not be taken for a pulse.</summary>
    public void BreakPpg() => _pulses.Break();

    /// <summary>ECG and PPG samples were lost. Gives out every beat from before the loss.</summary>
    public void Break()
    {
        _peaks.Break();
        _pulses.Break();
        Pairer.Drain(true);
    }
}
