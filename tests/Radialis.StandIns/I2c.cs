using Radialis.StandIns;

namespace System.Device.I2c;

public enum I2cBusSpeed
{
    FastMode = 1,
}

public enum I2cTransferStatus
{
    FullTransfer = 1,
    SlaveAddressNotAcknowledged = 4,
}

public readonly struct I2cTransferResult
{
    internal I2cTransferResult(bool acknowledged) =>
        Status = acknowledged ? I2cTransferStatus.FullTransfer : I2cTransferStatus.SlaveAddressNotAcknowledged;

    public I2cTransferStatus Status { get; }
}

public sealed class I2cConnectionSettings(int busId, int deviceAddress, I2cBusSpeed busSpeed)
{
    public int BusId => busId;

    public int DeviceAddress => deviceAddress;

    public I2cBusSpeed BusSpeed => busSpeed;
}

public sealed class I2cDevice(I2cConnectionSettings settings)
{
    public static I2cDevice Create(I2cConnectionSettings settings) => new(settings);

    public I2cTransferResult Write(SpanByte buffer) =>
        new(Wiring.Hardware.TransferI2c(settings.BusId, settings.DeviceAddress, Wiring.Copy(buffer), null));

    /// <summary>A failure leaves the read buffer as it was.</summary>
    public I2cTransferResult WriteRead(SpanByte writeBuffer, SpanByte readBuffer)
    {
        byte[] read = new byte[readBuffer.Length];
        bool acknowledged = Wiring.Hardware.TransferI2c(
            settings.BusId,
            settings.DeviceAddress,
            Wiring.Copy(writeBuffer),
            read
        );
        if (acknowledged)
        {
            Wiring.Fill(readBuffer, read);
        }

        return new I2cTransferResult(acknowledged);
    }
}
