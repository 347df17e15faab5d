namespace Radialis.Esp32;

/// <summary>GPIO numbers. A test holds them to nanoframework.json.</summary>
internal static class Pins
{
    public const int I2cData = 8;
    public const int I2cClock = 9;
    public const int SpiClock = 12;
    public const int SpiMosi = 11;
    public const int SpiMiso = 13;
    public const int FlashSelect = 10;
    public const int Led = 0;

    /// <summary>To ground. The board's own boot button cannot serve: it shares its pin with the LED.</summary>
    public const int Button = 4;
}
