using Radialis.Device.Strips;
using Radialis.Drivers;
using Radialis.Protocol;
using Radialis.Signals;

namespace Radialis.Device;

/// <summary>Joins the ECG and PPG chip to the signal stages, and keeps sample numbers true across every loss.</summary>
internal sealed class FrontEnd
{
    private const int LedCheckSamples = Timebase.SampleRateHz / 2;
    private const int SampleMs = 1000 / Timebase.SampleRateHz;

    // Counts stop at these, so that a gap in ms and the total with one more gap each fit an int.
    private const int MostLostInAGap = 400_000_000;
    private const int MostLostInAll = 1_000_000_000;

    private readonly IBeatSink _sink;
    private SensorHealth _reportedHealth;
    private bool _started;
    private bool _interrupted;
    private bool _stopped;
    private long _ledCheckSample;

    public FrontEnd(IRegisterBus bus, IClock clock, BeatPipeline pipeline, IBeatSink sink)
    {
        _sink = sink;
        Chip = new Max86150(bus, clock);
        Pipeline = pipeline;
    }

    public readonly Max86150 Chip;
    public readonly BeatPipeline Pipeline;
    public readonly RecentSamples Recent = new();

    /// <summary>One past the number of the newest sample.</summary>
    public long NextSample;

    /// <summary>
    /// The number of the first sample now in <see cref="Chip"/>, and the LED current it was taken with.
    /// </summary>
    public long FirstSample;

    public int LedSteps;
    public int Gaps;
    public int LostSamples;

    /// <returns>Whether beats were found.</returns>
    public bool Poll(long nowUs)
    {
        Max86150 chip = Chip;
        chip.Poll(nowUs);
        _interrupted |= chip.Interrupted;
        if (chip.Count > 0 && chip.LookWasPrompt && !_interrupted)
        {
            // A loss that the chip did not report shows as a count that the timer disagrees with.
            long newestSample = NextSample + chip.Count + chip.Unread - 1;
            _interrupted = !Pipeline.Clock.Agrees(newestSample, chip.LookTimeUs);
        }

        if (_interrupted)
        {
            Pipeline.Break();
        }

        if (chip.Health != _reportedHealth)
        {
            _reportedHealth = chip.Health;
            _sink.OnEvent(EventCode.FrontEndHealth, (int)chip.Health, nowUs);
        }

        return chip.Count > 0 && TakeBlock(chip);
    }

    /// <summary>Turns the chip off until it is next polled. The time between is no loss.</summary>
    public void Stop()
    {
        Chip.Stop();
        Pipeline.Break();
        _interrupted = true;
        _stopped = true;
    }

    private bool TakeBlock(Max86150 chip)
    {
        bool resumed = _interrupted || !_started;
        if (resumed && _started)
        {
            SkipLostSamples(chip);
        }

        byte[] pairs = chip.Bytes;
        int count = chip.Count;
        long firstSample = NextSample;
        long nextSample = firstSample + count;
        _started = true;
        _interrupted = false;
        FirstSample = firstSample;
        NextSample = nextSample;
        LedSteps = chip.LedSteps;
        Recent.Add(pairs, count * SamplePair.Bytes);
        if (chip.LookWasPrompt || resumed)
        {
            Pipeline.Clock.Observe(nextSample + chip.Unread - 1, chip.LookTimeUs);
        }

        if (resumed && chip.OverflowCount > 0)
        {
            // A full FIFO moves on while it is being read, so this look may be a sample out.
            Pipeline.Clock.ForgetPhase();
        }

        bool foundBeats = Pipeline.Process(pairs, count, firstSample);
        if (nextSample >= _ledCheckSample)
        {
            _ledCheckSample = nextSample + LedCheckSamples;
            AdjustLed(chip, SamplePair.Ppg(pairs, count - 1));
        }

        return foundBeats;
    }

    /// <summary>The chip's own count sticks at 31 and misses some losses, so the timer has the last word.</summary>
    private void SkipLostSamples(Max86150 chip)
    {
        SampleClock clock = Pipeline.Clock;
        long lost = clock.NewestSampleAt(chip.LookTimeUs) - chip.Count - chip.Unread + 1 - NextSample;
        int overflow = chip.OverflowCount;
        bool overflowIsExact = overflow > 0 && overflow < Max86150.MostOverflowCount && lost <= overflow + 1;
        if (lost < overflow || overflowIsExact)
        {
            lost = overflow;
        }

        NextSample += lost;
        Recent.Skip(lost, NextSample);
        if (!_stopped)
        {
            Gaps++;
            int counted = lost < MostLostInAGap ? (int)lost : MostLostInAGap;
            LostSamples = FixedMath.Min(LostSamples + counted, MostLostInAll);
            _sink.OnEvent(EventCode.SamplesLost, counted * SampleMs, clock.TimeUs(NextSample << 8));
        }

        _stopped = false;
        clock.ForgetPhase();
    }

    private void AdjustLed(Max86150 chip, int counts)
    {
        int steps = LedControl.Choose(chip.LedSteps, counts);
        if (steps != chip.LedSteps)
        {
            chip.SetLed(steps);
            _interrupted = chip.Health != SensorHealth.Running;
            Pipeline.BreakPpg();
        }
    }
}
