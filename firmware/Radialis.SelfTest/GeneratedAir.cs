using Radialis.Drivers;
using static Radialis.Drivers.Registers.Bmp581Registers;

namespace Radialis.SelfTest;

/// <summary>The barometer.</summary>
internal sealed class GeneratedAir : GeneratedChip
{
    private int _nextSample;

    public GeneratedAir(GeneratedBoard board)
        : base(board)
    {
        Registers[ChipIdRegister] = ChipId;
        Registers[InterruptStatusRegister] = ResetDoneBit;
        Registers[StatusRegister] = MemoryReadyBit;
        Registers[EffectiveOversamplingRegister] = RateAchievableBit;
    }

    // Any write empties the FIFO.
    protected override void OnWrite(int register, int value) => _nextSample = Board.TimeUs / Bmp581.PeriodUs + 1;

    protected override bool TryReadFifo(int register, byte[] buffer, int count)
    {
        if (register != FifoDataRegister)
        {
            return false;
        }

        for (int at = 0; at < count; at += FrameBytes)
        {
            Put(buffer, at, TakeFrame(), FrameBytes);
        }

        return true;
    }

    private int TakeFrame()
    {
        int sampleUs = _nextSample * Bmp581.PeriodUs;
        if (sampleUs > Board.TimeUs)
        {
            return EmptyFrame;
        }

        _nextSample++;
        return GeneratedBody.Air(sampleUs / 1000);
    }
}
