using Radialis.Analysis.Pressure;
using Radialis.Core;
using Radialis.Reporting;
using Radialis.Reporting.Text;
using Radialis.Store;
using Radialis.Store.Calibration;

namespace Radialis.Dashboard.Views.Calibration;

/// <summary>A cuff reading beside the device's estimate and the reading before. charts.js reads it.</summary>
internal sealed record CuffPoint(string Name, SbpDbp Cuff, SbpDbp? Estimated, SbpDbp? Held);

/// <summary>One page of a wearer's cuff readings, newest first, and how well the device foresaw them.</summary>
internal sealed class CalibrationModel
{
    private const double MostSkipped = 1e6;

    // Its place in a row of CalibrationText.Cells.
    private const int TimeCell = 0;

    private readonly List<StoredCuffReading> _readings;
    private readonly int _skipped;
    private readonly List<Prediction> _shown;

    public CalibrationModel(ViewRequest request)
    {
        _readings = request.History.Readings.All;
        _skipped = (int)(request.Number("skip", 0, MostSkipped) ?? 0);

        IEnumerable<int> newestFirst = Enumerable.Range(0, _readings.Count).Reverse();
        _shown = Prediction.Of(request.History, newestFirst.Skip(_skipped).Take(ModelFitter.MostReadings));
        Rows = _shown.ConvertAll(prediction => CalibrationText.Cells(prediction, request.History));
        LastUsed = _readings.FindLast(reading => reading.IsUsed);

        PredictionScore? score = Prediction.Score(_shown);
        DeviceError = Table.Figure(score?.Miss, 1);
        HoldingError = Table.Figure(score?.Holding, 1);
        Chart = score is null ? null : [.. _shown.Select(Point).Reverse()];
    }

    /// <summary>Null if no reading is usable.</summary>
    public StoredCuffReading? LastUsed { get; }

    /// <summary>
    /// The latest reading if it is held, which the wearer is asked about. The table offers any others.
    /// </summary>
    public StoredCuffReading? Asked => _readings is [.., { IsHeld: true } latest] ? latest : null;

    public bool AnyIsWaiting => _readings.Exists(reading => reading.IsWaiting);

    public string DeviceError { get; }

    public string HoldingError { get; }

    public string Score => CalibrationText.Score(_shown);

    /// <summary>Oldest first. Null until some reading has tested the device.</summary>
    public List<CuffPoint>? Chart { get; }

    /// <summary>The last column is for each row's button.</summary>
    public string[] Headings { get; } = [.. CalibrationText.Headings, ""];

    public List<string[]> Rows { get; }

    /// <summary>How many readings the next page skips, or null if this page has the oldest.</summary>
    public int? NextSkip => _skipped + _shown.Count < _readings.Count ? _skipped + _shown.Count : null;

    public static string AgeOf(StoredCuffReading stored) => CalibrationText.Age(Utc.NowS - stored.CuffReading.TimeS);

    public StoredCuffReading ReadingAt(int row) => _shown[row].Reading;

    private CuffPoint Point(Prediction prediction, int row)
    {
        var cuff = new SbpDbp(prediction.Reading.Sbp, prediction.Reading.Dbp);
        return new CuffPoint(Rows[row][TimeCell], cuff, prediction.Estimated, prediction.Held);
    }
}
