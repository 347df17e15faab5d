namespace Radialis.Drivers.Registers;

/// <summary>The MAX17048's registers that we use. Each is 16 bits and big-endian.</summary>
internal static class Max17048Registers
{
    public const int RegisterBytes = 2;

    /// <summary>78.125 µV a count.</summary>
    public const int CellVoltageRegister = 0x02;

    /// <summary>1/256 % a count.</summary>
    public const int ChargeRegister = 0x04;

    public const int VersionRegister = 0x08;
    public const int VersionMask = 0xFFF0;
    public const int KnownVersion = 0x0010;
}
