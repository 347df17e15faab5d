using Radialis.Protocol;

namespace Radialis.Signals;

/// <summary>Takes what the signal stages produce. The beat is reused after the call.</summary>
internal interface IBeatSink
{
    void OnBeat(BeatRecord beat);

    void OnEvent(EventCode code, int value, long timeUs);
}
