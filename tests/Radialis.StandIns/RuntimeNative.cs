using System;
using Radialis.StandIns;

namespace nanoFramework.Runtime.Native;

public enum RebootOption
{
    NormalReboot = 0,
}

public static class Power
{
    public static void RebootDevice(RebootOption rebootOption = RebootOption.NormalReboot) => Wiring.Hardware.Reboot();
}

public static class SystemInfo
{
    public static string TargetName => "ESP32_S3_QUAD";
}

public static class Rtc
{
    public static bool SetSystemTime(DateTime time)
    {
        Wiring.Hardware.SetWallClock(time.AddTicks(-(time.Ticks % TimeSpan.TicksPerSecond)));
        return true;
    }
}
