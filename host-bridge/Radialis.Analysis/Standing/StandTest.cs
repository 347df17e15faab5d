using Radialis.Core;

namespace Radialis.Analysis.Standing;

/// <summary>A guided test, as far as it is known without the device's log.</summary>
/// <param name="Standing">From the cue to stand up, until the test ended or was stopped.</param>
/// <param name="Cuff">The readings that were given.</param>
/// <param name="Stood">The wearer's word that they got up and stayed up. Null if they have not said.</param>
internal sealed record StandTest(TimeRange Standing, StandReadings Cuff, bool? Stood = null);
