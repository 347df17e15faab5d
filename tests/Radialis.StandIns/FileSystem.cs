using Radialis.StandIns;

namespace System.IO;

public static class File
{
    public static bool Exists(string path) => Wiring.Hardware.ReadFile(path) != null;

    public static byte[] ReadAllBytes(string path) => Wiring.Hardware.ReadFile(path) ?? throw new IOException();

    public static void WriteAllBytes(string path, byte[] bytes) => Wiring.Hardware.WriteFile(path, bytes);

    public static void Delete(string path) => Wiring.Hardware.WriteFile(path, null);
}
