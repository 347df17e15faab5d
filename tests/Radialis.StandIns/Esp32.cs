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

public enum EspNativeError
{
    OK = 0,
}

public class Sleep
{
    private static long _wakeAfterUs;

    public static EspNativeError EnableWakeupByTimer(System.TimeSpan time)
    {
        _wakeAfterUs = time.Ticks / 10;
        return EspNativeError.OK;
    }

    public static EspNativeError StartLightSleep()
    {
        Wiring.Hardware.SleepLightly(_wakeAfterUs);
        return EspNativeError.OK;
    }
}

public static class HighResTimer
{
    public static ulong GetCurrent() => (ulong)Wiring.Hardware.TimerUs;
}
