using Radialis.Protocol;

namespace Radialis.Store;

/// <summary>A calibration as the device logged it on taking it up.</summary>
internal sealed record LoggedCalibration(int Seq, int Boot, CalibrationRecord Calibration);
