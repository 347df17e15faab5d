namespace Radialis.Drivers.Registers;

/// <summary>The parts of the BMI160's register map that we use. Each register is followed by its values.</summary>
internal static class Bmi160Registers
{
    public const int ChipIdRegister = 0x00;
    public const int ChipId = 0xD1;

    // Two bits each for the accelerometer, the gyroscope and the auxiliary bus: 0 is suspended, 1 normal.
    public const int PowerStatusRegister = 0x03;
    public const int PowerModesMask = 0x3F;
    public const int AllInNormalMode = (1 << 4) | (1 << 2) | 1;

    public const int AuxiliaryDataRegister = 0x04;

    public const int StatusRegister = 0x1B;
    public const int AuxiliaryBusyBit = 1 << 2;

    public const int FifoDataRegister = 0x24;

    // These three share their rate codes: n gives 100 × 2^(n − 8) Hz. The auxiliary chip has no filter.
    public const int AccelConfigRegister = 0x40;
    public const int GyroConfigRegister = 0x42;
    public const int AuxiliaryRateRegister = 0x44;
    public const int NormalFilter = 2 << 4;
    public const int Rate25Hz = 6;
    public const int Rate50Hz = 7;

    public const int AccelRangeRegister = 0x41;
    public const int Range8G = 0x08;

    public const int GyroRangeRegister = 0x43;
    public const int Range2000Dps = 0;

    public const int FifoConfigRegister = 0x47;
    public const int FifoGyroBit = 1 << 7;
    public const int FifoAccelBit = 1 << 6;
    public const int FifoAuxiliaryBit = 1 << 5;
    public const int FifoHeadersBit = 1 << 4;
    public const int FifoTimeFrameBit = 1 << 1;

    /// <summary>Takes the auxiliary chip's I2C address times two.</summary>
    public const int AuxiliaryAddressRegister = 0x4B;

    public const int AuxiliaryModeRegister = 0x4C;
    public const int ManualBit = 1 << 7;
    public const int ReadEightBytes = 3;

    /// <summary>Takes a register of the auxiliary chip. In manual mode, writing it starts a read from there.</summary>
    public const int AuxiliaryReadRegister = 0x4D;

    /// <summary>The same for a write, which sends what <see cref="AuxiliaryWriteByteRegister"/> holds.</summary>
    public const int AuxiliaryWriteRegister = 0x4E;
    public const int AuxiliaryWriteByteRegister = 0x4F;

    public const int InterfaceRegister = 0x6B;
    public const int AuxiliaryBusOn = 2 << 4;

    public const int CommandRegister = 0x7E;
    public const int AccelOnCommand = 0x11;
    public const int GyroOnCommand = 0x15;
    public const int AuxiliaryOnCommand = 0x19;
    public const int FlushFifoCommand = 0xB0;
    public const int ResetCommand = 0xB6;

    /// <summary>Each frame in the FIFO starts with a header byte. Its two lowest bits are interrupt tags.</summary>
    public const int HeaderMask = 0xFC;

    /// <summary>Frames were lost to an overflow. One byte follows.</summary>
    public const int LostFramesHeader = 0x40;

    /// <summary>The sensor time, in a read that runs past the last frame. 256 of its counts are 10 ms.</summary>
    public const int TimeHeader = 0x44;
    public const int TimeBytes = 3;

    /// <summary>A range or a rate changed. One byte follows.</summary>
    public const int SettingChangedHeader = 0x48;

    // A data frame's header has a bit for each sample that follows, in this order. With none, the data have ended.
    public const int DataHeader = 0x80;
    public const int HasAuxiliaryBit = 0x10;
    public const int HasGyroBit = 0x08;
    public const int HasAccelBit = 0x04;
    public const int EndHeader = DataHeader;
    public const int AuxiliaryOnlyHeader = DataHeader | HasAuxiliaryBit;
    public const int FullHeader = DataHeader | HasAuxiliaryBit | HasGyroBit | HasAccelBit;

    public const int AuxiliaryBytes = 8;

    /// <summary>A sample of the gyroscope or the accelerometer: x, y and z, each signed and little-endian.</summary>
    public const int AxesBytes = 6;
    public const int FullPayloadBytes = AuxiliaryBytes + 2 * AxesBytes;
}
