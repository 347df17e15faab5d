using NodaTime;
using Radialis.Analysis.Days;

namespace Radialis.Store.Days;

/// <summary>The interval means of a date's waking hours, and those of the night that ended on it.</summary>
internal sealed record DayAndNightMeans(LocalDate Date, List<IntervalMean> Awake, List<IntervalMean> Asleep);
