using System;
using Radialis.Drivers;
using Radialis.Protocol;

namespace Radialis.Device.Link;

/// <summary>Sends raw samples while a bridge keeps asking. They are not logged, so what the radio drops is a gap.</summary>
internal sealed class WaveSender
{
    private readonly WaveBlock _block = new();
    private long _untilUs;

    public void Stream(int seconds, long nowUs) => _untilUs = nowUs + seconds * 1_000_000L;

    /// <summary>Takes the block just drained, in place of one not yet sent.</summary>
    public void Offer(FrontEnd frontEnd, long nowUs)
    {
        Max86150 chip = frontEnd.Chip;
        if (nowUs >= _untilUs || chip.Count == 0)
        {
            return;
        }

        _block.FirstSample = (int)frontEnd.FirstSample;
        _block.TimeUs = frontEnd.Pipeline.Clock.TimeUs(frontEnd.FirstSample << 8);
        _block.PeriodUsQ8 = frontEnd.Pipeline.Clock.PeriodUsQ8();
        _block.LedMicroamps = frontEnd.LedSteps * Max86150.LedStepMicroamps;
        _block.Count = chip.Count;
        Array.Copy(chip.Ecg, _block.Ecg, chip.Count);
        Array.Copy(chip.Ppg, _block.Ppg, chip.Count);
    }

    public bool TryFill(Frame frame)
    {
        if (_block.Count == 0)
        {
            return false;
        }

        _block.Write(frame);
        _block.Count = 0;
        return true;
    }
}
