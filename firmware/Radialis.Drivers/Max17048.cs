using Radialis.Protocol;
using static Radialis.Drivers.Registers.Max17048Registers;

namespace Radialis.Drivers;

/// <summary>The MAX17048 fuel gauge, which needs no set-up.</summary>
internal sealed class Max17048
{
    private const int FullChargeQ8 = 100 << 8;

    private readonly IRegisterBus _bus;
    private readonly byte[] _bytes = new byte[RegisterBytes];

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
            || !TryRead(CellVoltageRegister, out int voltage)
            || !TryRead(ChargeRegister, out int chargeQ8)
        )
        {
            Health = SensorHealth.NoAnswer;
            return false;
        }

        Health = (version & VersionMask) == KnownVersion ? SensorHealth.Running : SensorHealth.WrongChip;

        // 78.125 µV a count is 5/64 mV. The charge can read a little over 100 %.
        Millivolts = (voltage * 5 + 32) >> 6;
        Percent = chargeQ8 >= FullChargeQ8 ? 100 : (chargeQ8 + 128) >> 8;
        return Health == SensorHealth.Running;
    }

    private bool TryRead(int register, out int value)
    {
        bool answered = _bus.TryRead(register, _bytes, RegisterBytes);
        value = (_bytes[0] << 8) | _bytes[1];
        return answered;
    }
}
