using System;

namespace Radialis.StandIns;

/// <summary>What lies behind the stand-ins. A test supplies it.</summary>
public interface IHardware
{
    long TimerUs { get; }

    /// <returns>Null when there is no such file.</returns>
    byte[] ReadFile(string path);

    /// <summary>Null deletes the file.</summary>
    void WriteFile(string path, byte[] bytes);

    void SetPinFunction(int pin, nanoFramework.Hardware.Esp32.DeviceFunction role);

    /// <returns>False for a missing acknowledge.</returns>
    bool TransferI2c(int bus, int address, byte[] write, byte[] read);

    void TransferSpi(int bus, int selectPin, byte[] write, byte[] read);

    void OnPinOpened(System.Device.Gpio.GpioPin pin);

    void SetWallClock(DateTime utc);

    void Reboot();

    /// <summary>Every thread stands still, and a Bluetooth link is dropped.</summary>
    void SleepLightly(long durationUs);

    /// <returns>0, or the Bluetooth stack's error code.</returns>
    byte Notify(Guid characteristic, byte[] value);
}

public static class Wiring
{
    public static IHardware Hardware { get; set; }

    internal static byte[] Copy(SpanByte span)
    {
        byte[] bytes = new byte[span.Length];
        for (int i = 0; i < bytes.Length; i++)
        {
            bytes[i] = span[i];
        }

        return bytes;
    }

    internal static void Fill(SpanByte span, byte[] bytes)
    {
        for (int i = 0; i < bytes.Length; i++)
        {
            span[i] = bytes[i];
        }
    }
}
