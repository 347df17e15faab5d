using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Bridge.Link;

/// <summary>A device's answer to Hello, with the UTC at which its clock read <see cref="DeviceInfo.TimeUs"/>.</summary>
internal sealed record Greeting(DeviceInfo Info, DateTimeOffset Utc, TimeSpan RoundTrip);

/// <summary>The bridge's side of the protocol. It repeats each command until it is answered, or gives up after 20 s.</summary>
internal sealed class DeviceClient(ITransport transport, TimeProvider time, CancellationToken cancel = default)
{
    private const int FullFrameRecords = 32;

    private static readonly TimeSpan Silence = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan LongestSave = TimeSpan.FromSeconds(2.5);

    private readonly PacketWriter _writer = new();
    private readonly PacketReader _reader = new();
    private readonly TraceBlock _trace = new(Streams.None, 1, TraceBlock.MostValues);
    private readonly byte[] _packet = new byte[PacketWriter.SmallestPacketBytes];

    // Not from 0, so that an answer meant for the last connection is unlikely to pass for ours.
    private int _token = (int)(time.GetTimestamp() % 255);
    private int _recordsPerFrame = FullFrameRecords;

    /// <summary>Sees every frame that arrives, which is valid only during the call.</summary>
    public event Action<Frame>? Received;

    /// <summary>Sees every block of a live stream, likewise.</summary>
    public event Action<TraceBlock>? Traced;

    public TimeProvider Time => time;

    public string Name => transport.Name;

    public Greeting Hello()
    {
        var info = new DeviceInfo();
        long askedAt = Ask(
            (frame, token) => frame.Begin(FrameType.Hello, token),
            info.TryRead,
            matchEarlierTries: false
        );
        TimeSpan roundTrip = time.GetElapsedTime(askedAt);

        // The device answers at once, but may be asleep when the question arrives, so its time is nearer the answer's.
        return new Greeting(
            info,
            time.GetUtcNow() - TimeSpan.FromTicks(Math.Min(roundTrip.Ticks / 2, 15 * TimeSpan.TicksPerMillisecond)),
            roundTrip
        );
    }

    /// <summary>Says Hello, then waits a moment for the records that were still in the device's RAM to reach its flash.</summary>
    public Greeting HelloOnceSaved()
    {
        long startedAt = time.GetTimestamp();
        Greeting greeting = Hello();
        long wantedSeq = (long)greeting.Info.NextSeq + greeting.Info.Unsaved;
        while (
            (greeting.Info.NextSeq < wantedSeq || greeting.Info.Id == 0) && time.GetElapsedTime(startedAt) < LongestSave
        )
        {
            Listen(TimeSpan.FromMilliseconds(250));
            greeting = Hello();
        }

        return greeting;
    }

    /// <summary>Fills a window. If the link is lost, the window keeps what came.</summary>
    public void Fetch(LogWindow window)
    {
        long progressAt = time.GetTimestamp();
        while (window.NextWanted() is { } wanted)
        {
            int settled = window.Settled;
            int token = Send(
                (frame, token) => Messages.WriteSendRecords(frame, token, wanted.From, wanted.Count, _recordsPerFrame)
            );
            long heardAt = time.GetTimestamp();
            while (time.GetElapsedTime(heardAt) < Patience && TryReceive(Silence, out Frame? frame))
            {
                int before = window.Settled;
                if (frame is not null)
                {
                    window.Take(frame);
                    if (IsDone(frame, token))
                    {
                        break;
                    }
                }

                heardAt = window.Settled > before ? time.GetTimestamp() : heardAt;
            }

            // One lost packet loses its whole frame, so frames shrink on a poor link and grow back on a good one.
            int lost = window.CountUnsettled(wanted);
            _recordsPerFrame =
                lost > wanted.Count / 4 ? Math.Max(_recordsPerFrame / 4, 1)
                : lost == 0 && wanted.Count >= FullFrameRecords ? FullFrameRecords
                : _recordsPerFrame;
            progressAt = window.Settled > settled ? time.GetTimestamp() : progressAt;
            GiveUpIfLate(progressAt);
        }
    }

    /// <summary>Tells the device that everything before a number is stored.</summary>
    public void Acknowledge(int nextSeq) => Command((frame, token) => Messages.WriteAcknowledge(frame, token, nextSeq));

    /// <summary>Returns once the calibration is in the device's flash.</summary>
    public void Calibrate(CalibrationRecord calibration) => SendRecord(FrameType.Calibrate, calibration.Write);

    public void ForgetCalibration() => Command((frame, token) => frame.Begin(FrameType.ForgetCalibration, token));

    public void SetClock(ClockRecord clock) => SendRecord(FrameType.SetClock, clock.Write);

    public void StreamWaves(int seconds, Streams streams) =>
        Command((frame, token) => Messages.WriteStreamWaves(frame, token, seconds, streams));

    /// <summary>Returns once the settings are in the device's flash.</summary>
    /// <returns>False when the device refused them.</returns>
    public bool TryConfigure(DeviceOptions options)
    {
        try
        {
            Command(options.Write);
            return true;
        }
        catch (RefusedException)
        {
            return false;
        }
    }

    /// <returns>The fields the device reported.</returns>
    public Dictionary<StatusField, int> GetStatus()
    {
        var status = new Dictionary<StatusField, int>();
        Ask((frame, token) => frame.Begin(FrameType.GetStatus, token), frame => frame.Type == FrameType.Status);
        foreach (StatusField field in Enum.GetValues<StatusField>())
        {
            if (Messages.TryReadStatus(_reader.Frame, field, out int value))
            {
                status[field] = value;
            }
        }

        return status;
    }

    /// <summary>Lets time pass, taking what arrives.</summary>
    public void Listen(TimeSpan duration)
    {
        long startedAt = time.GetTimestamp();
        for (TimeSpan left = duration; left > TimeSpan.Zero; left = duration - time.GetElapsedTime(startedAt))
        {
            TryReceive(left < Silence ? left : Silence, out _);
        }
    }

    private void SendRecord(FrameType type, Func<byte[], int, int> write) =>
        Command(
            (frame, token) =>
            {
                frame.Begin(type, token);
                frame.BodyLength = write(frame.Bytes, Frame.BodyOffset);
            }
        );

    private void Command(Action<Frame, int> write) => Ask(write, frame => frame.Type == FrameType.Result);

    /// <returns>When the last try was sent.</returns>
    private long Ask(Action<Frame, int> write, Func<Frame, bool> accept, bool matchEarlierTries = true)
    {
        long startedAt = time.GetTimestamp();
        var tokens = new HashSet<int>();
        for (int tries = 0; ; tries++)
        {
            long askedAt = time.GetTimestamp();
            if (!matchEarlierTries)
            {
                tokens.Clear();
            }

            tokens.Add(Send(write));

            // Every fourth wait is long, for a link that is slow and not lossy.
            TimeSpan wait = tries % 4 == 3 ? 3 * Silence : Silence / 2;
            for (TimeSpan left = wait; left > TimeSpan.Zero; left = wait - time.GetElapsedTime(askedAt))
            {
                if (TryReceive(left, out Frame? frame) && frame is not null && tokens.Contains(frame.Token))
                {
                    // An error in place of the answer is thrown from here.
                    IsDone(frame, frame.Token);
                    if (accept(frame))
                    {
                        return askedAt;
                    }
                }
            }

            GiveUpIfLate(startedAt);
        }
    }

    private int Send(Action<Frame, int> write)
    {
        _token = (_token % 255) + 1;
        write(_writer.Frame, _token);
        _writer.Start();
        while (_writer.HasPacket)
        {
            int length = _writer.Peek(_packet, _packet.Length);
            transport.Send(_packet.AsSpan(0, length));
            _writer.Advance(length);
        }

        return _token;
    }

    /// <returns>Whether a packet came. The frame is null unless it completed one.</returns>
    private bool TryReceive(TimeSpan timeout, out Frame? frame)
    {
        cancel.ThrowIfCancellationRequested();
        byte[]? packet = transport.Receive(timeout);
        frame = packet is not null && _reader.Take(packet, packet.Length) ? _reader.Frame : null;
        if (frame is not null)
        {
            if (frame.Version != Frame.CurrentVersion)
            {
                throw new ExplainedException(
                    $"{Name} speaks protocol version {frame.Version}, and this program version {Frame.CurrentVersion}. Update radialis."
                );
            }

            Received?.Invoke(frame);
            if (frame.Type == FrameType.Traces && _trace.TryRead(frame))
            {
                Traced?.Invoke(_trace);
            }
        }

        return packet is not null;
    }

    private bool IsDone(Frame frame, int token) =>
        frame.Token == token
        && Messages.TryReadResult(frame, out CommandResult result)
        && result switch
        {
            CommandResult.Done => true,
            CommandResult.NotStored => throw new ExplainedException(
                $"The flash chip of {Name} is not working. Run 'radialis status', and check the chip's wiring."
            ),
            CommandResult.Refused => throw new RefusedException(
                $"{Name} refused a command as impossible. Check this computer's date and time, and try again."
            ),
            _ => throw new ExplainedException(
                $"{Name} does not know this command. Update its firmware with 'radialis flash'."
            ),
        };

    private void GiveUpIfLate(long since)
    {
        if (time.GetElapsedTime(since) > Patience)
        {
            throw new LinkLostException(
                $"{Name} has not answered for {Patience.TotalSeconds} s. Bring it closer, and close any other program that is connected to it."
            );
        }
    }

    private sealed class RefusedException(string message) : ExplainedException(message);
}
