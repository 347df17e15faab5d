using System.Globalization;
using System.Text;
using Radialis.Analysis.Waves;
using Radialis.Store.Strips;

namespace Radialis.Reporting.Strips;

/// <summary>A place on the paper, in its units, and how far something there reaches to the right.</summary>
internal readonly record struct PaperPlace(int X, int RowTop, int Width = 0);

/// <summary>A strip laid out in rows on ECG paper. Coordinates are whole hundredths of a millimetre.</summary>
internal sealed class StripPaper
{
    public const int MmPerSecond = 25;
    public const int UnitsPerMm = 100;
    public const int RowHeight = StripScale.RowMm * UnitsPerMm;
    public const int WidthMm = CalibrationMm + (RowS * MmPerSecond) + SpareMm;

    private const int RowS = 6;
    private const int CalibrationMm = 10;
    private const int BigSquareMm = 5;

    // The last row may run on into this, so that a strip a little over 30 s needs no further row.
    private const int SpareMm = 5;

    private readonly StripTrace _trace;
    private readonly Signal _millivolts;

    public StripPaper(StripTrace trace)
    {
        _trace = trace;
        _millivolts = trace.Millivolts;
        Scale = StripScale.For(_millivolts);
        double lengthS = _millivolts.Length / _millivolts.RateHz;
        Rows = Math.Max((int)Math.Ceiling((lengthS - ((double)SpareMm / MmPerSecond)) / RowS), 1);
    }

    public StripScale Scale { get; }

    public int Rows { get; }

    public int HeightMm => Rows * StripScale.RowMm;

    /// <summary>In seconds from the press.</summary>
    public double RowStartS(int row) => _millivolts.StartS + (row * RowS);

    /// <summary>Where a time from the press is. One before the strip is at its start.</summary>
    public PaperPlace PlaceOf(double timeS)
    {
        int row = Math.Clamp((int)((timeS - _millivolts.StartS) / RowS), 0, Rows - 1);
        return new PaperPlace(X(row, Math.Max(timeS, _millivolts.StartS)), row * RowHeight);
    }

    public string SmallSquares() => Grid(everyMm: 1);

    public string BigSquares() => Grid(BigSquareMm);

    /// <summary>At the start of each row, 1 mV for 0.2 s.</summary>
    public string CalibrationPulses()
    {
        const int Width = BigSquareMm * UnitsPerMm;
        const int Foot = (CalibrationMm - BigSquareMm - 1) * UnitsPerMm / 2;
        int height = Y(row: 0, 0) - Y(row: 0, StripScale.CalibrationMillivolts);
        string PulseOf(int row) => $"M0 {Y(row, 0)}h{Foot}v-{height}h{Width}v{height}h{Foot}";
        return string.Concat(Enumerable.Range(0, Rows).Select(PulseOf));
    }

    /// <summary>No line crosses a gap.</summary>
    public string Trace()
    {
        var path = new StringBuilder();
        foreach ((int row, int from, int until) in Pieces(SampleState.Measured))
        {
            // Steps from point to point are a third as long to write as the points.
            (int lastX, int lastY) = Point(row, from);
            path.Append(CultureInfo.InvariantCulture, $"M{lastX} {lastY}l0 0");

            // A row's line goes on to the next row's first sample, if there is one.
            int lastSample =
                until < _millivolts.Length && double.IsFinite(_millivolts.Values[until]) ? until : until - 1;
            for (int sample = from + 1; sample <= lastSample; sample++)
            {
                (int x, int y) = Point(row, sample);
                path.Append(CultureInfo.InvariantCulture, $" {x - lastX} {y - lastY}");
                (lastX, lastY) = (x, y);
            }
        }

        return path.ToString();
    }

    /// <summary>The parts of each row whose samples are in a state.</summary>
    public IEnumerable<PaperPlace> Places(SampleState state)
    {
        foreach ((int row, int from, int until) in Pieces(state))
        {
            int x = X(row, _millivolts.TimeS(from));
            yield return new PaperPlace(x, row * RowHeight, X(row, _millivolts.TimeS(until)) - x);
        }
    }

    private static int Units(double mm) => (int)Math.Round(mm * UnitsPerMm);

    private string Grid(int everyMm)
    {
        IEnumerable<int> Lines(int lengthMm) =>
            Enumerable.Range(0, (lengthMm / everyMm) + 1).Select(line => Units(line * everyMm));

        IEnumerable<string> upright = Lines(WidthMm).Select(x => $"M{x} 0V{Units(HeightMm)}");
        IEnumerable<string> level = Lines(HeightMm).Select(y => $"M0 {y}H{Units(WidthMm)}");
        return string.Concat(upright.Concat(level));
    }

    /// <summary>The runs in a state, cut where rows end.</summary>
    private IEnumerable<(int Row, int From, int Until)> Pieces(SampleState state)
    {
        for (int row = 0; row < Rows; row++)
        {
            int rowFrom = _millivolts.IndexAt(RowStartS(row));
            int rowUntil = row == Rows - 1 ? _millivolts.Length : _millivolts.IndexAt(RowStartS(row + 1));
            foreach (SampleRun run in _trace.Runs)
            {
                if (run.State == state && run.From < rowUntil && run.Until > rowFrom)
                {
                    yield return (row, Math.Max(run.From, rowFrom), Math.Min(run.Until, rowUntil));
                }
            }
        }
    }

    private (int X, int Y) Point(int row, int sample) =>
        (X(row, _millivolts.TimeS(sample)), Y(row, _millivolts.Values[sample]));

    private int X(int row, double timeS) => Units(CalibrationMm + ((timeS - RowStartS(row)) * MmPerSecond));

    // An artefact is cut at its row's edge, so that it cannot scribble over the others.
    private int Y(int row, double millivolts) =>
        (row * RowHeight) + Units(Math.Clamp(Scale.DownMm(millivolts), 0, StripScale.RowMm));
}
