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
    public void A_restart_never_makes_a_calibration_younger()
    {
        const int DayS = 86_400;
        CalibrationRecord ageing = Logs.Calibration(123);
        ageing.Sbp.DailySdQ2 = 10;
        _device.RunUntil(5);
        _device.Client().Calibrate(ageing);

        // Six boots of eight days each.
        List<double> sds = [];
        for (int boot = 0; boot < 6; boot++)
        {
            // Without power, the chip models have no samples to make up.
            _device.FrontEnd.LosePower();
            _device.Wrist.LosePower();
            _device.Clock.Spend(8 * DayS * 1_000_000L);
            _device.RunUntil(_device.Clock.NowS + 5);
            _device.Restart(BootReason.TimeLimit);
            sds.Add(SdAfterSettling());
        }

        var logged = new CalibrationRecord();
        Assert.Contains(_device.ReadLog().Records.Reverse(), record => logged.TryRead(record.Bytes, 0));
        Assert.Equal(48 + 6, (double)logged.AgeS / DayS, 0.01);

        // Each restart adds a day, since the device cannot know how long it was off.
        IEnumerable<double> expectedSds = Enumerable
            .Range(1, 6)
            .Select(boot => Math.Sqrt((10 * 10) + (2.5 * 2.5 * 9 * boot)));
        Assert.Equal(expectedSds, sds, (expected, sd) => Math.Abs(expected - sd) < 0.6);

        double SdAfterSettling()
        {
            _device.RunUntil(_device.Clock.NowS + 60);
            return _device.ReadLog().Beats().Last().SbpSd!.Value;
        }
    }

    [Fact]
    public void The_list_of_wearers_and_the_stamp_outlast_a_power_cut_and_a_bare_calibration_has_no_stamp()
    {
        _device.RunUntil(5);
        var wearers = new WearerList { Count = WearerList.MostEntries };
        for (int i = 0; i < wearers.Count; i++)
        {
            wearers.FromSeqs[i] = 1000 * i;
            wearers.Tags[i] = int.MinValue + i;
        }

        var stamp = new CalibrationStamp { Author = -7, ReadingUtcS = 4_000_000_000 };
        _device.Client().SetWearers(wearers);
        _device.Client().Calibrate(Logs.Calibration(123), stamp);
        int checksum = _device.Client().GetHoldings()!.CalibrationChecksum;
        _device.CutPower();
        _device.RunUntil(15);

        Holdings held = _device.Client().GetHoldings()!;
        Assert.Equal([.. wearers.FromSeqs, .. wearers.Tags], (int[])[.. held.Wearers.FromSeqs, .. held.Wearers.Tags]);
        Assert.Equal(
            (checksum, -7, 4_000_000_000),
            (held.CalibrationChecksum, held.Stamp.Author, held.Stamp.ReadingUtcS)
        );

        _device.Client().Calibrate(Logs.Calibration(124));
        held = _device.Client().GetHoldings()!;
        Assert.Equal(0, held.Stamp.Author);
        Assert.NotEqual(checksum, held.CalibrationChecksum);
    }

    [Fact]
    public void Well_framed_commands_of_random_content_leave_the_calibration_and_the_log_whole()
    {
        _device.RunUntil(60);
        _device.Client().Calibrate(Logs.Calibration(123));
        LogBatch before = _device.ReadLog();

        for (int i = 0; i < 20_000; i++)
        {
            var type = (FrameType)(i % 14);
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
