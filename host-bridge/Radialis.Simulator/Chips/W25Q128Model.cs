using Radialis.Drivers;

namespace Radialis.Simulator.Chips;

/// <summary>The W25Q128 at the level of its SPI commands, with the rules of NOR flash enforced.</summary>
internal sealed class W25Q128Model(VirtualClock clock) : ISpiBus
{
    public const int SectorBytes = 4096;
    public const int PageBytes = 256;

    private const int Sectors = 4096;
    private const int CallUs = 150;

    // Only written sectors take memory.
    private readonly byte[]?[] _sectors = new byte[Sectors][];
    private bool _writeEnabled;
    private long _busyUntilUs;
    private (int Address, int Length) _changing;

    public int ProgramUs { get; set; } = 400;

    public int EraseUs { get; set; } = 45_000;

    /// <summary>What every byte reads as while the chip is unplugged; null while it is there.</summary>
    public byte? Floating { get; set; }

    /// <summary>Sectors that take no more programming.</summary>
    public HashSet<int> WornOut { get; } = [];

    public int[] EraseCounts { get; } = new int[Sectors];

    /// <summary>Commands that a correct driver never sends: any while busy, unenabled writes, and a second program of a page.</summary>
    public int Violations { get; private set; }

    /// <summary>Called as each program or erase starts.</summary>
    public Action? OnChange { get; set; }

    public bool IsBusy => clock.NowUs < _busyUntilUs;

    /// <summary>The stored bytes from an address to the end of its sector.</summary>
    public Span<byte> At(int address) => (_sectors[address / SectorBytes] ??= Blank()).AsSpan(address % SectorBytes);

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

    /// <summary>The page or sector being changed is left arbitrary: junk, half done, nearly done, blank, or as it would have been.</summary>
    public void LosePower(SeededRandom random)
    {
        Span<byte> bytes = IsBusy ? At(_changing.Address)[.._changing.Length] : [];
        int some = (int)(random.Next() * bytes.Length);
        switch (bytes.IsEmpty ? 0 : random.NextBits() % 5)
        {
            case 1:
                random.Fill(bytes);
                break;
            case 2:
                bytes[some..].Fill(_changing.Length == PageBytes ? (byte)0xFF : (byte)0x00);
                break;
            case 3:
                bytes[some] ^= 0x10;
                break;
            case 4:
                bytes.Fill(0xFF);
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
        int address = count >= 4 ? (send[1] << 16) | (send[2] << 8) | send[3] : -1;
        if (Floating is not null)
        {
            return;
        }

        switch (send[0])
        {
            case 0x05:
                reply[1..].Fill((byte)((IsBusy ? 3 : 0) | (_writeEnabled ? 2 : 0)));
                break;
            case 0x9F when IsBusy:
                break;
            case var _ when IsBusy:
                Violations++;
                break;
            case 0x9F when count >= 4:
                ((ReadOnlySpan<byte>)[0xEF, 0x40, 0x18]).CopyTo(reply[1..]);
                break;
            case 0x06 or 0x04:
                _writeEnabled = send[0] == 0x06;
                break;
            case 0x03 when address >= 0:
                Read(address, reply[4..]);
                break;
            case 0x02 when address >= 0 && _writeEnabled:
                Program(address, send.AsSpan(4, count - 4));
                break;
            case 0x20 when address >= 0 && _writeEnabled:
                _sectors[address / SectorBytes] = null;
                EraseCounts[address / SectorBytes]++;
                BeginChange(address, SectorBytes, EraseUs);
                break;
            default:
                Violations++;
                break;
        }
    }

    private static byte[] Blank()
    {
        byte[] sector = new byte[SectorBytes];
        sector.AsSpan().Fill(0xFF);
        return sector;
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
        Violations += page.ContainsAnyExcept((byte)0xFF) ? 1 : 0;
        if (!WornOut.Contains(address / SectorBytes))
        {
            for (int i = 0; i < bytes.Length; i++)
            {
                page[(address + i) % PageBytes] &= bytes[i];
            }
        }

        BeginChange(address, PageBytes, ProgramUs);
    }

    private void BeginChange(int address, int length, int durationUs)
    {
        _writeEnabled = false;
        _changing = (address / length * length, length);
        _busyUntilUs = clock.NowUs + durationUs;
        OnChange?.Invoke();
    }
}
