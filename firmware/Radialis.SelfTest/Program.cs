using System;
using Radialis.Device;
using Radialis.Device.Storage;

namespace Radialis.SelfTest;

/// <summary>Runs the whole firmware on generated signals, to show that this runtime computes what .NET does. It needs no wiring, and only mscorlib.</summary>
internal static class Program
{
    private const int StallAtUs = 52_000_000;
    private const int StallUs = 300_000;

    private static readonly string[] Names = { "drivers", "detectors", "arm", "pressure", "log", "protocol" };

    // A change to the firmware's results changes these. The desktop test prints the new ones.
    private static readonly int[] Expected = { 679895850, 1770310486, 1206201685, 320059339, 31201514, 1368335922 };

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
        GeneratedBoard board = new(hashes, bridge);
        DeviceLoop loop = new(board, FlashStore.SettingsSectors + FlashStore.JournalSectors + 8);
        for (bool stalled = false; board.TimeUs < ScriptedBridge.EndS * 1_000_000; )
        {
            bridge.OnSecond(board.TimeUs / 1_000_000);
            int sleepMs = loop.RunPass();
            board.TimeUs += 1000 * sleepMs + board.TimeUs % 1999 + 100;
            if (!stalled && board.TimeUs > StallAtUs)
            {
                stalled = true;
                board.TimeUs += StallUs;
            }
        }

        bool passed = true;
        string text = "";
        for (int stage = 0; stage < Names.Length; stage++)
        {
            int hash = hashes.Of((Stage)stage);
            passed &= hash == Expected[stage];
            text += Names[stage] + " " + hash.ToString() + (hash == Expected[stage] ? " ok\n" : " DIFFERS\n");
        }

        int[] beats = bridge.Beats;
        return text
            + (beats[0] + beats[1] + beats[2] + beats[3]).ToString()
            + " beats, "
            + beats[3].ToString()
            + " with a pressure from both sensors\n"
            + (
                passed
                    ? "PASSED"
                    : "FAILED: this runtime computes something else. Do not trust the firmware on it, and please report these lines."
            );
    }
}
