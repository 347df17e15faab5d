using static Radialis.Drivers.Registers.Bmi160Registers;

namespace Radialis.Drivers;

/// <summary>
/// The BMI160's private I2C bus. It is in manual mode, one transfer for each call, until
/// <see cref="TryStartSampling"/>. It cannot report a missing acknowledge.
/// </summary>
internal sealed class AuxiliaryBus : IRegisterBus
{
    // A transfer takes 0.3 ms, and a look at the status longer than that.
    private const int MostLooks = 4;

    private readonly IRegisterBus _host;
    private readonly byte[] _status = new byte[1];

    public AuxiliaryBus(IRegisterBus host)
    {
        _host = host;
    }

    public bool TryOpen(int address) =>
        _host.TryWrite(AuxiliaryModeRegister, ManualBit | ReadEightBytes)
        && TryAwaitTransfer()
        && _host.TryWrite(AuxiliaryAddressRegister, address << 1);

    /// <summary>At most 8 bytes.</summary>
    public bool TryRead(int register, byte[] buffer, int count) =>
        _host.TryWrite(AuxiliaryReadRegister, register)
        && TryAwaitTransfer()
        && _host.TryRead(AuxiliaryDataRegister, buffer, count);

    public bool TryWrite(int register, int value) =>
        _host.TryWrite(AuxiliaryWriteByteRegister, value)
        && _host.TryWrite(AuxiliaryWriteRegister, register)
        && TryAwaitTransfer();

    /// <summary>From now on, each period, reads 8 bytes from one register and writes 0 to another.</summary>
    public bool TryStartSampling(int readRegister, int triggerRegister) =>
        TryWrite(triggerRegister, 0)
        && _host.TryWrite(AuxiliaryReadRegister, readRegister)
        && TryAwaitTransfer()
        && _host.TryWrite(AuxiliaryModeRegister, ReadEightBytes);

    private bool TryAwaitTransfer()
    {
        for (int look = 0; look < MostLooks; look++)
        {
            if (!_host.TryRead(StatusRegister, _status, 1))
            {
                return false;
            }

            if ((_status[0] & AuxiliaryBusyBit) == 0)
            {
                return true;
            }
        }

        return false;
    }
}
