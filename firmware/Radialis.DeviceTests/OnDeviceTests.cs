using nanoFramework.TestFramework;
using Radialis.Protocol;
using Radialis.Signals;

namespace Radialis.DeviceTests;

/// <summary>
/// The places where the interpreter's arithmetic is most likely to part from .NET's. It needs no sensors.
/// </summary>
[TestClass]
public class OnDeviceTests
{
    [TestMethod]
    public void ChecksumIsTheStandardOne()
    {
        // "123456789", whose checksum is the standard's check value.
        byte[] digits = { 49, 50, 51, 52, 53, 54, 55, 56, 57 };

        Assert.AreEqual(unchecked((int)0xCBF43926), Crc32.Compute(digits, 0, digits.Length));
    }

    [TestMethod]
    public void WideAndNegativeFieldsSurviveARecord()
    {
        byte[] bytes = new byte[Record.MaxBytes];
        EventRecord read = new();
        new EventRecord { TimeUs = 4_000_000_000_250, Value = -2 }.Write(bytes, 0);

        Assert.IsTrue(read.TryRead(bytes, 0));
        Assert.AreEqual(4_000_000_000_250, read.TimeUs);
        Assert.AreEqual(-2, read.Value);
    }

    [TestMethod]
    public void AFrameCrossesTwentyBytePackets()
    {
        PacketWriter writer = new();
        PacketReader reader = new();
        DeviceInfo read = new();
        byte[] packet = new byte[PacketWriter.SmallestPacketBytes];
        new DeviceInfo { Id = 0xFEDC_BA98_7655, NextSeq = 70_000 }.Write(writer.Frame, 9);
        writer.Start();
        bool whole = false;
        while (writer.HasPacket)
        {
            int length = writer.Peek(packet, packet.Length);
            whole = reader.Take(packet, length);
            writer.Advance(length);
        }

        Assert.IsTrue(whole && read.TryRead(reader.Frame));
        Assert.AreEqual(0xFEDC_BA98_7655, read.Id);
    }

    [TestMethod]
    public void AFastChipClockIsMeasured()
    {
        SampleClock clock = new(5000);
        for (int look = 1; look <= 200; look++)
        {
            clock.Observe(look * 16, look * 16 * 4900L);
        }

        Assert.AreEqual(4900, (clock.PeriodUsQ8() + 128) >> 8);
    }

    [TestMethod]
    public void InvertedSpikesAndPulsesGiveTheirIntervalAndArrivalTime()
    {
        LastBeat sink = new();
        BeatPipeline pipeline = new(sink);
        byte[] samples = SamplePair.NewBuffer(16);
        for (int first = 0; first < 2400; first += 16)
        {
            for (int i = 0; i < 16; i++)
            {
                // A beat each 160 samples: an R peak at 40, and a pulse that starts to rise at 90.
                int phase = (first + i) % 160;
                int sinceFoot = (phase + 70) % 160;
                int ecg = -1000 * FixedMath.Max(6 - FixedMath.Abs(phase - 40), 0);
                int pulse = sinceFoot < 24 ? 125 * sinceFoot : FixedMath.Max(3000 - 30 * (sinceFoot - 24), 0);
                SamplePair.Write(samples, i, ecg, 250_000 - pulse);
            }

            pipeline.Process(samples, 16, first);
            pipeline.Finish();
        }

        Assert.AreEqual(800, (sink.IntervalUs + 500) / 1000);
        Assert.AreEqual(250, (sink.FootUs + 500) / 1000);
    }

    private sealed class LastBeat : IBeatSink
    {
        public int IntervalUs;
        public int FootUs;

        public void OnBeat(BeatRecord beat)
        {
            IntervalUs = beat.IntervalUs;
            FootUs = beat.HasArrivalTime() ? beat.FootUs : 0;
        }

        public void OnEvent(EventCode code, int value, long timeUs) =>
            Assert.IsTrue(false, "A clean signal changed its state.");
    }
}
