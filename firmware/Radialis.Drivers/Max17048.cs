using Radialis.Protocol;

namespace Radialis.Drivers;

/// <summary>The MAX17048 fuel gauge, which needs no set-up.</summary>
internal sealed class Max17048
{
    private const int VoltageRegister = 0x02;
    private const int ChargeRegister = 0x04;
    private const int VersionRegister = 0x08;

    private readonly IRegisterBus _bus;
    private readonly byte[] _bytes = new byte[2];

    public Max17048(IRegisterBus bus)
    {
        _bus = bus;
    }

    public SensorHealth Health;
    public int Millivolts;
    public int Percent;

    /// <returns>Whether <see cref="Millivolts"/> and <see cref="Percent"/> are fresh.</returns>
    public bool TryMeasure()
    {
        if (
            !TryRead(VersionRegister, out int version)
            || !TryRead(VoltageRegister, out int voltage)
            || !TryRead(ChargeRegister, out int chargeQ8)
        )
        {
            Health = SensorHealth.NoAnswer;
            return false;
        }

        Health = (version & 0xFFF0) == 0x0010 ? SensorHealth.Running : SensorHealth.WrongChip;

        // 78.125 µV a count is 5/64 mV. The charge can read a little over 100 %.
        Millivolts = (voltage * 5 + 32) >> 6;
        Percent = chargeQ8 >= 100 * 256 ? 100 : (chargeQ8 + 128) >> 8;
        return Health == SensorHealth.Running;
    }

    private bool TryRead(int register, out int value)
    {
        bool read = _bus.TryRead(register, _bytes, 2);
        value = (_bytes[0] << 8) | _bytes[1];
        return read;
    }
}
