using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Simulator;
using Radialis.Tests.Protocol;

namespace Radialis.Tests.Device;

public class CommandTests
{
    private readonly SimulatedDevice _device = new(Bodies.Metronome(0.8));
    private readonly SeededRandom _random = new(9);

    [Fact]
    public void Random_bytes_get_no_answer_and_change_no_setting()
    {
        _device.RunUntil(5);
        _device.Client().Calibrate(Logs.Calibration(123));
        byte[] before = Settings();

        for (int i = 0; i < 100_000; i++)
        {
            _device.Radio.Write(RandomBytes(i % 2 == 0 ? 20 : 300));
            _device.Firmware.Serve();
        }

        Assert.Null(_device.Radio.TakeNotification());
        Assert.Equal(before, Settings());
    }

    [Fact]
    public void Well_framed_commands_of_random_content_leave_the_calibration_and_the_log_whole()
    {
        _device.RunUntil(60);
        _device.Client().Calibrate(Logs.Calibration(123));
        LogBatch before = _device.ReadLog();

        for (int i = 0; i < 20_000; i++)
        {
            var type = (FrameType)(i % 12);
            byte[] body = RandomBytes(40);
            List<byte[]> packets = FrameTests.Packets(frame =>
            {
                // Forgetting takes no body, so it would always be carried out.
                frame.Begin(type == FrameType.ForgetCalibration ? FrameType.Records : type, i);
                frame.Append(body, 0, body.Length);
            });
            foreach (byte[] packet in packets)
            {
                _device.Radio.Write(packet);
            }

            _device.Step();
        }

        LogBatch after = _device.ReadLog();
        Assert.Equal(before.Records.Select(Logs.Text), after.Records.Take(before.Records.Count).Select(Logs.Text));
        Assert.Equal(123, after.Beats().Last().Sbp);
    }

    [Fact]
    public void Impossible_commands_are_refused()
    {
        _device.RunUntil(20);
        DeviceClient client = _device.Client();
        CalibrationRecord future = Logs.Calibration(120);
        future.TimeUs = 3_600_000_000;

        AssertRefused(() => client.Calibrate(Logs.Calibration(60)));
        AssertRefused(() => client.Calibrate(future));
        AssertRefused(() => client.Acknowledge(5000));
        AssertRefused(() => client.SetClock(new ClockRecord { UtcMs = 1000 }));
        Assert.False(_device.Firmware.Store.Settings.HasCalibration());
    }

    [Theory]
    [InlineData(1, 99, CommandResult.UnknownCommand)]
    [InlineData(2, 1, CommandResult.UnknownVersion)]
    public void A_command_from_a_later_bridge_is_answered_with_what_is_wrong(
        byte version,
        int type,
        CommandResult expected
    )
    {
        _device.RunUntil(1);
        using ITransport link = _device.Connect();
        List<byte[]> packets = FrameTests.Packets(frame =>
        {
            frame.Begin((FrameType)type, 5);
            frame.Bytes[0] = version;
        });

        link.Send(packets.Single());

        byte[] answer = link.Receive(TimeSpan.FromSeconds(1))!;
        var reader = new PacketReader();
        Assert.True(reader.Take(answer, answer.Length));
        Assert.True(Messages.TryReadResult(reader.Frame, out CommandResult result));
        Assert.Equal(expected, result);
    }

    private static void AssertRefused(Action command) =>
        Assert.Contains("refused", Assert.ThrowsAny<ExplainedException>(command).Message, StringComparison.Ordinal);

    private byte[] RandomBytes(int most)
    {
        byte[] bytes = new byte[(int)(_random.Next() * (most + 1))];
        _random.Fill(bytes);
        return bytes;
    }

    private byte[] Settings()
    {
        byte[] page = new byte[256];
        _device.Firmware.Store.Settings.Pack(page);
        return page;
    }
}
