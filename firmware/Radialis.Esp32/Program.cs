using System;
using System.Threading;
using Radialis.Device;
using Radialis.Protocol;

namespace Radialis.Esp32;

internal static class Program
{
    // A fault that returns at every start must not wear the flash out with restarts.
    private const int CrashPauseMs = 5000;

    // 1,000 hours before device time would outgrow a record.
    private const long RestartAtUs = Record.TimeLimitUs - 3_600_000_000_000;

    public static void Main()
    {
        Supervisor supervisor = new();
        supervisor.Start();
        try
        {
            Esp32Board board = new(RestartNote.Take());
            DeviceLoop loop = new(board);
            while (board.NowUs() < RestartAtUs)
            {
                int sleepMs = loop.RunPass();
                supervisor.Passes++;
                if (sleepMs > 0)
                {
                    Thread.Sleep(sleepMs);
                }
            }

            Supervisor.Restart(BootReason.TimeLimit);
        }
        catch (Exception error)
        {
            Console.WriteLine("Radialis will restart after: " + error.Message);
            Thread.Sleep(CrashPauseMs);
            Supervisor.Restart(BootReason.Crash);
        }
    }
}
