namespace Radialis.Drivers.Registers;

/// <summary>The parts of the MAX86150's register map that we use. Each register is followed by its values.</summary>
internal static class Max86150Registers
{
    // Reading clears both status registers. Power-up and a brown-out set the power-ready bit, and a reset does not.
    public const int Status1Register = 0x00;
    public const int StatusBytes = 2;
    public const int AmbientOverflowBit = 1 << 5;
    public const int PowerReadyBit = 1 << 0;

    public const int Enable1Register = 0x02;
    public const int AlmostFullBit = 1 << 7;

    // Five bits each. The overflow count sticks at its highest value, and reading a sample clears it.
    public const int WritePointerRegister = 0x04;
    public const int OverflowCountRegister = 0x05;
    public const int ReadPointerRegister = 0x06;
    public const int PointerMask = 0x1F;

    public const int FifoDataRegister = 0x07;

    public const int FifoConfigRegister = 0x08;
    public const int ReadClearsAlmostFullBit = 1 << 6;
    public const int OverwriteWhenFullBit = 1 << 4;
    public const int AlmostFullAt17Samples = 32 - 17;

    // What each sample holds, four bits a slot. PPG must come before ECG.
    public const int Slots1And2Register = 0x09;
    public const int InfraredInSlot1 = 1;
    public const int EcgInSlot2 = 9 << 4;

    public const int Slots3And4Register = 0x0A;
    public const int SlotsUnused = 0;

    // The reset bit clears itself when the reset is over.
    public const int SystemRegister = 0x0D;
    public const int FifoEnableBit = 1 << 2;
    public const int ShutdownBit = 1 << 1;
    public const int ResetBit = 1 << 0;

    public const int PpgConfig1Register = 0x0E;
    public const int PpgRange16384Nanoamps = 2 << 6;
    public const int PpgRate200Hz = 5 << 2;
    public const int PulseWidth400Us = 3;

    public const int PpgConfig2Register = 0x0F;
    public const int NoAveraging = 0;

    public const int InfraredCurrentRegister = 0x11;

    public const int LedRangeRegister = 0x14;
    public const int LedRange50Milliamps = 0;

    public const int EcgConfig1Register = 0x3C;
    public const int EcgRate200Hz = 3;

    public const int EcgConfig3Register = 0x3E;
    public const int PgaGain8 = 3 << 2;
    public const int InputGain9Point5 = 1;

    public const int PartIdRegister = 0xFF;
    public const int PartId = 0x1E;
}
