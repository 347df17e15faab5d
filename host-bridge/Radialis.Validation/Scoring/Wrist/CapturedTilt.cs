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

    public static bool Holds(string[] headings) => headings.Contains("qw") && headings.Contains("movement");

    public static WristFigure Score(string path)
    {
        double[][] columns = Columns.Numbers(
            path,
            "ax",
            "ay",
            "az",
            "gx",
            "gy",
            "gz",
            "qx",
            "qy",
            "qz",
            "qw",
            "movement"
        );
        using Recording recording = MotionRecording.Of(
            columns,
            RateHz,
            MotionRecording.GPerMs2,
            MotionRecording.DegreesPerRadian,
            Vector3.One
        );
        var errorsDeg = new List<double>();
        foreach (Pose pose in MotionTrack.Of(recording).Poses)
        {
            int row = Math.Min((int)Math.Round(pose.TimeS * RateHz), columns[0].Length - 1);
            var toWorld = new Quaternion(
                (float)columns[6][row],
                (float)columns[7][row],
                (float)columns[8][row],
                (float)columns[9][row]
            );
            if (columns[10][row] == 1 && float.IsFinite(toWorld.W))
            {
                errorsDeg.Add(
                    MotionRecording.DegreesBetween(
                        pose.Up,
                        Vector3.Transform(Vector3.UnitZ, Quaternion.Conjugate(toWorld))
                    )
                );
            }
        }

        return new WristFigure(
            "tilt_rms_deg",
            "Tilt error, degrees RMS",
            errorsDeg.RootMeanSquare(),
            $"{Path.GetFileName(path).Split('.')[0]}: {errorsDeg.Count} moments of its movement phase"
        );
    }
}
