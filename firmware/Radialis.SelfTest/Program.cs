using System;
using Radialis.Device;
using Radialis.Device.Storage;
using Radialis.Protocol;

namespace Radialis.SelfTest;

/// <summary>
/// Runs the whole firmware on generated signals, to show that this runtime computes what .NET does. It needs no wiring,
/// and only mscorlib.
/// </summary>
internal static class Program
{
    private const int StallAtUs = 52_000_000;
    private const int StallUs = 300_000;
    private const int MainLogSectors = 8;

    private const string Failure =
        "FAILED: this runtime computes something else. "
        + "Do not trust the firmware on it, and please report these lines.";

    private static readonly string[] Names = { "drivers", "detectors", "arm", "pressure", "log", "protocol" };

    // A change to the firmware's results changes these. The desktop test prints the new ones.
    private static readonly int[] Expected = { 1770917121, 332662158, 1990009307, 346190730, 184168538, 1876100289 };

    public static void Main()
    {
        Console.WriteLine("Radialis self-test. On a board it takes a few minutes.");
        Console.WriteLine(Run());
    }

    /// <returns>A line for each stage, and the verdict.</returns>
    public static string Run()
    {
        Hashes hashes = new();
        ScriptedBridge bridge = new(hashes);
        RunFirmware(new GeneratedBoard(hashes, bridge), bridge);

        bool passed = true;
        string report = "";
        for (int stage = 0; stage < Names.Length; stage++)
        {
            int hash = hashes.Of((Stage)stage);
            bool matches = hash == Expected[stage];
            passed &= matches;
            report += Names[stage] + " " + hash.ToString() + (matches ? " ok\n" : " DIFFERS\n");
        }

        return report + CountBeats(bridge.Beats) + (passed ? "PASSED" : Failure);
    }

    private static void RunFirmware(GeneratedBoard board, ScriptedBridge bridge)
    {
        DeviceLoop loop = new(board, FlashStore.SettingsSectors + FlashStore.JournalSectors + MainLogSectors);
        bool hasStalled = false;
        while (board.TimeUs < ScriptedBridge.EndS * 1_000_000)
        {
            bridge.OnSecond(board.TimeUs / 1_000_000);
            int sleepMs = loop.RunPass();
            int jitterUs = board.TimeUs % 1999 + 100;
            board.TimeUs += 1000 * sleepMs + jitterUs;
            if (!hasStalled && board.TimeUs > StallAtUs)
            {
                hasStalled = true;
                board.TimeUs += StallUs;
            }
        }
    }

    private static string CountBeats(int[] beatsBySources)
    {
        int total = 0;
        foreach (int beats in beatsBySources)
        {
            total += beats;
        }

        int fromBoth = beatsBySources[(int)(PressureSources.Arrival | PressureSources.Force)];
        return total.ToString() + " beats, " + fromBoth.ToString() + " with a pressure from both sensors\n";
    }
}
