using NodaTime;

namespace Radialis.Core;

/// <summary>A cuff reading in mmHg, with the line it stood on.</summary>
internal sealed record DatedCuffReading(Instant Time, double Sbp, double Dbp, int Line);
