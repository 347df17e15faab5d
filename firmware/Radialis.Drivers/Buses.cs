namespace Radialis.Drivers;

/// <summary>The processor's timer.</summary>
internal interface IClock
{
    /// <summary>Microseconds since boot.</summary>
    long NowUs();
}

/// <summary>One chip on an I2C bus. A failed transfer may have reached the chip in part.</summary>
internal interface IRegisterBus
{
    bool TryRead(int register, byte[] buffer, int count);

    bool TryWrite(int register, int value);
}

/// <summary>One chip on an SPI bus. SPI has no acknowledge, so a missing chip shows only in what is read.</summary>
internal interface ISpiBus
{
    /// <summary>Selects the chip, sends and receives the same number of bytes, and releases it.</summary>
    void Exchange(byte[] send, byte[] receive, int count);
}

/// <summary>What every byte reads as when no chip drives the data line.</summary>
internal static class UndrivenBus
{
    public const int Low = 0x00;
    public const int High = 0xFF;
}
