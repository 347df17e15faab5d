using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Bridge.Link;

/// <summary>
/// The bridge's side of the protocol. It repeats each command until it is answered, or gives up after 20 s.
/// </summary>
internal sealed class DeviceClient(ITransport transport, TimeProvider time, CancellationToken cancel = default)
{
    private const int FullFrameRecords = 32;

    private static readonly TimeSpan Silence = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan LongestSave = TimeSpan.FromSeconds(2.5);
    private static readonly TimeSpan SavePoll = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestAnswerTrip = TimeSpan.FromMilliseconds(15);

    private readonly FrameChannel _channel = new(transport, time, cancel);
    private int _recordsPerFrame = FullFrameRecords;

    /// <summary>Sees every frame that arrives, which is valid only during the call.</summary>
    public event Action<Frame>? Received
    {
        add => _channel.Received += value;
        remove => _channel.Received -= value;
    }

    /// <summary>Sees every block of a live stream, likewise.</summary>
    public event Action<TraceBlock>? Traced
    {
        add => _channel.Traced += value;
        remove => _channel.Traced -= value;
    }

    public TimeProvider Time => time;

    public string Name => transport.Name;

    public Greeting Hello()
    {
        var info = new DeviceInfo();
        Answer answer = Ask(
            (frame, token) => frame.Begin(FrameType.Hello, token),
            info.TryRead,
            matchEarlierTries: false
        );
        TimeSpan roundTrip = time.GetElapsedTime(answer.AskedAt);

        // The device answers at once, but may be asleep when the question arrives, so its time is nearer the answer's.
        var answerTrip = TimeSpan.FromTicks(Math.Min(roundTrip.Ticks / 2, LongestAnswerTrip.Ticks));
        return new Greeting(info, time.GetUtcNow() - answerTrip, roundTrip);
    }

    /// <summary>
    /// Says Hello, then waits a moment for the records that were still in the device's RAM to reach its flash.
    /// </summary>
    public Greeting HelloOnceSaved()
    {
        long startedAt = time.GetTimestamp();
        Greeting greeting = Hello();
        long wantedSeq = (long)greeting.Info.NextSeq + greeting.Info.Unsaved;
        bool IsSaved(DeviceInfo info) => info.NextSeq >= wantedSeq && info.Id != 0;

        while (!IsSaved(greeting.Info) && time.GetElapsedTime(startedAt) < LongestSave)
        {
            Listen(SavePoll);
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
            int settledBefore = window.Settled;
            FetchRun(window, wanted);
            AdaptFrameSize(wanted.Count, lostRecords: window.CountUnsettled(wanted));
            if (window.Settled > settledBefore)
            {
                progressAt = time.GetTimestamp();
            }

            GiveUpIfLate(progressAt);
        }
    }

    /// <summary>Tells the device that everything before a number is stored.</summary>
    public void Acknowledge(int nextSeq) => Command((frame, token) => Messages.WriteAcknowledge(frame, token, nextSeq));

    /// <summary>Returns once the calibration is in the device's flash.</summary>
    public void Calibrate(CalibrationRecord calibration, CalibrationStamp? stamp = null)
    {
        int Write(byte[] bytes, int offset)
        {
            int recordSize = calibration.Write(bytes, offset);
            return recordSize + (stamp?.Write(bytes, offset + recordSize) ?? 0);
        }

        SendBody(FrameType.Calibrate, Write);
    }

    /// <summary>Returns once the list is in the device's flash.</summary>
    public void SetWearers(WearerList wearers) => SendBody(FrameType.SetWearers, wearers.Write);

    /// <returns>Null when the firmware is too old to say.</returns>
    public Holdings? GetHoldings()
    {
        var holdings = new Holdings(new WearerList());
        try
        {
            Ask((frame, token) => frame.Begin(FrameType.GetHoldings, token), holdings.TryRead);
            return holdings;
        }
        catch (UnknownCommandException)
        {
            return null;
        }
    }

    public void ForgetCalibration() => Command((frame, token) => frame.Begin(FrameType.ForgetCalibration, token));

    public void SetClock(ClockRecord clock) => SendBody(FrameType.SetClock, clock.Write);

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
        Answer answer = Ask(
            (frame, token) => frame.Begin(FrameType.GetStatus, token),
            frame => frame.Type == FrameType.Status
        );
        foreach (StatusField field in Enum.GetValues<StatusField>())
        {
            if (Messages.TryReadStatus(answer.Frame, field, out int value))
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
            _channel.TryReceive(left < Silence ? left : Silence, out _);
        }
    }

    /// <summary>
    /// Asks once for a run of records, and takes frames until the device says it is done or falls silent.
    /// </summary>
    private void FetchRun(LogWindow window, SeqRange run)
    {
        int runToken = _channel.Send(
            (frame, token) => Messages.WriteSendRecords(frame, token, run.From, run.Count, _recordsPerFrame)
        );
        long progressAt = time.GetTimestamp();
        while (time.GetElapsedTime(progressAt) < Patience && _channel.TryReceive(Silence, out Frame? frame))
        {
            if (frame is null)
            {
                continue;
            }

            int settledBefore = window.Settled;
            window.Take(frame);
            if (frame.Token == runToken && Messages.TryReadResult(frame, out CommandResult result))
            {
                RequireDone(result);
                return;
            }

            if (window.Settled > settledBefore)
            {
                progressAt = time.GetTimestamp();
            }
        }
    }

    // One lost packet loses its whole frame, so frames shrink on a poor link and grow back on a good one.
    private void AdaptFrameSize(int wantedRecords, int lostRecords)
    {
        if (lostRecords > wantedRecords / 4)
        {
            _recordsPerFrame = Math.Max(_recordsPerFrame / 4, 1);
        }
        else if (lostRecords == 0 && wantedRecords >= FullFrameRecords)
        {
            _recordsPerFrame = FullFrameRecords;
        }
    }

    private void SendBody(FrameType type, Func<byte[], int, int> write) =>
        Command(
            (frame, token) =>
            {
                frame.Begin(type, token);
                frame.BodyLength = write(frame.Bytes, Frame.BodyOffset);
            }
        );

    private void Command(Action<Frame, int> write) => Ask(write, frame => frame.Type == FrameType.Result);

    /// <summary>Sends a command again and again, until a frame with its token is accepted.</summary>
    private Answer Ask(Action<Frame, int> write, Func<Frame, bool> accept, bool matchEarlierTries = true)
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

            tokens.Add(_channel.Send(write));

            // Every fourth wait is long, for a link that is slow and not lossy.
            TimeSpan wait = tries % 4 == 3 ? 3 * Silence : Silence / 2;
            for (TimeSpan left = wait; left > TimeSpan.Zero; left = wait - time.GetElapsedTime(askedAt))
            {
                if (ReceiveReply(tokens, left) is { } reply && accept(reply))
                {
                    return new Answer(reply, askedAt);
                }
            }

            GiveUpIfLate(startedAt);
        }
    }

    /// <summary>Waits for one packet. An error that the device sent in place of an answer is thrown.</summary>
    /// <returns>Null unless the packet completed a frame with one of the tokens.</returns>
    private Frame? ReceiveReply(HashSet<int> tokens, TimeSpan timeout)
    {
        _channel.TryReceive(timeout, out Frame? frame);
        if (frame is null || !tokens.Contains(frame.Token))
        {
            return null;
        }

        if (Messages.TryReadResult(frame, out CommandResult result))
        {
            RequireDone(result);
        }

        return frame;
    }

    private void RequireDone(CommandResult result)
    {
        if (result == CommandResult.Done)
        {
            return;
        }

        throw result switch
        {
            CommandResult.NotStored => new ExplainedException(
                $"The flash chip of {Name} is not working. Run 'radialis status', and check the chip's wiring."
            ),
            CommandResult.Refused => new RefusedException(
                $"{Name} refused a command as impossible. Check this computer's date and time, and try again."
            ),
            _ => new UnknownCommandException(
                $"{Name} does not know this command. Update its firmware with 'radialis flash'."
            ),
        };
    }

    private void GiveUpIfLate(long since)
    {
        if (time.GetElapsedTime(since) > Patience)
        {
            throw new LinkLostException(
                $"{Name} has not answered for {Patience.TotalSeconds} s. "
                    + "Bring it closer, and close any other program that is connected to it."
            );
        }
    }

    /// <summary>An accepted frame, and the timestamp of the last try before it came.</summary>
    private readonly record struct Answer(Frame Frame, long AskedAt);

    private sealed class RefusedException(string message) : ExplainedException(message);

    private sealed class UnknownCommandException(string message) : ExplainedException(message);
}
