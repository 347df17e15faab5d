using Radialis.Core;

namespace Radialis.Recordings.Wfdb;

/// <summary>Reads WFDB records, of one segment or many.</summary>
internal sealed class WfdbReader
{
    private readonly List<string> _notes = [];
    private readonly Dictionary<string, FlacFile> _flacFiles = [];

    public static Source Open(string headerPath)
    {
        var reader = new WfdbReader();
        WfdbHeader header = WfdbHeader.Read(headerPath);
        return header.Segments.Count > 0
            ? reader.OpenSegments(header)
            : new Source("WFDB", Names(header), indices =>
                [.. indices.Select(index => reader.OpenSignal(header, index))]
            )
            {
                Paths = [.. Paths(header)],
                Notes = reader._notes,
            };
    }

    private static string[] Names(WfdbHeader header) => [.. header.Signals.Select(signal => signal.Name)];

    private static IEnumerable<string> Paths(WfdbHeader header) =>
        header
            .Signals.Where(signal => signal.File != "~")
            .Select(signal => Path.Combine(Path.GetDirectoryName(header.Path) ?? "", signal.File))
            .Distinct()
            .Prepend(header.Path);

    private static WfdbHeader ReadSegment(WfdbHeader whole, WfdbSegment segment) =>
        WfdbHeader.Read(whole.Beside(segment.Name + ".hea")) is { Segments.Count: 0 } part
        && (segment.Frames == 0 || Math.Abs(part.RateHz - whole.RateHz) < 1e-6 * whole.RateHz)
            ? part with
            {
                Frames = segment.Frames,
            }
            : throw WfdbHeader.Bad(
                whole.Path,
                $"its segment {segment.Name} has another sample rate, or segments of its own"
            );

    private Source OpenSegments(WfdbHeader whole)
    {
        var parts = new List<(long FirstFrame, WfdbHeader Header)>();
        long frames = 0;
        foreach (WfdbSegment segment in whole.Segments)
        {
            if (segment.Name != "~")
            {
                parts.Add((frames, ReadSegment(whole, segment)));
            }

            frames += segment.Frames;
        }

        // A first segment of no length lists the signals, and the others have some of those, in any order.
        WfdbHeader layout =
            parts.Count > 0 ? parts[0].Header : throw WfdbHeader.Bad(whole.Path, "all its segments are gaps");
        Channel? Join(int index)
        {
            WfdbSignal wanted = layout.Signals[index];
            WfdbHeader.RequireWithinLimits(whole.Path, frames * wanted.PerFrame, whole.RateHz * wanted.PerFrame);
            int namesakes = layout.Signals.Take(index).Count(other => other.Name == wanted.Name);
            var pieces = new List<Piece>();
            foreach ((long firstFrame, WfdbHeader part) in parts.Where(part => part.Header.Frames > 0))
            {
                int at =
                    layout.Frames > 0
                        ? index
                        : Enumerable
                            .Range(0, part.Signals.Count)
                            .Where(i => part.Signals[i].Name == wanted.Name)
                            .Skip(namesakes)
                            .FirstOrDefault(-1);
                if (at >= 0 && at < part.Signals.Count && OpenSignal(part, at) is { } channel)
                {
                    pieces.Add(
                        Units.Factor(channel.Unit, pieces.Count > 0 ? pieces[0].From.Unit : channel.Unit) is { } factor
                        && part.Signals[at].PerFrame == wanted.PerFrame
                            ? new Piece(
                                firstFrame * wanted.PerFrame,
                                channel.Length,
                                factor == 1 ? channel : new ConvertedChannel(channel, channel.Unit, factor)
                            )
                            : throw new ExplainedException(
                                $"'{wanted.Name}' changes its unit or rate at {part.Path}. Give the header of one segment at a time."
                            )
                    );
                }
            }

            return pieces.Count == 0
                ? null
                : new PiecedChannel(
                    wanted.Name,
                    pieces[0].From.Unit,
                    whole.RateHz * wanted.PerFrame,
                    frames * wanted.PerFrame,
                    pieces
                );
        }

        return new Source($"WFDB, {whole.Segments.Count} segments", Names(layout), indices => [.. indices.Select(Join)])
        {
            Paths = [whole.Path, .. parts.SelectMany(part => Paths(part.Header))],
            Notes = _notes,
        };
    }

    private PhysicalChannel? OpenSignal(WfdbHeader header, int index)
    {
        WfdbSignal signal = header.Signals[index];
        if (signal.Format == 0 || signal.File == "~")
        {
            return null;
        }

        // Signals that share a file are interleaved in the order of their lines.
        string path = header.Beside(signal.File);
        WfdbSignal[] sharing = [.. header.Signals.Where(other => other.File == signal.File)];
        WfdbSignal[] before = [.. header.Signals.Take(index).Where(other => other.File == signal.File)];
        signal = sharing.All(other => other.Format == signal.Format)
            ? signal with
            {
                Offset = sharing[0].Offset,
            }
            : throw WfdbHeader.Bad(header.Path, $"it gives {signal.File} two formats");
        Packing? packing = Packing.Of(signal.Format);
        Channel stored =
            packing is not null
                ? new PackedSamples(
                    path,
                    signal,
                    packing,
                    sharing.Sum(other => other.PerFrame),
                    before.Sum(other => other.PerFrame)
                )
            : signal.Format is 508 or 516 or 524 ? OpenFlac(path).Samples(before.Length, sharing.Length, signal.Offset)
            : throw new ExplainedException(
                $"{header.Path} stores signal {index + 1} in format {signal.Format}, which WFDB does not define. Check it against the original."
            );
        long held = stored.Length / signal.PerFrame;
        Limits.CheckLength(path, held, header.Frames, "frames of samples", _notes);
        long length = (header.Frames > 0 ? Math.Min(held, header.Frames) : held) * signal.PerFrame;
        WfdbHeader.RequireWithinLimits(header.Path, length, header.RateHz * signal.PerFrame);

        // The lowest code of each format marks a missing sample, except among differences.
        return signal.Format == 8
            ? new PhysicalChannel(new SummedSamples(stored, signal.Initial), signal, double.NaN, header.RateHz, length)
            : new PhysicalChannel(
                stored,
                signal,
                -Math.Pow(2, (packing?.Bits ?? (signal.Format - 500)) - 1),
                header.RateHz,
                length
            );
    }

    private FlacFile OpenFlac(string path) =>
        _flacFiles.TryGetValue(path, out FlacFile? file) ? file : _flacFiles[path] = new FlacFile(path);

    private sealed class PhysicalChannel(
        Channel stored,
        WfdbSignal signal,
        double missingCode,
        double frameRateHz,
        long length
    ) : Channel(signal.Name, signal.Unit, frameRateHz * signal.PerFrame, length)
    {
        protected override void ReadInside(long first, Span<double> values)
        {
            long from = first + ((long)signal.SkewFrames * signal.PerFrame);
            values = values[..(int)Math.Clamp(Length - from, 0, values.Length)];
            stored.Read(from, values);
            foreach (ref double value in values)
            {
                value = value == missingCode ? double.NaN : (value - signal.Baseline) / signal.Gain;
            }
        }
    }
}
