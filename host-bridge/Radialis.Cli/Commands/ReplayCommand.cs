using System.CommandLine;
using System.Globalization;
using Radialis.Analysis.Pressure;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Recordings;
using Radialis.Recordings.Cuff;
using Radialis.Reporting.Export;
using Radialis.Simulator;
using Radialis.Store;
using Radialis.Validation.Replay;

namespace Radialis.Cli.Commands;

internal sealed class ReplayCommand(Terminal terminal)
{
    private const double LongestDelayMs = 3000;

    private readonly RecordingOptions _recording = new();
    private readonly Option<string?> _out = Options.File("--out", "Where to write the beats, as CSV.", required: true);
    private readonly Option<string?> _motion = Options.File(
        "--motion",
        "Where to write movement, arm position and posture for each second, as CSV."
    );
    private readonly Option<string?> _cuff = Options.File(
        "--cuff",
        "Cuff readings as time_s,sbp,dbp. Without one there is no pressure."
    );
    private readonly Option<string?> _delay = new("--ppg-delay")
    {
        Description = "How late a monitor recorded the PPG. By default, auto.",
        HelpName = "MS|auto",
    };
    private readonly Option<string?> _store = Options.Store("Also keep the beats in this store.");
    private readonly Option<ModelKind?> _model = Options.Model();
    private readonly Option<bool> _json = Options.Json();

    public static Command Create(Terminal terminal)
    {
        var replay = new ReplayCommand(terminal);
        Command command = Options.Command(
            "replay",
            "Play a recording through the chip models and the firmware.",
            "p1_0408.hea --cuff cuff.csv --out beats.csv",
            replay._out,
            replay._motion,
            replay._cuff,
            replay._delay,
            replay._store,
            replay._model,
            replay._json
        );
        replay._recording.AddTo(command);
        command.SetAction(replay.Run);
        return command;
    }

    private static MonitorDelay? ParseDelay(string? text) =>
        text?.ToLowerInvariant() is null or "auto" ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double ms)
        && Math.Abs(ms) <= LongestDelayMs
            ? new MonitorDelay(ms / 1000)
        : throw new UsageException($"--ppg-delay takes 'auto' or up to {LongestDelayMs} milliseconds, not '{text}'.");

    private static CuffReading[] ReadCuff(string path) =>
        [
            .. CuffTable
                .Read(path)
                .Select(row =>
                    new CuffReading(row.TimeS, row.Sbp, row.Dbp) is var reading && reading.Impossibility is { } reason
                        ? throw new ExplainedException(
                            $"{path} line {row.Line}: {row.Sbp}/{row.Dbp} cannot be right, as {reason}. Correct or remove it."
                        )
                        : reading
                ),
        ];

    private void Run(ParseResult given)
    {
        string[] paths = _recording.Files(given);
        string outPath = given.GetValue(_out) ?? "";
        ReadOptions reading = _recording.Read(given) with { Wanted = Replayer.Roles };
        var options = new ReplayOptions
        {
            Delay = ParseDelay(given.GetValue(_delay)),
            Cuff = given.GetValue(_cuff) is { } cuff ? ReadCuff(cuff) : [],
            Streams = given.GetValue(_motion) is null ? Streams.None : Streams.Pose,
            Fitter = ModelFitter.Default with { Kind = given.GetValue(_model) ?? ModelKind.Radialis },
        };
        using Recording recording = Recording.Open(paths, reading);
        recording.Notes.ToList().ForEach(terminal.Say);
        Options.KeepApart(outPath, [.. recording.Paths, given.GetValue(_cuff), given.GetValue(_store)]);

        Options.KeepApart(
            given.GetValue(_motion),
            [.. recording.Paths, outPath, given.GetValue(_cuff), given.GetValue(_store)]
        );
        var replayer = new Replayer(recording, options, terminal.Progress("Finding the PPG's delay"));
        using Database? database = given.GetValue(_store) is { } store ? Database.Open(store, create: true) : null;
        using var output = new OutputFile(outPath);
        using OutputFile? motionOutput = given.GetValue(_motion) is { } motionPath ? new OutputFile(motionPath) : null;
        var track = new MotionTrack(replayer);
        ReplayStore? kept = database is null
            ? null
            : new ReplayStore(database, recording, replayer, options.Cuff, DateTimeOffset.UtcNow);
        var csv = new BeatCsv(output.Writer);
        var summary = new ReplaySummary(replayer.DurationS, recording.StartS - replayer.ZeroS);
        Action<double> progress = terminal.Progress("Replaying");
        output.Writer.WriteLine(BeatCsv.Columns);
        replayer.Pulled += (batch, beats, share) =>
        {
            beats.ToList().ForEach(csv.Write);
            kept?.Add(batch);
            summary.Add(batch, beats);
            progress(share);
        };
        replayer.Run();
        kept?.Finish();
        output.Commit();
        if (motionOutput is not null)
        {
            track.Write(motionOutput.Writer, recording.StartS, recording.EndS);
            motionOutput.Commit();
            if (!replayer.Parts.HasFlag(WristParts.Motion))
            {
                terminal.Say(
                    "The recording has no acceleration (ax_g, ay_g and az_g), so the arm is unknown throughout. If it has under other names, use --map."
                );
            }
        }

        Report(recording, replayer, summary, options.Cuff.Count > 0, given.GetValue(_json));
    }

    private void Report(Recording recording, Replayer replayer, ReplaySummary summary, bool hasCuff, bool json)
    {
        foreach ((CuffReading unused, string reason) in replayer.UnusedReadings)
        {
            terminal.Say($"The cuff reading at {unused.TimeS} s was not used: {reason}.");
        }

        if (replayer.GyroIsMirrored)
        {
            terminal.Say(
                "The gyroscope turns against the accelerometer, as it does with mirrored axes, so its signs were changed to agree."
            );
        }

        var ecg = Trouble(summary, EventCode.EcgState);
        var ppg = Trouble(summary, EventCode.PpgState);
        if (recording[ChannelRole.Ecg] is not null || recording[ChannelRole.Ppg] is not null)
        {
            Explain("ECG", recording[ChannelRole.Ecg], ecg, replayer.DurationS);
        }

        if (
            recording[ChannelRole.Ppg] is not null
            || (recording[ChannelRole.Ecg] is not null && !replayer.Parts.HasFlag(WristParts.Force))
        )
        {
            Explain("PPG", recording[ChannelRole.Ppg], ppg, replayer.DurationS);
        }

        if (!hasCuff && summary.WithArrivalTime > 0)
        {
            terminal.Say("There is no pressure without a cuff reading: give one with --cuff.");
        }

        if (json)
        {
            terminal.PrintJson(
                new
                {
                    replayer.DurationS,
                    summary.Beats,
                    summary.WithArrivalTime,
                    summary.WithPressure,
                    PpgDelayMs = replayer.Delay.MeanS * 1000,
                    replayer.Delay.HasSawtooth,
                    EcgUnusableS = ecg,
                    PpgUnusableS = ppg,
                }
            );
        }
        else
        {
            string delay =
                replayer.Delay.MeanS == 0
                    ? ""
                    : $" A PPG delay of {replayer.Delay.MeanS * 1000:F0} ms{(replayer.Delay.HasSawtooth ? " with a sawtooth" : "")} was taken out.";
            terminal.Print(
                $"{summary.Beats} beats in {replayer.DurationS:F0} s: {summary.WithArrivalTime} with an arrival time, {summary.WithPressure} with a pressure.{delay}"
            );
        }
    }

    private static Dictionary<SignalState, double> Trouble(ReplaySummary summary, EventCode signal) =>
        Enum.GetValues<SignalState>()
            .Where(state => state != SignalState.Good)
            .ToDictionary(state => state, state => summary.Seconds(signal, state));

    private void Explain(string signal, Channel? channel, Dictionary<SignalState, double> trouble, double durationS)
    {
        if (channel is null)
        {
            terminal.Say(
                $"The recording has no {signal}, so there are no arrival times. If it has one under another name, use --map."
            );
            return;
        }

        foreach (
            (SignalState state, double seconds) in trouble.Where(entry => entry.Value >= Math.Min(3, durationS / 2))
        )
        {
            string what = state switch
            {
                SignalState.Flat => "flat",
                SignalState.Noise => "noise",
                _ => "missing or out of range",
            };
            terminal.Say(
                $"The {signal} was {what} for {seconds:F0} of {durationS:F0} s, and gave no arrival times then."
            );
        }
    }
}
