using Radialis.Drivers;

namespace Radialis.Simulator.Chips;

/// <summary>The W25Q128 at the level of its SPI commands, with the rules of NOR flash enforced.</summary>
internal sealed class W25Q128Model(VirtualClock clock) : ISpiBus
{
    public const int SectorBytes = 4096;
    public const int PageBytes = 256;

    private const int Sectors = 4096;
    private const int CallUs = 150;
    private const byte Erased = 0xFF;

    // The command, and a 24-bit address with its high byte first.
    private const int AddressedBytes = 4;

    // Only written sectors take memory.
    private readonly byte[]?[] _sectors = new byte[Sectors][];
    private bool _writeEnabled;
    private long _busyUntilUs;
    private (int Address, int Length) _changing;

    /// <summary>What a power cut leaves of the page or sector that was being changed.</summary>
    private enum Damage
    {
        None,
        Junk,
        HalfDone,
        OneBitWrong,
        Blank,
    }

    public int ProgramUs { get; set; } = 400;

    public int EraseUs { get; set; } = 45_000;

    /// <summary>What every byte reads as while the chip is unplugged; null while it is there.</summary>
    public byte? Floating { get; set; }

    /// <summary>Sectors that take no more programming.</summary>
    public HashSet<int> WornOut { get; } = [];

    public int[] EraseCounts { get; } = new int[Sectors];

    /// <summary>
    /// Commands that a correct driver never sends: any while busy, unenabled writes, and a second program of a page.
    /// </summary>
    public int Violations { get; private set; }

    /// <summary>Called as each program or erase starts.</summary>
    public Action? OnChange { get; set; }

    public bool IsBusy => clock.NowUs < _busyUntilUs;

    private static ReadOnlySpan<byte> Id => [0xEF, 0x40, 0x18];

    /// <summary>The stored bytes from an address to the end of its sector.</summary>
    public Span<byte> At(int address)
    {
        int sector = address / SectorBytes;
        _sectors[sector] ??= BlankSector();
        return _sectors[sector].AsSpan(address % SectorBytes);
    }

    /// <summary>Takes over another chip's contents, and the operation it has under way.</summary>
    public void CopyFrom(W25Q128Model other)
    {
        for (int i = 0; i < Sectors; i++)
        {
            _sectors[i] = (byte[]?)other._sectors[i]?.Clone();
        }

        _changing = other._changing;
        _busyUntilUs = other.IsBusy ? clock.NowUs + 1 : 0;
    }

    /// <summary>The page or sector being changed is left with some <see cref="Damage"/>, chosen at random.</summary>
    public void LosePower(SeededRandom random)
    {
        const int KindsOfDamage = (int)Damage.Blank + 1;
        Span<byte> bytes = IsBusy ? At(_changing.Address)[.._changing.Length] : [];
        int reached = (int)(random.Next() * bytes.Length);
        Damage damage = bytes.IsEmpty ? Damage.None : (Damage)(random.NextBits() % KindsOfDamage);
        switch (damage)
        {
            case Damage.Junk:
                random.Fill(bytes);
                break;
            case Damage.HalfDone:
                bool wasProgramming = _changing.Length == PageBytes;
                bytes[reached..].Fill(wasProgramming ? Erased : (byte)0x00);
                break;
            case Damage.OneBitWrong:
                bytes[reached] ^= 0x10;
                break;
            case Damage.Blank:
                bytes.Fill(Erased);
                break;
        }

        _busyUntilUs = 0;
        _writeEnabled = false;
    }

    public void Exchange(byte[] send, byte[] receive, int count)
    {
        // 8 MHz is a microsecond a byte.
        clock.Spend(CallUs + count);
        Span<byte> reply = receive.AsSpan(0, count);
        reply.Fill(Floating ?? 0xFF);
        if (Floating is not null)
        {
            return;
        }

        if (send[0] == Command.ReadStatus)
        {
            reply[1..].Fill(ReadStatus());
        }
        else if (!IsBusy)
        {
            Obey(send, reply);
        }
        else if (send[0] != Command.ReadId)
        {
            // A driver that has just started cannot know that the chip is busy, so it may ask for the ID.
            Violations++;
        }
    }

    private static byte[] BlankSector()
    {
        byte[] sector = new byte[SectorBytes];
        sector.AsSpan().Fill(Erased);
        return sector;
    }

    // The write-enabled bit stays set until the change is over.
    private byte ReadStatus()
    {
        int busy = IsBusy ? Status.Busy : 0;
        int writeEnabled = IsBusy || _writeEnabled ? Status.WriteEnabled : 0;
        return (byte)(busy | writeEnabled);
    }

    private void Obey(byte[] send, Span<byte> reply)
    {
        bool hasAddress = reply.Length >= AddressedBytes;
        int address = hasAddress ? (send[1] << 16) | (send[2] << 8) | send[3] : 0;
        switch (send[0])
        {
            case Command.ReadId when reply.Length > Id.Length:
                Id.CopyTo(reply[1..]);
                break;
            case Command.EnableWriting or Command.DisableWriting:
                _writeEnabled = send[0] == Command.EnableWriting;
                break;
            case Command.Read when hasAddress:
                Read(address, reply[AddressedBytes..]);
                break;
            case Command.ProgramPage when hasAddress && _writeEnabled:
                Program(address, send.AsSpan(AddressedBytes..reply.Length));
                break;
            case Command.EraseSector when hasAddress && _writeEnabled:
                Erase(address);
                break;
            default:
                Violations++;
                break;
        }
    }

    private void Read(int address, Span<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            int count = Math.Min(bytes.Length, SectorBytes - (address % SectorBytes));
            _sectors[address / SectorBytes % Sectors]?.AsSpan(address % SectorBytes, count).CopyTo(bytes);
            bytes = bytes[count..];
            address += count;
        }
    }

    /// <summary>Programming only clears bits, and wraps at the end of the page.</summary>
    private void Program(int address, ReadOnlySpan<byte> bytes)
    {
        Span<byte> page = At(address / PageBytes * PageBytes)[..PageBytes];
        if (page.ContainsAnyExcept(Erased))
        {
            Violations++;
        }

        if (!WornOut.Contains(address / SectorBytes))
        {
            for (int i = 0; i < bytes.Length; i++)
            {
                page[(address + i) % PageBytes] &= bytes[i];
            }
        }

        BeginChange(address, PageBytes, ProgramUs);
    }

    private void Erase(int address)
    {
        _sectors[address / SectorBytes] = null;
        EraseCounts[address / SectorBytes]++;
        BeginChange(address, SectorBytes, EraseUs);
    }

    private void BeginChange(int address, int length, int durationUs)
    {
        _writeEnabled = false;
        _changing = (address / length * length, length);
        _busyUntilUs = clock.NowUs + durationUs;
        OnChange?.Invoke();
    }

    private static class Command
    {
        public const byte ProgramPage = 0x02;
        public const byte Read = 0x03;
        public const byte DisableWriting = 0x04;
        public const byte ReadStatus = 0x05;
        public const byte EnableWriting = 0x06;
        public const byte EraseSector = 0x20;
        public const byte ReadId = 0x9F;
    }

    private static class Status
    {
        public const int Busy = 0x01;
        public const int WriteEnabled = 0x02;
    }
}
