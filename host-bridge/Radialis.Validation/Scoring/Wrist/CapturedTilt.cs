using System.Numerics;
using MathNet.Numerics.Statistics;
using Radialis.Recordings;
using Radialis.Recordings.Text;
using Radialis.Validation.Replay;

namespace Radialis.Validation.Scoring.Wrist;

/// <summary>Scores which way is up against optical motion capture, in the layout of the BROAD set.</summary>
internal static class CapturedTilt
{
    private const double RateHz = 2000 / 7.0;

    // The columns after the sensor's own: its orientation as a quaternion, and 1 during the movement phase.
    private const int Qx = 6;
    private const int Qy = 7;
    private const int Qz = 8;
    private const int Qw = 9;
    private const int Movement = 10;

    public static bool Holds(string[] headings) => headings.Contains("qw") && headings.Contains("movement");

    public static WristFigure Score(string path)
    {
        double[][] columns = Columns.Numbers(path, [.. MotionRecording.AxisNames, "qx", "qy", "qz", "qw", "movement"]);
        using Recording recording = MotionRecording.OfSiUnits(columns, RateHz, signs: Vector3.One);
        var errorsDeg = new List<double>();
        foreach (Pose pose in MotionTrack.Of(recording).Poses)
        {
            int row = Math.Min((int)Math.Round(pose.TimeS * RateHz), columns[0].Length - 1);
            float Cell(int column) => (float)columns[column][row];

            var toWorld = new Quaternion(Cell(Qx), Cell(Qy), Cell(Qz), Cell(Qw));
            if (columns[Movement][row] == 1 && float.IsFinite(toWorld.W))
            {
                Vector3 trueUp = Vector3.Transform(Vector3.UnitZ, Quaternion.Conjugate(toWorld));
                errorsDeg.Add(MotionRecording.DegreesBetween(pose.Up, trueUp));
            }
        }

        string record = Path.GetFileName(path).Split('.')[0];
        return new WristFigure(
            "tilt_rms_deg",
            "Tilt error, degrees RMS",
            errorsDeg.RootMeanSquare(),
            $"{record}: {errorsDeg.Count} moments of its movement phase"
        );
    }
}
