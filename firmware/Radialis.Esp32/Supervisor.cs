using System.Threading;
using nanoFramework.Runtime.Native;
using Radialis.Protocol;

namespace Radialis.Esp32;

/// <summary>
/// Restarts the board when the loop stops turning. nanoFramework has no watchdog, so a hang in native code is beyond
/// it.
/// </summary>
internal sealed class Supervisor
{
    // Counted in its own wake-ups, so time for which the whole interpreter stood still is not held against the loop.
    private const int PatienceSeconds = 15;

    /// <summary>The loop adds one for each pass.</summary>
    public int Passes;

    public static void Restart(BootReason reason)
    {
        RestartNote.Leave(reason);
        Power.RebootDevice();
    }

    public void Start() => new Thread(Watch).Start();

    private void Watch()
    {
        int idleSeconds = 0;
        while (idleSeconds < PatienceSeconds)
        {
            int passesBefore = Passes;
            Thread.Sleep(1000);
            idleSeconds = Passes == passesBefore ? idleSeconds + 1 : 0;
        }

        Restart(BootReason.Hang);
    }
}
