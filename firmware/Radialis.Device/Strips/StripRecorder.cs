using Radialis.Device.Storage;
using Radialis.Protocol;
using Radialis.Signals;

namespace Radialis.Device.Strips;

/// <summary>
/// What the button does: it marks the moment, and logs 30 s of ECG around it. The strip is written a record a pass,
/// which is over twice as fast as it is sampled, so it stays ahead of the ring that it is read from.
/// </summary>
internal sealed class StripRecorder
{
    private const long StripUs = 30_000_000;
    private const int SamplesBefore = 8 * Timebase.SampleRateHz;

    // 12.247 µV a count, over a gain of 76.
    private const int CountPicovolts = 161_145;

    // A press waits for the chip, the flash or the strip before it, while its own moment is still in the ring.
    private const int LongestWaitUs = 7_000_000;

    // A strip is given up after this long, as when the chip stopped part of the way through.
    private const int LongestRecordingUs = 40_000_000;

    // A strip takes the flash of ten minutes' beats, so a button that is leant on all day must not make many.
    private const int MostStripsAtOnce = 12;
    private const int StripRefillS = 3600;
    private const int MostMarksAtOnce = 60;
    private const int MarkRefillS = 10;

    // Presses with an electrode off, as in a bag, leave this many strips for when the device is worn.
    private const int StripsKeptForWear = MostStripsAtOnce / 2;

    private readonly FrontEnd _frontEnd;
    private readonly FlashStore _store;
    private readonly Recorder _recorder;
    private readonly Allowance _strips = new(MostStripsAtOnce, StripRefillS);
    private readonly Allowance _marks = new(MostMarksAtOnce, MarkRefillS);
    private readonly EcgStripRecord _record = new() { StepPicovolts = CountPicovolts << EcgStripRecord.DroppedBits };
    private readonly byte[] _bytes = new byte[EcgStripRecord.UsualSize];
    private bool _pressWaits;
    private long _pressUs;
    private bool _isRecording;

    // The number that the front end gave the strip's first sample.
    private long _startSample;

    public StripRecorder(FrontEnd frontEnd, FlashStore store, Recorder recorder)
    {
        _frontEnd = frontEnd;
        _store = store;
        _recorder = recorder;
    }

    /// <summary>Whether <see cref="Continue"/> has work.</summary>
    public bool IsBusy;

    public void OnPress(long nowUs)
    {
        if (_marks.TryTake(nowUs, reserve: 0))
        {
            _recorder.OnEvent(EventCode.Mark, 0, nowUs);
            _pressUs = nowUs;
            _pressWaits = true;
            IsBusy = true;
        }
    }

    /// <summary>Logs at most one record.</summary>
    public void Continue(long nowUs)
    {
        // So a press during a strip gets one of its own only if it comes near that strip's end.
        _pressWaits &= nowUs - _pressUs < LongestWaitUs;
        if (_pressWaits && !_isRecording && _store.Ready && HasSampledUntilPress())
        {
            _pressWaits = false;
            Begin(nowUs);
        }

        if (_isRecording)
        {
            if (_store.Ready && !_store.Log.IsBehind())
            {
                LogNextSamples();
            }

            _isRecording = _record.FirstSample < _record.StripSamples && nowUs - _record.PressUs < LongestRecordingUs;
        }

        IsBusy = _isRecording || _pressWaits;
    }

    private bool HasSampledUntilPress() =>
        _frontEnd.NextSample > 0 && _frontEnd.NextSample > _frontEnd.Pipeline.Clock.NewestSampleAt(_pressUs);

    private void Begin(long nowUs)
    {
        RecentSamples recent = _frontEnd.Recent;
        _isRecording = _strips.TryTake(nowUs, reserve: recent.ElectrodeIsOff() ? StripsKeptForWear : 0);

        // With less than usual from before the press, as after a rest, the strip runs on for longer.
        long usualStart = _frontEnd.NextSample - SamplesBefore;
        _startSample = usualStart > recent.StartSample ? usualStart : recent.StartSample;

        SampleClock clock = _frontEnd.Pipeline.Clock;
        _record.PressUs = _pressUs;
        _record.PressSample = (int)(clock.NewestSampleAt(_pressUs) - _startSample);
        _record.StripSamples = (int)((StripUs << 8) / clock.PeriodUsQ8()) + 1;
        _record.FirstSample = 0;
    }

    private void LogNextSamples()
    {
        EcgStripRecord record = _record;
        long waiting = _frontEnd.NextSample - _startSample - record.FirstSample;
        if (waiting > RecentSamples.Capacity)
        {
            // The flash kept the oldest waiting until they were overwritten, or there was a long gap.
            record.FirstSample += FixedMath.ClampLong(waiting - RecentSamples.Capacity, 0, record.StripSamples);
            waiting = RecentSamples.Capacity;
        }

        int wanted = FixedMath.Min(EcgStripRecord.UsualSamples, record.StripSamples - record.FirstSample);
        if (wanted <= 0 || waiting < wanted)
        {
            return;
        }

        RecentSamples recent = _frontEnd.Recent;
        int index = recent.IndexOf(age: (int)waiting);
        record.Count = recent.CountAlike(index, wanted);
        if (!recent.IsLost(index))
        {
            record.PeriodUsQ8 = _frontEnd.Pipeline.Clock.PeriodUsQ8();
            _recorder.Append(_bytes, record.Write(_bytes, recent.Pairs, index));
        }

        record.FirstSample += record.Count;
    }
}
