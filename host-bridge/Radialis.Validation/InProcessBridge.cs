using Radialis.Analysis.Pressure;
using Radialis.Analysis.Readings;
using Radialis.Bridge;
using Radialis.Bridge.Link;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Simulator;

namespace Radialis.Validation;

/// <summary>
/// A simulated device with a bridge beside it, which pulls the log over the protocol and sends calibrations.
/// </summary>
internal sealed class InProcessBridge(SimulatedDevice device, ModelFitter? fitter = null)
{
    /// <summary>A beat is logged at most this long after it happened.</summary>
    public const double LongestLagS = 4;

    private const double PullEveryS = 240;

    private readonly DeviceClient _client = new(device.Connect(), device.Clock);
    private readonly Queue<Beat> _recentBeats = new();
    private readonly List<CalibrationPoint> _points = [];
    private double _nextPullS = PullEveryS;
    private int _nextSeq;
    private Streams _streams;

    /// <summary>The readings that a wearer would have been asked to confirm, with what was expected of each.</summary>
    public IEnumerable<(CuffReading Reading, Expectation Expected)> OddReadings =>
        ReadingReview
            .Held(_points.ConvertAll(point => point with { IsConfirmed = false }), Fitter)
            .Select(odd => (_points[odd.Key].Reading, odd.Value));

    private ModelFitter Fitter => fitter ?? ModelFitter.Default;

    /// <summary>Each batch as it is pulled, with its beats in device time.</summary>
    public event Action<LogBatch, IReadOnlyList<Beat>>? Pulled;

    /// <summary>Asks for live signals, which are handed over at each pull.</summary>
    public void Stream(Streams streams, Action<TraceBlock> onBlock)
    {
        _streams = streams;
        _client.Traced += onBlock;
        RenewStreams();
    }

    /// <summary>Runs the device. It pulls at fixed times, so that nothing later changes what came before.</summary>
    public void RunUntil(double timeS)
    {
        while (_nextPullS <= timeS)
        {
            device.RunUntil(_nextPullS);
            Pull();
            RenewStreams();
            _nextPullS += PullEveryS;
        }

        device.RunUntil(timeS);
    }

    /// <summary>
    /// Runs until every beat the reading describes has been logged, and only then tells the device of it. The
    /// reading counts as confirmed.
    /// </summary>
    /// <returns>False, with the reason, when those beats cannot be trusted.</returns>
    public bool TryCalibrate(CuffReading reading, out string refusal)
    {
        RunUntil(reading.TimeS + LongestLagS);
        Pull();
        if (CalibrationPoint.From(reading, _recentBeats, out refusal) is not { } point)
        {
            return false;
        }

        _points.Add(point with { IsConfirmed = true });
        PressureModel? model = new TrustedReadings(Fitter, _points, held: []).LatestModel();
        CalibrationRecord? calibration = model?.ToRecord((long)(reading.TimeS * 1e6), 0);
        if (calibration?.IsPlausible() != true)
        {
            _points.RemoveAt(_points.Count - 1);
            refusal = ModelFitter.Implausible;
            return false;
        }

        _client.Calibrate(calibration);
        return true;
    }

    public void Pull()
    {
        int endSeq = _client.HelloOnceSaved().Info.NextSeq;
        while (_nextSeq < endSeq)
        {
            int untilSeq = Math.Min(_nextSeq + LogSync.WindowRecords, endSeq);
            var window = new LogWindow(new SeqRange(_nextSeq, untilSeq));
            _client.Fetch(window);
            LogBatch batch = window.ToBatch();
            List<Beat> beats = [.. batch.Beats()];
            foreach (Beat beat in beats)
            {
                _recentBeats.Enqueue(beat);
            }

            _nextSeq = batch.Range.Until;
            Pulled?.Invoke(batch, beats);
        }

        while (_recentBeats.TryPeek(out Beat? oldest) && oldest.TimeS < device.Clock.NowS - PullEveryS)
        {
            _recentBeats.Dequeue();
        }
    }

    // The device streams only for as long as it was asked to, and the longest time outlasts the wait for a pull.
    private void RenewStreams()
    {
        if (_streams != Streams.None)
        {
            _client.StreamWaves(byte.MaxValue, _streams);
        }
    }
}
