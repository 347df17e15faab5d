namespace Radialis.Simulator.Chips;

/// <summary>
/// The BMI160's registers, commands and bit fields. They are kept apart from the driver's constants, so that a mistake
/// in either shows.
/// </summary>
internal static class Bmi160DataSheet
{
    /// <summary>Three 16-bit axes, from the gyroscope or the accelerometer.</summary>
    public const int VectorBytes = 6;

    public const int AuxiliaryBytes = 8;

    public static class Register
    {
        public const int ChipId = 0x00;
        public const int Errors = 0x02;
        public const int PowerStatus = 0x03;
        public const int AuxiliaryData = 0x04;
        public const int Status = 0x1B;
        public const int FifoLength = 0x22;
        public const int FifoData = 0x24;
        public const int AccelConfig = 0x40;
        public const int AccelRange = 0x41;
        public const int GyroConfig = 0x42;
        public const int GyroRange = 0x43;
        public const int AuxiliaryRate = 0x44;
        public const int FifoConfig = 0x47;
        public const int AuxiliaryAddress = 0x4B;
        public const int AuxiliaryMode = 0x4C;
        public const int AuxiliaryReadFrom = 0x4D;
        public const int AuxiliaryWriteTo = 0x4E;
        public const int AuxiliaryWriteByte = 0x4F;
        public const int Interface = 0x6B;
        public const int Command = 0x7E;
        public const int Count = 0x80;
    }

    public static class Command
    {
        public const int AccelSuspend = 0x10;
        public const int AccelOn = 0x11;
        public const int GyroSuspend = 0x14;
        public const int GyroOn = 0x15;
        public const int AuxiliarySuspend = 0x18;
        public const int AuxiliaryOn = 0x19;
        public const int FlushFifo = 0xB0;
        public const int Reset = 0xB6;
    }

    /// <summary>The longest that the chip may take.</summary>
    public static class Timing
    {
        public const int PowerUpUs = 10_000;
        public const int AccelCommandUs = 3800;
        public const int GyroCommandUs = 80_000;
        public const int AuxiliaryCommandUs = 500;

        /// <summary>Added to a command when everything was suspended.</summary>
        public const int WakeUs = 300;
    }

    public static class Errors
    {
        public const int CommandDropped = 0x40;
    }

    /// <summary>Each sensor has two bits: 0 is suspended and 1 is normal.</summary>
    public static class PowerStatus
    {
        public const int AllSuspended = 0;
        public const int AccelMask = 0x30;
        public const int AccelNormal = 0x10;
        public const int GyroMask = 0x0C;
        public const int GyroNormal = 0x04;
        public const int AuxiliaryMask = 0x03;
        public const int AuxiliaryNormal = 0x01;
    }

    public static class Status
    {
        public const int ManualTransferBusy = 0x04;
    }

    /// <summary>A field of each sensor's configuration. Each code below that of 100 Hz halves the rate.</summary>
    public static class Rate
    {
        public const int Mask = 0x0F;
        public const int Code100Hz = 8;
    }

    public static class AccelRange
    {
        public const int PlusMinus2G = 0x03;
        public const int PlusMinus4G = 0x05;
        public const int PlusMinus8G = 0x08;
        public const int PlusMinus16G = 0x0C;
    }

    public static class FifoConfig
    {
        public const int Gyro = 0x80;
        public const int Accel = 0x40;
        public const int Auxiliary = 0x20;
        public const int Headers = 0x10;
        public const int TimeFrame = 0x02;
    }

    public static class AuxiliaryMode
    {
        public const int Manual = 0x80;
        public const int ReadLengthMask = 0x03;
    }

    public static class Interface
    {
        public const int ModeMask = 0x30;
        public const int AuxiliaryBusOn = 0x20;
    }

    /// <summary>The first byte of a FIFO frame.</summary>
    public static class Header
    {
        /// <summary>With a bit for each sensor whose data follow: auxiliary, then gyro, then accel.</summary>
        public const int Data = 0x80;

        public const int Auxiliary = 0x10;
        public const int Gyro = 0x08;
        public const int Accel = 0x04;
        public const int InterruptTagsMask = 0x03;
        public const int FramesLost = 0x40;
        public const int SensorTime = 0x44;
        public const int ConfigChanged = 0x48;
        public const int NoMoreData = 0x80;
    }
}
