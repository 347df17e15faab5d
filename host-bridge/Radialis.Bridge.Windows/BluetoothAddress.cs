using System.Globalization;

namespace Radialis.Bridge.Windows;

/// <summary>Between WinRT's 48-bit numbers and the bridge's AA:BB:CC:DD:EE:FF.</summary>
internal static class BluetoothAddress
{
    public static string Format(ulong address)
    {
        string digits = address.ToString("X12", CultureInfo.InvariantCulture);
        return string.Join(':', digits.Chunk(2).Select(octet => new string(octet)));
    }

    public static ulong Parse(string text)
    {
        string digits = text.Replace(":", "", StringComparison.Ordinal);
        return ulong.Parse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture);
    }
}
