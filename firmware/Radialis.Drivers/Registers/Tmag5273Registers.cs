namespace Radialis.Drivers.Registers;

/// <summary>The parts of the TMAG5273's register map that we use. Each register is followed by its values.</summary>
internal static class Tmag5273Registers
{
    /// <summary>Added to a register's number in a transfer, it starts one conversion.</summary>
    public const int TriggerBit = 1 << 7;

    public const int AveragingRegister = 0x00;
    public const int Average32Fold = 5 << 2;

    // In standby the chip converts only when it is triggered.
    public const int ModeRegister = 0x01;
    public const int LowNoiseBit = 1 << 4;
    public const int StandbyMode = 0;

    public const int ChannelsRegister = 0x02;
    public const int ChannelsXyz = 7 << 4;

    public const int RangeRegister = 0x03;
    public const int XyRange80Millitesla = 1 << 1;
    public const int ZRange80Millitesla = 1 << 0;

    public const int FirstThresholdRegister = 0x04;

    public const int TemperatureChannelRegister = 0x07;
    public const int TemperatureOnBit = 1 << 0;

    // The maker's ID is in the two registers after the version.
    public const int VersionRegister = 0x0D;
    public const int VersionMask = 3;
    public const int Version1 = 1;
    public const int MakerIdLow = 0x49;
    public const int MakerIdHigh = 0x54;

    // Temperature, x, y and z, each 16 bits and big-endian.
    public const int ResultsRegister = 0x10;
    public const int ResultsBytes = 8;
    public const int TemperatureBytes = 2;
}
