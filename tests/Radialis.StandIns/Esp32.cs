using Radialis.StandIns;

namespace nanoFramework.Hardware.Esp32;

public enum DeviceFunction
{
    SPI1_MOSI = 0x010100,
    SPI1_MISO,
    SPI1_CLOCK,
    I2C1_DATA = 0x020100,
    I2C1_CLOCK,
}

public static class Configuration
{
    public static void SetPinFunction(int pin, DeviceFunction value) => Wiring.Hardware.SetPinFunction(pin, value);
}

public static class HighResTimer
{
    public static ulong GetCurrent() => (ulong)Wiring.Hardware.TimerUs;
}
