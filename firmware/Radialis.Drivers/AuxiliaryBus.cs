namespace Radialis.Drivers;

/// <summary>The BMI160's private I2C bus. Transfers are made by hand, until <see cref="TryStartSampling"/>. It reports no missing acknowledge.</summary>
internal sealed class AuxiliaryBus : IRegisterBus
{
    private const int DataRegister = 0x04;
    private const int StatusRegister = 0x1B;
    private const int AddressRegister = 0x4B;
    private const int ModeRegister = 0x4C;
    private const int ReadFromRegister = 0x4D;
    private const int WriteToRegister = 0x4E;
    private const int WriteValueRegister = 0x4F;
    private const int ByHand = 0x80;
    private const int EightBytes = 0x03;
    private const int BusyBit = 0x04;

    // A transfer takes 0.3 ms, and a look at the status longer than that.
    private const int MostLooks = 4;

    private readonly IRegisterBus _host;
    private readonly byte[] _status = new byte[1];

    public AuxiliaryBus(IRegisterBus host)
    {
        _host = host;
    }

    public bool TryOpen(int address) =>
        _host.TryWrite(ModeRegister, ByHand | EightBytes)
        && TryFinish()
        && _host.TryWrite(AddressRegister, address << 1);

    /// <summary>At most 8 bytes.</summary>
    public bool TryRead(int register, byte[] buffer, int count) =>
        _host.TryWrite(ReadFromRegister, register) && TryFinish() && _host.TryRead(DataRegister, buffer, count);

    public bool TryWrite(int register, int value) =>
        _host.TryWrite(WriteValueRegister, value) && _host.TryWrite(WriteToRegister, register) && TryFinish();

    /// <summary>From now on, each period, reads 8 bytes from one register and writes 0 to another.</summary>
    public bool TryStartSampling(int readRegister, int triggerRegister) =>
        TryWrite(triggerRegister, 0)
        && _host.TryWrite(ReadFromRegister, readRegister)
        && TryFinish()
        && _host.TryWrite(ModeRegister, EightBytes);

    private bool TryFinish()
    {
        for (int look = 0; look < MostLooks && _host.TryRead(StatusRegister, _status, 1); look++)
        {
            if ((_status[0] & BusyBit) == 0)
            {
                return true;
            }
        }

        return false;
    }
}
