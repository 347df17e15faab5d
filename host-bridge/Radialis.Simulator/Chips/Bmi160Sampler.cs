using System.Buffers.Binary;
using System.Numerics;
using static Radialis.Simulator.Chips.Bmi160DataSheet;

namespace Radialis.Simulator.Chips;

/// <summary>
/// The part of the BMI160 that samples the wrist and the auxiliary bus on each 10 ms tick, and puts frames in the FIFO.
/// A slower sample is the mean of the ticks in its period.
/// </summary>
internal sealed class Bmi160Sampler(byte[] registers, Bmi160Fifo fifo, IWrist? wrist, Tmag5273Model auxiliary)
{
    private const int HeaderBytes = 1;

    // At ±2000 °/s. Each step of the range's code doubles it.
    private const float CountsPerDps = 16.4f;

    private static readonly int[] AuxiliaryReadLengths = [1, 2, 6, 8];

    private readonly byte[] _frame = new byte[HeaderBytes + AuxiliaryBytes + (2 * VectorBytes)];
    private int _header = Header.Data;
    private int _frameLength = HeaderBytes;
    private Vector3 _accelerationSumG;
    private Vector3 _turnSumDps;

    /// <summary>Since power-up, whether or not any sensor was on.</summary>
    public long Ticks { get; set; }

    /// <summary>Gives each sensor's data a frame of its own, and sets the interrupt tags.</summary>
    public bool SplitsFrames { get; set; }

    public bool AuxiliaryIsOn =>
        (registers[Register.PowerStatus] & PowerStatus.AuxiliaryMask) == PowerStatus.AuxiliaryNormal
        && (registers[Register.Interface] & Interface.ModeMask) == Interface.AuxiliaryBusOn;

    public bool AuxiliaryIsManual => (registers[Register.AuxiliaryMode] & AuxiliaryMode.Manual) != 0;

    private int AuxiliaryAddress => registers[Register.AuxiliaryAddress] >> 1;

    private float CountsPerG =>
        registers[Register.AccelRange] switch
        {
            AccelRange.PlusMinus4G => 8192f,
            AccelRange.PlusMinus8G => 4096f,
            AccelRange.PlusMinus16G => 2048f,
            _ => 16_384f,
        };

    public void Sample(double timeS)
    {
        if (AuxiliaryIsOn && !AuxiliaryIsManual && IsDue(TicksPerSample(Register.AuxiliaryRate)))
        {
            ReadAuxiliary();
            WriteAuxiliary(timeS);
            registers.AsSpan(Register.AuxiliaryData, AuxiliaryBytes).CopyTo(_frame.AsSpan(_frameLength));
            KeepIf(FifoTakes(FifoConfig.Auxiliary), Header.Auxiliary, AuxiliaryBytes);
        }

        if (wrist is not null && wrist.TryMotion(timeS, out Vector3 accelerationG, out Vector3 turnDps))
        {
            SampleGyro(turnDps);
            SampleAccel(accelerationG);
        }

        CloseFrame();
    }

    public void ReadAuxiliary()
    {
        int length = AuxiliaryReadLengths[registers[Register.AuxiliaryMode] & AuxiliaryMode.ReadLengthMask];
        Span<byte> data = registers.AsSpan(Register.AuxiliaryData, length);
        auxiliary.Read(AuxiliaryAddress, registers[Register.AuxiliaryReadFrom], data);
    }

    public void WriteAuxiliary(double timeS) =>
        auxiliary.Write(
            AuxiliaryAddress,
            registers[Register.AuxiliaryWriteTo],
            registers[Register.AuxiliaryWriteByte],
            timeS
        );

    private void SampleGyro(Vector3 turnDps)
    {
        _turnSumDps += turnDps;
        int periodTicks = TicksPerSample(Register.GyroConfig);
        if (IsDue(periodTicks))
        {
            float countsPerDps = CountsPerDps * (1 << registers[Register.GyroRange]);
            PutVector(_turnSumDps * (countsPerDps / periodTicks));
            bool isOn = (registers[Register.PowerStatus] & PowerStatus.GyroMask) == PowerStatus.GyroNormal;
            KeepIf(isOn && FifoTakes(FifoConfig.Gyro), Header.Gyro, VectorBytes);
            _turnSumDps = Vector3.Zero;
        }
    }

    private void SampleAccel(Vector3 accelerationG)
    {
        _accelerationSumG += accelerationG;
        int periodTicks = TicksPerSample(Register.AccelConfig);
        if (IsDue(periodTicks))
        {
            PutVector(_accelerationSumG * (CountsPerG / periodTicks));
            bool isOn = (registers[Register.PowerStatus] & PowerStatus.AccelMask) == PowerStatus.AccelNormal;
            KeepIf(isOn && FifoTakes(FifoConfig.Accel), Header.Accel, VectorBytes);
            _accelerationSumG = Vector3.Zero;
        }
    }

    private int TicksPerSample(int rateRegister) =>
        1 << Math.Max(Rate.Code100Hz - (registers[rateRegister] & Rate.Mask), 0);

    // A period is a power of two.
    private bool IsDue(int periodTicks) => (Ticks & (periodTicks - 1)) == 0;

    private bool FifoTakes(int configBit) => (registers[Register.FifoConfig] & configBit) != 0;

    private void PutVector(Vector3 counts)
    {
        Span<byte> bytes = _frame.AsSpan(_frameLength);
        counts = Vector3.Clamp(Vector3.Round(counts), new Vector3(short.MinValue), new Vector3(short.MaxValue));
        BinaryPrimitives.WriteInt16LittleEndian(bytes, (short)counts.X);
        BinaryPrimitives.WriteInt16LittleEndian(bytes[2..], (short)counts.Y);
        BinaryPrimitives.WriteInt16LittleEndian(bytes[4..], (short)counts.Z);
    }

    /// <summary>Makes the bytes just written after the frame's end a part of it.</summary>
    private void KeepIf(bool wanted, int headerBit, int count)
    {
        if (wanted)
        {
            _header |= headerBit;
            _frameLength += count;
        }

        if (SplitsFrames)
        {
            CloseFrame();
        }
    }

    private void CloseFrame()
    {
        if (_frameLength > HeaderBytes && FifoTakes(FifoConfig.Headers))
        {
            int interruptTags = SplitsFrames ? (int)Ticks & Header.InterruptTagsMask : 0;
            _frame[0] = (byte)(_header | interruptTags);
            fifo.Add(_frame.AsSpan(0, _frameLength));
        }

        _header = Header.Data;
        _frameLength = HeaderBytes;
    }
}
