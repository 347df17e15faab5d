using System.Buffers.Binary;
using static Radialis.Drivers.Registers.Bmi160Registers;

namespace Radialis.Tests.Drivers;

/// <summary>The plain forms of the FIFO unpacking that the drivers do faster for the interpreter.</summary>
internal static class PlainFifo
{
    /// <summary>Takes the BMI160's data frames one by one, up to the first other frame.</summary>
    /// <returns>Gyroscope then accelerometer x, y and z of each sample, and the auxiliary chip's samples.</returns>
    public static (List<int> MotionAxes, List<byte[]> Auxiliary) ParseMotion(byte[] fifo)
    {
        List<int> motionAxes = [];
        List<byte[]> auxiliary = [];
        int[] gyro = [];
        using var reader = new BinaryReader(new MemoryStream(fifo));
        int[] ReadAxes() => [reader.ReadInt16(), reader.ReadInt16(), reader.ReadInt16()];

        int header = reader.ReadByte() & HeaderMask;
        while (header is > EndHeader and <= FullHeader)
        {
            if ((header & HasAuxiliaryBit) != 0)
            {
                auxiliary.Add(reader.ReadBytes(AuxiliaryBytes));
            }

            if ((header & HasGyroBit) != 0)
            {
                gyro = ReadAxes();
            }

            if ((header & HasAccelBit) != 0)
            {
                motionAxes.AddRange([.. gyro, .. ReadAxes()]);
            }

            header = reader.ReadByte() & HeaderMask;
        }

        return (motionAxes, auxiliary);
    }

    /// <summary>The TMAG5273's x, y and z, which follow its temperature.</summary>
    public static int[] ForceAxes(byte[] sample) =>
        [
            BinaryPrimitives.ReadInt16BigEndian(sample.AsSpan(2)),
            BinaryPrimitives.ReadInt16BigEndian(sample.AsSpan(4)),
            BinaryPrimitives.ReadInt16BigEndian(sample.AsSpan(6)),
        ];

    /// <summary>A BMP581 frame, from 1/64 Pa to 1/32 Pa.</summary>
    public static int PressureQ5(byte[] frame) => (frame[0] | (frame[1] << 8) | (frame[2] << 16)) / 2;
}
