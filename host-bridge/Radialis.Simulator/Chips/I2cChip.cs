using Radialis.Drivers;

namespace Radialis.Simulator.Chips;

/// <summary>What can go wrong with one transfer.</summary>
internal enum BusFault
{
    None,

    /// <summary>The chip never sees it.</summary>
    NoAcknowledge,

    /// <summary>The chip sees about half of it.</summary>
    CutShort,

    /// <summary>It seems to work, and every byte reads FF.</summary>
    StuckHigh,
}

/// <summary>A chip on a 400 kHz I2C bus: transfers take time, and can fail.</summary>
internal abstract class I2cChip(VirtualClock clock) : IRegisterBus
{
    protected const double ByteUs = 22.5;

    // The managed call and the driver under it, as estimated for an ESP32-S3. Half comes before the chip is reached.
    private const int CallUs = 400;

    // Before a read's data go the address, the register and the address again. A write is three bytes too.
    private const int OpeningBytes = 3;

    /// <summary>Asked before each transfer, with its register. It may also spend time, as a stall would.</summary>
    public Func<int, BusFault>? Fault { get; set; }

    public bool Unplugged { get; set; }

    protected VirtualClock Clock => clock;

    public bool TryRead(int register, byte[] buffer, int count)
    {
        BusFault fault = Begin(register);
        if (fault == BusFault.None)
        {
            Read(register, buffer.AsSpan(0, count));
        }
        else if (fault == BusFault.CutShort)
        {
            Read(register, new byte[(count + 1) / 2]);
        }
        else if (fault == BusFault.StuckHigh)
        {
            buffer.AsSpan(0, count).Fill(0xFF);
        }

        clock.Spend((long)((count * ByteUs) + (CallUs / 2)));
        return SeemsToWork(fault);
    }

    public bool TryWrite(int register, int value)
    {
        BusFault fault = Begin(register);
        if (fault is BusFault.None or BusFault.CutShort)
        {
            Write(register, (byte)value);
        }

        clock.Spend(CallUs / 2);
        return SeemsToWork(fault);
    }

    protected abstract void Read(int register, Span<byte> bytes);

    protected abstract void Write(int register, byte value);

    private static bool SeemsToWork(BusFault fault) => fault is BusFault.None or BusFault.StuckHigh;

    private BusFault Begin(int register)
    {
        BusFault fault = Unplugged ? BusFault.NoAcknowledge : Fault?.Invoke(register) ?? BusFault.None;
        clock.Spend((long)((CallUs / 2) + (OpeningBytes * ByteUs)));
        return fault;
    }
}
