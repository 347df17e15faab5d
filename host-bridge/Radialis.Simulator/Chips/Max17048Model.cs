namespace Radialis.Simulator.Chips;

/// <summary>The MAX17048's 16-bit registers, over a cell whose charge is given.</summary>
internal sealed class Max17048Model(VirtualClock clock) : I2cChip(clock)
{
    private const double HoursOnACharge = 30;

    /// <summary>Null for a cell that drains steadily and is recharged at once when nearly empty.</summary>
    public double? ChargePercent { get; set; }

    public int Version { get; set; } = 0x0012;

    protected override void Read(int register, Span<byte> bytes)
    {
        double percent = ChargePercent ?? 101 - (Clock.NowS / 3600 / HoursOnACharge % 1 * 96);
        for (int i = 0; i < bytes.Length; i++)
        {
            int word = ((register + i) & 0xFE) switch
            {
                0x02 => (int)((3.48 + (0.0072 * percent)) / 78.125e-6),
                0x04 => (int)(percent * 256),
                0x08 => Version,
                0x0C => 0x971C,
                _ => 0,
            };
            bytes[i] = (byte)((register + i) % 2 == 0 ? word >> 8 : word);
        }
    }

    // Registers take 16 bits at once, so a single byte is ignored.
    protected override void Write(int register, byte value) { }
}
