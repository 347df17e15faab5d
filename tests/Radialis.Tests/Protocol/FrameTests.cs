using CsCheck;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Tests.Protocol;

public class FrameTests
{
    internal static List<byte[]> Packets(Action<Frame> fill, int packetBytes = 20)
    {
        var writer = new PacketWriter();
        var packets = new List<byte[]>();
        byte[] packet = new byte[packetBytes];
        fill(writer.Frame);
        writer.Start();
        while (writer.HasPacket)
        {
            packets.Add(packet[..writer.Peek(packet, packetBytes)]);
            writer.Advance(packets[^1].Length);
        }

        return packets;
    }

    [Fact]
    public void Hello_is_the_bytes_that_the_protocol_page_shows()
    {
        byte[] packet = Packets(frame => frame.Begin(FrameType.Hello, 7)).Single();

        string hex = BitConverter.ToString(packet).Replace('-', ' ');
        Assert.Contains(hex, File.ReadAllText(Repo.File("docs/protocol.md")), StringComparison.Ordinal);
    }

    [Fact]
    public void Any_frame_crosses_any_packet_size() =>
        Gen.Select(Gen.Byte.Array[0, Frame.MaxBodyBytes], Gen.Int[20, 244])
            .Check(values =>
            {
                (byte[] body, int size) = values;

                Assert.Equal([body], Bodies(Carrying(body, size)));
            });

    [Fact]
    public void One_flipped_bit_or_lost_packet_drops_the_frame_and_not_the_next() =>
        Gen.Select(Gen.Byte.Array[40, 200], Gen.Int[0, 9999], Gen.Bool)
            .Check(values =>
            {
                (byte[] body, int place, bool lose) = values;
                List<byte[]> damaged = Carrying(body, 20);
                byte[] victim = damaged[place % damaged.Count];
                victim[1 + (place % (victim.Length - 1))] ^= (byte)(1 << (place % 8));
                if (lose)
                {
                    damaged.Remove(victim);
                }

                byte[] nextBody = [1, 2, 3];
                Assert.Equal([nextBody], Bodies([.. damaged, .. Carrying(nextBody, 20)]));
            });

    [Fact]
    public void Repeated_packets_do_no_harm() =>
        Assert.Equal(
            [new byte[100]],
            Bodies(Carrying(new byte[100], 20).SelectMany(packet => new[] { packet, packet }))
        );

    [Fact]
    public void A_record_of_unknown_kind_is_passed_over()
    {
        var frame = new Frame();
        byte[] beat = new byte[BeatRecord.Size];
        new BeatRecord { TimeUs = 1_000_000 }.Write(beat, 0);
        Messages.BeginRecords(frame, 1, boot: 3, firstSeq: 10);
        frame.Append([200, 3, 9, 9, 9, .. beat], 0, 5 + beat.Length);
        var window = new LogWindow(new SeqRange(10, 12));

        window.Take(frame);

        Assert.Equal(2, window.ToBatch().Records.Count);
        Assert.Equal([(11, 3, 1.0)], window.ToBatch().Beats().Select(read => (read.Seq, read.Boot, read.TimeS)));
    }

    [Fact]
    public void Raw_samples_keep_their_full_range()
    {
        var block = new WaveBlock
        {
            Count = 2,
            FirstSample = -5,
            PeriodUsQ8 = 1_280_000,
        };
        block.Ecg[0] = -131_072;
        block.Ecg[1] = 131_071;
        block.Ppg[0] = 524_287;
        block.Ppg[1] = 0;
        var frame = new Frame();
        var read = new WaveBlock();

        WaveBlock.Write(
            frame,
            block.FirstSample,
            timeUs: 0,
            block.PeriodUsQ8,
            ledMicroamps: 0,
            Stages.ChipBytes(block.Ecg, block.Ppg),
            block.Count
        );

        Assert.True(read.TryRead(frame));
        Assert.Equivalent(block, read, strict: true);
    }

    [Fact]
    public void Random_frames_crash_no_decoder_and_are_no_valid_packets() =>
        Gen.Select(Gen.Byte.Array[0, 256], Gen.Int[128, 135])
            .Check(
                values =>
                {
                    (byte[] bytes, int type) = values;
                    var frame = new Frame();
                    frame.Begin((FrameType)type, 0);
                    frame.Append(bytes, 0, bytes.Length);
                    if (bytes.Length > 6)
                    {
                        // Inside the window, or the records would never be looked at.
                        frame.Bytes.AsSpan(Frame.BodyOffset + 3, 3).Clear();
                    }

                    var window = new LogWindow(new SeqRange(0, 300));
                    window.Take(frame);
                    new DeviceInfo().TryRead(frame);
                    new WaveBlock().TryRead(frame);
                    Messages.TryReadStatus(frame, StatusField.Gaps, out _);

                    Assert.InRange(window.ToBatch().Beats().Count(), 0, 11);
                    Assert.False(new PacketReader().Take(bytes, bytes.Length));
                },
                cases: 20_000
            );

    private static List<byte[]> Carrying(byte[] body, int packetBytes) =>
        Packets(
            frame =>
            {
                frame.Begin(FrameType.Records, 1);
                frame.Append(body, 0, body.Length);
            },
            packetBytes
        );

    private static List<byte[]> Bodies(IEnumerable<byte[]> packets)
    {
        var reader = new PacketReader();
        List<byte[]> bodies = [];
        foreach (byte[] packet in packets)
        {
            if (reader.Take(packet, packet.Length))
            {
                bodies.Add(reader.Frame.Bytes.AsSpan(Frame.BodyOffset, reader.Frame.BodyLength).ToArray());
            }
        }

        return bodies;
    }
}
