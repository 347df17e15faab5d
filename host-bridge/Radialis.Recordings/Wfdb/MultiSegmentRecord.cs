using Radialis.Core;

namespace Radialis.Recordings.Wfdb;

/// <summary>A WFDB record that is made of other records, its segments, one after another.</summary>
internal sealed class MultiSegmentRecord
{
    // As a share of the record's rate.
    private const double RateTolerance = 1e-6;

    private readonly WfdbHeader _master;
    private readonly WfdbReader _reader;
    private readonly List<PlacedSegment> _segments = [];
    private readonly long _frames;

    private MultiSegmentRecord(WfdbHeader master, WfdbReader reader)
    {
        _master = master;
        _reader = reader;
        foreach (WfdbSegment segment in master.Segments)
        {
            if (!segment.IsGap)
            {
                _segments.Add(new PlacedSegment(FirstFrame: _frames, ReadSegmentHeader(segment)));
            }

            _frames += segment.Frames;
        }

        if (_segments.Count == 0)
        {
            throw WfdbHeader.Bad(master.Path, "all its segments are gaps");
        }
    }

    /// <summary>The first segment, which lists the record's signals.</summary>
    private WfdbHeader Layout => _segments[0].Header;

    public static Source Open(WfdbHeader master, WfdbReader reader)
    {
        var record = new MultiSegmentRecord(master, reader);
        Channel?[] JoinSignals(int[] indices) => [.. indices.Select(record.JoinSignal)];

        return new Source($"WFDB, {master.Segments.Count} segments", record.Layout.Descriptions(), JoinSignals)
        {
            Paths = [master.Path, .. record._segments.SelectMany(segment => segment.Header.Files())],
            Notes = reader.Notes,
        };
    }

    private WfdbHeader ReadSegmentHeader(WfdbSegment segment)
    {
        WfdbHeader header = WfdbHeader.Read(_master.Locate(segment.Name + ".hea"));
        bool sameRate = Math.Abs(header.RateHz - _master.RateHz) < RateTolerance * _master.RateHz;
        if (header.Segments.Count > 0 || (segment.Frames != 0 && !sameRate))
        {
            throw WfdbHeader.Bad(
                _master.Path,
                $"its segment {segment.Name} has another sample rate, or segments of its own"
            );
        }

        return header with
        {
            Frames = segment.Frames,
        };
    }

    /// <summary>One of the layout's signals through all segments, in the unit of the first that has it.</summary>
    /// <returns>Null when none has.</returns>
    private PiecedChannel? JoinSignal(int layoutIndex)
    {
        WfdbSignal signal = Layout.Signals[layoutIndex];
        long length = _frames * signal.SamplesPerFrame;
        double rateHz = _master.RateHz * signal.SamplesPerFrame;
        WfdbHeader.RequireWithinLimits(_master.Path, length, rateHz);

        var pieces = new List<Piece>();
        string? unit = null;
        foreach ((long firstFrame, WfdbHeader header) in _segments.Where(segment => segment.Header.Frames > 0))
        {
            int index = IndexIn(header, layoutIndex);
            Channel? channel = index < 0 ? null : _reader.OpenSignal(header, index);
            if (channel is null)
            {
                continue;
            }

            unit ??= channel.Unit;
            double? factor = Units.Factor(channel.Unit, unit);
            if (factor is null || header.Signals[index].SamplesPerFrame != signal.SamplesPerFrame)
            {
                throw new ExplainedException(
                    $"'{signal.Description}' changes its unit or rate at {header.Path}. "
                        + "Give the header of one segment at a time."
                );
            }

            Channel converted = factor == 1 ? channel : new ConvertedChannel(channel, unit, factor.Value);
            pieces.Add(new Piece(First: firstFrame * signal.SamplesPerFrame, Count: channel.Length, converted));
        }

        return unit is null ? null : new PiecedChannel(signal.Description, unit, rateHz, length, pieces);
    }

    /// <returns>Where a segment has one of the layout's signals, or −1.</returns>
    private int IndexIn(WfdbHeader segment, int layoutIndex)
    {
        // With a fixed layout the first segment has samples too, and all have the same signals in the same order.
        if (Layout.Frames > 0)
        {
            return layoutIndex < segment.Signals.Count ? layoutIndex : -1;
        }

        // With a variable layout each has some of them, in any order. Those that share a name are taken in turn.
        string description = Layout.Signals[layoutIndex].Description;
        int earlierNamesakes = Layout.Signals.Take(layoutIndex).Count(other => other.Description == description);
        IEnumerable<int> namesakes = Enumerable
            .Range(0, segment.Signals.Count)
            .Where(index => segment.Signals[index].Description == description);
        return namesakes.Skip(earlierNamesakes).FirstOrDefault(-1);
    }

    private readonly record struct PlacedSegment(long FirstFrame, WfdbHeader Header);
}
