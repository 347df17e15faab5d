using Radialis.StandIns;

namespace System.Device.Spi;

public enum SpiMode
{
    Mode0 = 0,
}

public sealed class SpiConnectionSettings(int busId, int chipSelectLine = -1)
{
    public int BusId => busId;

    public int ChipSelectLine => chipSelectLine;

    public int ClockFrequency { get; set; } = 500_000;

    public SpiMode Mode { get; set; }
}

public sealed class SpiDevice(SpiConnectionSettings settings)
{
    public static SpiDevice Create(SpiConnectionSettings settings) => new(settings);

    public void TransferFullDuplex(SpanByte writeBuffer, SpanByte readBuffer)
    {
        byte[] read = new byte[readBuffer.Length];
        Wiring.Hardware.TransferSpi(settings.BusId, settings.ChipSelectLine, Wiring.Copy(writeBuffer), read);
        Wiring.Fill(readBuffer, read);
    }
}
