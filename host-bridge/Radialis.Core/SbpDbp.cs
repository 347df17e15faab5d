namespace Radialis.Core;

/// <summary>A systolic and a diastolic figure.</summary>
internal readonly record struct SbpDbp(double Sbp, double Dbp);
