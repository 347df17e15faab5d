namespace Radialis.Drivers.Registers;

/// <summary>The parts of the BMP581's register map that we use. Each register is followed by its values.</summary>
internal static class Bmp581Registers
{
    public const int ChipIdRegister = 0x01;
    public const int ChipId = 0x50;

    /// <summary>Also lets the BMP585 pass, whose ID is one higher.</summary>
    public const int ChipIdMask = 0xFE;

    public const int FifoConfigRegister = 0x16;
    public const int OverwriteWhenFull = 0;

    public const int FifoContentRegister = 0x18;
    public const int PressureOnly = 2;

    /// <summary>Reading it clears it.</summary>
    public const int InterruptStatusRegister = 0x27;
    public const int ResetDoneBit = 1 << 4;

    public const int StatusRegister = 0x28;
    public const int MemoryReadyBit = 1 << 1;
    public const int MemoryErrorBit = 1 << 2;

    // A frame is a little-endian pressure in 1/64 Pa.
    public const int FifoDataRegister = 0x29;
    public const int FrameBytes = 3;
    public const int EmptyFrame = 0x7F7F7F;

    public const int OversamplingRegister = 0x36;
    public const int PressureOnBit = 1 << 6;
    public const int Pressure128Fold = 7 << 3;
    public const int Temperature2Fold = 1;

    public const int RateAndModeRegister = 0x37;
    public const int NoDeepStandbyBit = 1 << 7;
    public const int Rate10Hz = 0x17 << 2;
    public const int Rate1Hz = 0x1C << 2;
    public const int StandbyMode = 0;
    public const int PeriodicMode = 1;

    // The bit is clear when the oversampling did not fit the period, and the chip has silently lowered it.
    public const int EffectiveOversamplingRegister = 0x38;
    public const int RateAchievableBit = 1 << 7;

    public const int CommandRegister = 0x7E;
    public const int ResetCommand = 0xB6;
}
