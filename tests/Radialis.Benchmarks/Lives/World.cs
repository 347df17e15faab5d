using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Simulator;
using Radialis.Simulator.Physiology;

namespace Radialis.Benchmarks.Lives;

/// <summary>A beat that the device logged, and when it truly was, in seconds since 1970.</summary>
internal sealed record TrueRecord(int Seq, int Boot, double UtcS);

/// <summary>One device, and the truth about it: what it logged and when, and who wore it.</summary>
internal sealed class World
{
    private readonly Dictionary<int, double> _bootStartsS = [];
    private int _readSeq;

    public World(long seed)
    {
        Device = new SimulatedDevice(new SteadyBody(), new HardwareOptions { Seed = seed });
        NoteBoot();
    }

    public SimulatedDevice Device { get; }

    /// <summary>In the order of the log, up to the last <see cref="ReadLog"/>.</summary>
    public List<TrueRecord> Beats { get; } = [];

    public Owners Owners { get; private set; } = new([(0, "Ada")]);

    public string Wearer => Owners.At(int.MaxValue);

    /// <summary>How many more handovers the device can remember.</summary>
    public int RoomForHandovers => WearerList.MostEntries - Device.Firmware.Store.Settings.Wearers.Count;

    public int Boot => Device.Firmware.Store.Settings.Boot;

    public double NowS => Utc.Seconds(Device.Clock.GetUtcNow());

    /// <summary>0 if the device has no calibration.</summary>
    public int CalibrationChecksum =>
        Device.Firmware.Store.Settings.HasCalibration()
            ? CalibrationRecord.ChecksumAt(Device.Firmware.Store.Settings.Calibration, 0)
            : 0;

    public void Wear(double seconds) => Device.RunUntil(Device.Clock.NowS + seconds);

    public void Restart()
    {
        Device.Restart(BootReason.Hang);
        NoteBoot();
    }

    public void CutPower(double offS)
    {
        Device.CutPower(offS);
        NoteBoot();
    }

    public void GiveTo(string person, int fromSeq) => Owners = Owners.With(fromSeq, person);

    /// <summary>Learns what has been logged, by a link that acknowledges nothing.</summary>
    public void ReadLog()
    {
        using ITransport link = Device.Connect();
        var client = new DeviceClient(link, Device.Clock);
        var window = new LogWindow(new SeqRange(_readSeq, client.Hello().Info.NextSeq));
        client.Fetch(window);
        LogBatch batch = window.ToBatch();
        Beats.AddRange(
            batch.Beats().Select(beat => new TrueRecord(beat.Seq, beat.Boot, _bootStartsS[beat.Boot] + beat.TimeS))
        );
        _readSeq = batch.Range.Until;
    }

    private void NoteBoot()
    {
        double startS = NowS - (Device.NowUs() / 1e6);
        Wear(seconds: 2);
        _bootStartsS[Boot] = startS;
    }

    /// <summary>Sixty beats a minute, all alike, which costs little to simulate.</summary>
    private sealed class SteadyBody : IBody
    {
        private const int Steps = 1000;

        private static readonly BodySignals[] Beat =
        [
            .. Enumerable.Range(0, Steps).Select(step => Shape((double)step / Steps)),
        ];

        public BodySignals At(double timeS) => Beat[(int)(timeS % 1 * Steps)];

        private static BodySignals Shape(double timeS)
        {
            double sinceS = timeS - 0.3;
            double pulse = WaveShape.Pulse.At(sinceS - 0.22) + WaveShape.Pulse.At(sinceS + 0.78);
            return new BodySignals(
                WaveShape.Normal.At(sinceS) + WaveShape.TWave.At(sinceS - 0.29),
                800 * (1 - (0.012 * pulse))
            );
        }
    }
}

/// <summary>Who wore the device from which record on, in order.</summary>
internal sealed record Owners(IReadOnlyList<(int FromSeq, string Person)> Turns)
{
    public string At(int seq) => Turns.Last(turn => turn.FromSeq <= seq).Person;

    public Owners With(int fromSeq, string person) =>
        new([.. Turns.Where(turn => turn.FromSeq < fromSeq), (fromSeq, person)]);
}
