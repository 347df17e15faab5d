using System;
using Radialis.Protocol;

namespace Radialis.Drivers;

/// <summary>The TMAG5273 under the dome's magnet, on the BMI160's auxiliary bus.</summary>
internal sealed class Tmag5273 : I2cDriver, IForceSource
{
    // SparkFun's board is documented at the first address, and its library looks at the second.
    private const int FirstAddress = 0x35;
    private const int SecondAddress = 0x22;

    private const int VersionRegister = 0x0D;
    private const int ResultRegister = 0x10;

    // An unused threshold register, with the bit that starts a conversion.
    private const int TriggerRegister = 0x84;

    // Real samples are noisy, so this many alike in a row come from a chip that has stopped converting.
    private const int MostAlike = 150;
    private const int Probed = 1;

    private static readonly byte[] Setup =
    {
        0x00,
        0x14, // average 32
        0x01,
        0x10, // low noise, converting on a trigger
        0x02,
        0x70, // x, y and z
        0x03,
        0x03, // ±80 mT
        0x07,
        0x01, // temperature, which shows that it is alive
    };

    private readonly Bmi160 _sampler;
    private readonly AuxiliaryBus _auxiliary;
    private int _address = SecondAddress;
    private int _samplerStarts;
    private long _lastSum;
    private int _alike;

    public Tmag5273(Bmi160 sampler, AuxiliaryBus bus, IClock clock)
        : base(bus, clock, 8)
    {
        _sampler = sampler;
        _auxiliary = bus;
    }

    // A conversion starts after each read, takes 2.4 ms, and is fetched by the next.
    public int DelayUs() => Bmi160.TicksPerAuxiliary * Bmi160.TickUs - 1200;

    public SensorHealth Poll(AxesBlock block)
    {
        block.Count = 0;
        if (!_sampler.IsSampling() || _samplerStarts != _sampler.Starts)
        {
            _samplerStarts = _sampler.Starts;
            Health = _sampler.Health <= SensorHealth.Running ? SensorHealth.Starting : SensorHealth.NoAnswer;
            GoTo(Down, 0);
        }
        else if (Step == Sampling)
        {
            Unpack(block);
        }
        else if (Step == Probed)
        {
            Start();
        }
        else if (Clock.NowUs() >= DueUs && _sampler.TryKeepAuxiliary(false))
        {
            Probe();
        }

        return Health;
    }

    private void Probe()
    {
        for (int tries = 0; tries < 2; tries++)
        {
            _address = FirstAddress + SecondAddress - _address;
            if (
                _auxiliary.TryOpen(_address)
                && Bus.TryRead(VersionRegister, Bytes, 3)
                && Bytes[1] != 0xFF
                && Bytes[1] != 0x00
            )
            {
                // Version 2 has other ranges.
                if (((Bytes[0] & 3) == 1 && Bytes[1] == 0x49 && Bytes[2] == 0x54) || Fail(SensorHealth.WrongChip))
                {
                    GoTo(Probed, 0);
                }

                return;
            }
        }

        Fail(SensorHealth.NoAnswer);
    }

    private void Start()
    {
        if (
            TryWriteChecked(Setup)
            && (
                (_auxiliary.TryStartSampling(ResultRegister, TriggerRegister) && _sampler.TryKeepAuxiliary(true))
                || Fail(SensorHealth.NoAnswer)
            )
        )
        {
            _alike = 0;
            GoTo(Sampling, 0);
        }
    }

    private void Unpack(AxesBlock block)
    {
        byte[] bytes = _sampler.Bytes;
        short[] offsets = _sampler.AuxiliaryOffsets;
        long[] words = block.Words;
        int count = _sampler.AuxiliaryCount;
        if (count == 0)
        {
            return;
        }

        // A chip that is gone or has lost power stays so, which makes the last temperature enough to tell.
        int last = offsets[count - 1];
        int temperature = (bytes[last] << 8) | bytes[last + 1];
        if (temperature == 0x0000 || temperature == 0xFFFF)
        {
            Fail(temperature == 0 ? SensorHealth.BrownOut : SensorHealth.NoAnswer);
            return;
        }

        // The first block may start with a result from before the set-up.
        int end = 0;
        for (int i = Health == SensorHealth.Running ? 0 : count - 1; i < count; i++)
        {
            // Three big-endian numbers, turned round together.
            long word = BitConverter.ToInt64(bytes, offsets[i] + 2);
            words[end++] = ((word & 0x00FF_00FF_00FF) << 8) | ((word >> 8) & 0x00FF_00FF_00FF);
        }

        long sum = temperature + words[end - 1];
        _alike = sum == _lastSum ? _alike + count : 0;
        _lastSum = sum;
        if (_alike < MostAlike || Fail(SensorHealth.BadData))
        {
            block.Count = end;
            Succeed();
        }
    }
}
