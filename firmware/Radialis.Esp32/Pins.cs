namespace Radialis.Esp32;

/// <summary>
/// GPIO numbers. One image serves both boards, so they follow the runtime's target. A test holds them to
/// nanoframework.json.
/// </summary>
internal sealed class Pins
{
    public Pins(string target)
    {
        // An S3's target starts with "ESP32_S3".
        bool s3 = target.Length >= 8 && target[6] == 'S' && target[7] == '3';

        // A classic ESP32 keeps pins 6 to 11 for its own flash.
        I2cData = s3 ? 8 : 21;
        I2cClock = s3 ? 9 : 22;
        SpiClock = s3 ? 12 : 18;
        SpiMosi = s3 ? 11 : 23;
        SpiMiso = s3 ? 13 : 19;
        FlashSelect = s3 ? 10 : 33;
        Led = s3 ? 0 : 13;
        Button = s3 ? 4 : 32;
    }

    public readonly int I2cData;
    public readonly int I2cClock;
    public readonly int SpiClock;
    public readonly int SpiMosi;
    public readonly int SpiMiso;
    public readonly int FlashSelect;
    public readonly int Led;

    /// <summary>To ground. The S3 board's own boot button cannot serve: it shares its pin with the LED.</summary>
    public readonly int Button;
}
