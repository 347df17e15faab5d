namespace Radialis.Signals;

/// <summary>All the signal stages together: ECG and PPG samples in, beats with pressure out.</summary>
internal sealed class BeatPipeline
{
    private readonly RPeakDetector _peaks = new();
    private readonly PulseDetector _pulses = new();

    public BeatPipeline(IBeatSink sink)
    {
        Pairer = new BeatPairer(_peaks.Findings, _pulses.Findings, Clock, Pressure, sink);
    }

    public readonly SampleClock Clock = new(1_000_000 / Timebase.SampleRateHz);
    public readonly PressureEstimator Pressure = new();
    public readonly BeatPairer Pairer;

    /// <summary>Takes up to a second of consecutive samples.</summary>
    public void Process(int[] ecg, int[] ppg, int count, long firstSampleNumber)
    {
        _peaks.Process(ecg, count, firstSampleNumber);
        _pulses.Process(ppg, count, firstSampleNumber);
        Pairer.Drain(false);
    }

    /// <summary>The light level is about to step, which must not be taken for a pulse.</summary>
    public void BreakPpg() => _pulses.Break();

    /// <summary>Samples were lost. Gives out everything from before the loss.</summary>
    public void Break()
    {
        _peaks.Break();
        _pulses.Break();
        Pairer.Drain(true);
    }
}
