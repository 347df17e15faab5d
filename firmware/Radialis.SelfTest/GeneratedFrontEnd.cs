using Radialis.Drivers;
using Radialis.Protocol;
using Radialis.Signals;
using static Radialis.Drivers.Registers.Max86150Registers;

namespace Radialis.SelfTest;

/// <summary>The ECG and PPG chip.</summary>
internal sealed class GeneratedFrontEnd : GeneratedChip
{
    // A clock 1 % fast.
    private const int PeriodUs = 4950;

    // The five bits above a PPG sample are arbitrary, and must be masked.
    private const int PpgJunk = 0xA80000;

    private int _nextSample;

    public GeneratedFrontEnd(GeneratedBoard board)
        : base(board)
    {
        Registers[PartIdRegister] = PartId;
    }

    protected override void OnWrite(int register, int value)
    {
        if (register == SystemRegister)
        {
            Registers[register] = (byte)(value & ~ResetBit);
            _nextSample = Board.TimeUs / PeriodUs;
        }
    }

    protected override bool TryReadFifo(int register, byte[] buffer, int count)
    {
        UpdatePointers();
        if (register != FifoDataRegister)
        {
            return false;
        }

        for (int i = 0; i < count / SamplePair.Bytes; i++)
        {
            int ms = _nextSample * PeriodUs / 1000;
            SamplePair.Write(buffer, i, GeneratedBody.Ecg(ms), GeneratedBody.Ppg(ms) | PpgJunk);
            _nextSample++;
        }

        return true;
    }

    private void UpdatePointers()
    {
        int samplesMade = Board.TimeUs / PeriodUs;
        int lost = FixedMath.Max(samplesMade - _nextSample - Max86150.FifoDepth, 0);
        _nextSample += lost;
        Registers[WritePointerRegister] = (byte)(samplesMade & PointerMask);
        Registers[OverflowCountRegister] = (byte)FixedMath.Min(lost, Max86150.MostOverflowCount);
        Registers[ReadPointerRegister] = (byte)(_nextSample & PointerMask);
    }
}
