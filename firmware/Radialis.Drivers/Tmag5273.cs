using System;
using Radialis.Protocol;
using static Radialis.Drivers.Registers.Tmag5273Registers;

namespace Radialis.Drivers;

/// <summary>The TMAG5273 under the dome's magnet, on the BMI160's auxiliary bus.</summary>
internal sealed class Tmag5273 : I2cDriver, IForceSource
{
    // SparkFun's board is documented at the first address, and its library looks at the second.
    private const int FirstAddress = 0x35;
    private const int SecondAddress = 0x22;

    // The one state between Down and Sampling: the chip has been found, and is not yet set up.
    private const int Probed = 1;

    // The version, and two bytes of the maker's ID.
    private const int IdentityBytes = 3;

    // The sampler triggers a conversion by a write, which does no harm to a threshold that is not used.
    private const int TriggerRegister = FirstThresholdRegister | TriggerBit;
    private const int HalfConversionUs = 1200;

    // What the temperature reads as after a loss of power, and with no chip on the bus.
    private const int TemperatureAfterPowerUp = 0x0000;
    private const int TemperatureOfNoChip = 0xFFFF;

    // Real samples are noisy, so this many alike in a row come from a chip that has stopped converting.
    private const int MostAlike = 150;

    private const long LowByteOfEachAxis = 0x00FF_00FF_00FF;

    private readonly Bmi160 _sampler;
    private readonly AuxiliaryBus _auxiliary;
    private int _address = SecondAddress;
    private int _samplerStarts;
    private long _lastFingerprint;
    private int _alikeSamples;

    public Tmag5273(Bmi160 sampler, AuxiliaryBus bus, IClock clock)
        : base(bus, clock, ResultsBytes)
    {
        _sampler = sampler;
        _auxiliary = bus;
    }

    // A conversion starts after each read, takes 2.4 ms, and is fetched by the next.
    public int DelayUs() => Bmi160.TicksPerAuxiliary * Bmi160.TickUs - HalfConversionUs;

    public SensorHealth Poll(AxesBlock block)
    {
        block.Count = 0;
        if (!_sampler.IsSampling() || _samplerStarts != _sampler.Starts)
        {
            // The sampler is down, or has been set up again, so this chip must be too.
            _samplerStarts = _sampler.Starts;
            Health = _sampler.Health <= SensorHealth.Running ? SensorHealth.Starting : SensorHealth.NoAnswer;
            GoTo(Down, 0);
        }
        else if (State == Sampling)
        {
            Unpack(block);
        }
        else if (State == Probed)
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
        for (int attempt = 0; attempt < 2; attempt++)
        {
            _address = _address == FirstAddress ? SecondAddress : FirstAddress;
            if (_auxiliary.TryOpen(_address) && TryReadIdentity())
            {
                CheckIdentity();
                return;
            }
        }

        Fail(SensorHealth.NoAnswer);
    }

    // The auxiliary bus reports no missing acknowledge, so an absent chip shows only in what is read.
    private bool TryReadIdentity() =>
        Bus.TryRead(VersionRegister, Bytes, IdentityBytes)
        && Bytes[1] != UndrivenBus.High
        && Bytes[1] != UndrivenBus.Low;

    // Version 2 has other ranges.
    private void CheckIdentity()
    {
        if ((Bytes[0] & VersionMask) == Version1 && Bytes[1] == MakerIdLow && Bytes[2] == MakerIdHigh)
        {
            GoTo(Probed, 0);
        }
        else
        {
            Fail(SensorHealth.WrongChip);
        }
    }

    private void Start()
    {
        if (!TryConfigure())
        {
            return;
        }

        if (!_auxiliary.TryStartSampling(ResultsRegister, TriggerRegister) || !_sampler.TryKeepAuxiliary(true))
        {
            Fail(SensorHealth.NoAnswer);
            return;
        }

        _alikeSamples = 0;
        GoTo(Sampling, 0);
    }

    // The temperature is measured only because it shows that the chip is alive.
    private bool TryConfigure() =>
        TryWriteChecked(AveragingRegister, Average32Fold)
        && TryWriteChecked(ModeRegister, LowNoiseBit | StandbyMode)
        && TryWriteChecked(ChannelsRegister, ChannelsXyz)
        && TryWriteChecked(RangeRegister, XyRange80Millitesla | ZRange80Millitesla)
        && TryWriteChecked(TemperatureChannelRegister, TemperatureOnBit);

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
        int lastAt = offsets[count - 1];
        int temperature = (bytes[lastAt] << 8) | bytes[lastAt + 1];
        if (temperature is TemperatureAfterPowerUp or TemperatureOfNoChip)
        {
            Fail(temperature == TemperatureAfterPowerUp ? SensorHealth.BrownOut : SensorHealth.NoAnswer);
            return;
        }

        // The first block may start with a result from before the set-up, so only its last sample is taken.
        int first = Health == SensorHealth.Running ? 0 : count - 1;
        int taken = 0;
        for (int i = first; i < count; i++)
        {
            // Swapping the bytes of all three axes at once saves 4,600 units a second over taking each axis by itself,
            // as PlainFifo.ForceAxes does in the tests.
            long bigEndian = BitConverter.ToInt64(bytes, offsets[i] + TemperatureBytes);
            words[taken++] = ((bigEndian & LowByteOfEachAxis) << 8) | ((bigEndian >> 8) & LowByteOfEachAxis);
        }

        long fingerprint = temperature + words[taken - 1];
        _alikeSamples = fingerprint == _lastFingerprint ? _alikeSamples + count : 0;
        _lastFingerprint = fingerprint;
        if (_alikeSamples >= MostAlike)
        {
            Fail(SensorHealth.BadData);
            return;
        }

        block.Count = taken;
        Succeed();
    }
}
