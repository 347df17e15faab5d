namespace Radialis.Drivers.Registers;

/// <summary>The W25Q128's commands that we use. Each is followed by what its answer may hold.</summary>
internal static class W25Q128Commands
{
    /// <summary>A command's own byte, and three big-endian bytes of address. Data come after them.</summary>
    public const int CommandBytes = 4;

    public const int ProgramCommand = 0x02;
    public const int ReadCommand = 0x03;

    public const int StatusCommand = 0x05;
    public const int BusyBit = 1 << 0;

    /// <summary>Every program and erase needs one of its own.</summary>
    public const int WriteEnableCommand = 0x06;
    public const int EraseSectorCommand = 0x20;

    // Three bytes: maker, type and capacity. The -IM and -PM variants have the other type.
    public const int IdCommand = 0x9F;
    public const int MakerId = 0xEF;
    public const int UsualTypeId = 0x40;
    public const int VariantTypeId = 0x70;
    public const int CapacityId = 0x18;
}
