using System;
using System.IO;
using Radialis.Protocol;

namespace Radialis.Esp32;

/// <summary>
/// Carries the reason for a restart into the next boot, which logs it. It uses the processor's own file system,
/// because a hung loop may be half way through a command to the log's flash chip.
/// </summary>
internal static class RestartNote
{
    private const string NotePath = "I:\\radialis-restart.bin";
    private const int Format = 1;

    public static void Leave(BootReason reason)
    {
        try
        {
            File.WriteAllBytes(NotePath, new byte[] { Format, (byte)reason });
        }
        catch (Exception error)
        {
            // The restart matters more than its reason.
            Console.WriteLine("Radialis could not note why it restarts: " + error.Message);
        }
    }

    public static BootReason Take()
    {
        try
        {
            if (File.Exists(NotePath))
            {
                byte[] note = File.ReadAllBytes(NotePath);
                File.Delete(NotePath);
                return note.Length >= 2 && note[0] == Format ? (BootReason)note[1] : BootReason.PowerOn;
            }
        }
        catch (Exception error)
        {
            Console.WriteLine("Radialis could not read why it restarted: " + error.Message);
        }

        return BootReason.PowerOn;
    }
}
