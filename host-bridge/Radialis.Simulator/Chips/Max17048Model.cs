namespace Radialis.Simulator.Chips;

/// <summary>The MAX17048's 16-bit registers, over a cell whose charge is given.</summary>
internal sealed class Max17048Model(VirtualClock clock) : I2cChip(clock)
{
    private const int CellVoltageRegister = 0x02;
    private const int ChargeRegister = 0x04;
    private const int VersionRegister = 0x08;
    private const int ConfigRegister = 0x0C;
    private const int ConfigAtReset = 0x971C;
    private const double VoltsPerCount = 78.125e-6;
    private const int CountsPerPercent = 256;

    // The cell. A real gauge can read over 100 %, so this one does too.
    private const double FullPercent = 101;
    private const double PercentUsedOnACharge = 96;
    private const double HoursOnACharge = 30;
    private const double EmptyVolts = 3.48;
    private const double VoltsPerPercent = 0.0072;

    /// <summary>Null for a cell that drains steadily and is recharged at once when nearly empty.</summary>
    public double? ChargePercent { get; set; }

    public int Version { get; set; } = 0x0012;

    protected override void Read(int register, Span<byte> bytes)
    {
        double percent = ChargePercent ?? DrainingPercent();
        for (int i = 0; i < bytes.Length; i++)
        {
            // A word starts at an even address, with its high byte.
            int address = register + i;
            int word = Word(address & 0xFE, percent);
            bytes[i] = (byte)(address % 2 == 0 ? word >> 8 : word);
        }
    }

    // Registers take 16 bits at once, so a single byte is ignored.
    protected override void Write(int register, byte value) { }

    private double DrainingPercent()
    {
        double chargesUsed = Clock.NowS / 3600 / HoursOnACharge;
        return FullPercent - (chargesUsed % 1 * PercentUsedOnACharge);
    }

    private int Word(int register, double percent) =>
        register switch
        {
            CellVoltageRegister => (int)((EmptyVolts + (VoltsPerPercent * percent)) / VoltsPerCount),
            ChargeRegister => (int)(percent * CountsPerPercent),
            VersionRegister => Version,
            ConfigRegister => ConfigAtReset,
            _ => 0,
        };
}
