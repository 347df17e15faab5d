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

namespace Radialis.Cli.Commands.Replay;

internal sealed class ReplayCommand(Terminal terminal)
{
    private const double LongestDelayMs = 3000;

    private readonly Option<string?> _out = Options.File("--out", "Where to write the beats, as CSV.", required: true);
    private readonly Option<string?> _motion = Options.File(
        "--motion",
        "Where to write movement, arm position and posture for each second, as CSV."
    );
    private readonly Option<string?> _cuff = Options.File(
        "--cuff",
        "Cuff readings as time_s,sbp,dbp. Without one there is no pressure."
    );
    private readonly BasisOptions _basis = new(
        "Estimate each beat from all the cuff readings, later ones too, and add what the device said."
    );
    private readonly Option<string?> _ppgDelay = new("--ppg-delay")
    {
        Description = "How late a monitor recorded the PPG. By default, auto.",
        HelpName = "MS|auto",
    };
    private readonly Option<string?> _store = Options.Store("Also keep the beats in this store.");
    private readonly Option<ModelKind?> _model = Options.Model();
    private readonly Option<bool> _json = Options.Json();
    private readonly RecordingOptions _recording = new();

    public Command Create() =>
        CommandBuilder.Build(
            "replay",
            "Play a recording through the chip models and the firmware.",
            example: "p1_0408.hea --cuff cuff.csv --out beats.csv",
            [_out, _motion, _cuff, .. _basis.All, _ppgDelay, _store, _model, _json, .. _recording.All],
            Run
        );

    private void Run(ParseResult parsed)
    {
        string[] files = _recording.Files(parsed);
        ReadOptions readOptions = _recording.Read(parsed) with { Wanted = Replayer.Roles };
        ReplayOptions options = ReadReplayOptions(parsed);
        bool inHindsight = _basis.Reestimates(parsed);
        using Recording recording = Recording.Open(files, readOptions);
        terminal.SayEach(recording.Notes);
        KeepOutputsApart(parsed, recording);

        var replayer = new Replayer(recording, options, terminal.Progress("Finding the PPG's delay"));
        using Database? database = OpenStore(parsed.GetValue(_store), inHindsight);
        using var beatsFile = new OutputFile(parsed.GetValue(_out) ?? "");
        using OutputFile? motionFile = UserFiles.OptionalOutput(parsed.GetValue(_motion));
        var track = new MotionTrack(replayer);
        ReplayStore? store = database is null
            ? null
            : new ReplayStore(database, recording, replayer, options, DateTimeOffset.UtcNow);

        ReplaySummary summary = Play(replayer, recording, inHindsight ? null : beatsFile.Writer, store);
        if (inHindsight && store is not null)
        {
            summary.WithPressure = WriteInHindsight(store, beatsFile.Writer);
        }

        beatsFile.Commit();
        if (motionFile is not null)
        {
            WriteMotion(track, replayer, recording, motionFile);
        }

        var printer = new ReplayPrinter(terminal, recording, replayer, summary);
        printer.Print(hasCuffReadings: options.Cuff.Count > 0, parsed.GetValue(_json));
    }

    /// <summary>Hindsight works from a store, so without the user's it gets one of its own.</summary>
    private Database? OpenStore(string? path, bool inHindsight)
    {
        if (path is not null)
        {
            return UserFiles.OpenStore(terminal, path, create: true);
        }

        return inHindsight ? Database.Temporary() : null;
    }

    private ReplayOptions ReadReplayOptions(ParseResult parsed) =>
        new()
        {
            Delay = ParseDelay(parsed.GetValue(_ppgDelay)),
            Cuff = parsed.GetValue(_cuff) is { } path ? ReadCuffReadings(path) : [],
            Streams = parsed.GetValue(_motion) is null ? Streams.None : Streams.Pose,
            Fitter = ModelFitter.Default with { Kind = parsed.GetValue(_model) ?? ModelKind.Radialis },
        };

    /// <returns>Null when the delay is to be found from the recording.</returns>
    private static MonitorDelay? ParseDelay(string? text)
    {
        if (text?.ToLowerInvariant() is null or "auto")
        {
            return null;
        }

        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double delayMs);
        if (isNumber && Math.Abs(delayMs) <= LongestDelayMs)
        {
            return new MonitorDelay(delayMs / 1000);
        }

        throw new UsageException($"--ppg-delay takes 'auto' or up to {LongestDelayMs} milliseconds, not '{text}'.");
    }

    private static CuffReading[] ReadCuffReadings(string path)
    {
        List<CuffReading> readings = [];
        foreach (CuffRow row in CuffTable.Read(path))
        {
            var reading = new CuffReading(row.TimeS, row.Sbp, row.Dbp);
            if (reading.Impossibility is { } reason)
            {
                throw new ExplainedException(
                    $"{path} line {row.Line}: {row.Sbp}/{row.Dbp} cannot be right, as {reason}. Correct or remove it."
                );
            }

            readings.Add(reading);
        }

        return [.. readings];
    }

    private void KeepOutputsApart(ParseResult parsed, Recording recording)
    {
        string?[] inputs = [.. recording.Paths, parsed.GetValue(_cuff), parsed.GetValue(_store)];
        UserFiles.KeepApart(parsed.GetValue(_out), inputs);
        UserFiles.KeepApart(parsed.GetValue(_motion), [.. inputs, parsed.GetValue(_out)]);
    }

    /// <summary>Plays to the end. Given a writer, it writes the beats as they come.</summary>
    private ReplaySummary Play(Replayer replayer, Recording recording, TextWriter? beatsWriter, ReplayStore? store)
    {
        double leadInS = recording.StartS - replayer.ZeroS;
        var summary = new ReplaySummary(replayer.DurationS, leadInS);
        BeatCsv? csv = beatsWriter is null ? null : new BeatCsv(beatsWriter);
        Action<double> progress = terminal.Progress("Replaying");

        beatsWriter?.WriteLine(BeatCsv.Columns);
        replayer.Pulled += (batch, beats, share) =>
        {
            foreach (Beat beat in beats)
            {
                csv?.Write(beat);
            }

            store?.Add(batch);
            summary.Add(batch, beats);
            progress(share);
        };
        replayer.Run();
        store?.Finish();
        return summary;
    }

    /// <returns>How many beats had a pressure.</returns>
    private int WriteInHindsight(ReplayStore store, TextWriter writer)
    {
        var csv = new BeatCsv(writer);
        int withPressure = 0;
        writer.WriteLine(BeatCsv.Columns + BeatCsv.OriginalColumns);
        foreach (RevisedBeat beat in store.BeatsInHindsight())
        {
            terminal.Cancel.ThrowIfCancellationRequested();
            csv.Write(beat);
            withPressure += beat.Shown.Sbp is null ? 0 : 1;
        }

        return withPressure;
    }

    private void WriteMotion(MotionTrack track, Replayer replayer, Recording recording, OutputFile motionFile)
    {
        track.Write(motionFile.Writer, recording.StartS, recording.EndS);
        motionFile.Commit();
        if (!replayer.Parts.HasFlag(WristParts.Motion))
        {
            terminal.Say(
                "The recording has no acceleration (ax_g, ay_g and az_g), so the arm is unknown throughout. "
                    + "If it has under other names, use --map."
            );
        }
    }
}
