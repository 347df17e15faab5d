using System;
using System.Device.I2c;
using System.Device.Spi;
using Radialis.Drivers;

namespace Radialis.Esp32;

internal sealed class I2cRegisterBus : IRegisterBus
{
    // Shared, since only the loop's thread uses the bus.
    private static readonly byte[] Register = new byte[1];
    private static readonly byte[] RegisterAndValue = new byte[2];

    private readonly I2cDevice _device;

    public I2cRegisterBus(I2cDevice device)
    {
        _device = device;
    }

    // A missing acknowledge comes back as a status, and the driver's other errors as exceptions of no particular type.
    public bool TryRead(int register, byte[] buffer, int count)
    {
        Register[0] = (byte)register;
        try
        {
            return _device.WriteRead(Register, new SpanByte(buffer, 0, count)).Status == I2cTransferStatus.FullTransfer;
        }
        catch (Exception)
        {
            return false;
        }
    }

    public bool TryWrite(int register, int value)
    {
        RegisterAndValue[0] = (byte)register;
        RegisterAndValue[1] = (byte)value;
        try
        {
            return _device.Write(RegisterAndValue).Status == I2cTransferStatus.FullTransfer;
        }
        catch (Exception)
        {
            return false;
        }
    }
}

internal sealed class SpiBus : ISpiBus
{
    private readonly SpiDevice _device;

    public SpiBus(SpiDevice device)
    {
        _device = device;
    }

    public void Exchange(byte[] send, byte[] receive, int count) =>
        _device.TransferFullDuplex(new SpanByte(send, 0, count), new SpanByte(receive, 0, count));
}
