using System.Buffers.Binary;
using Radialis.Core;

namespace Radialis.Recordings.Wfdb;

/// <summary>A label at a sample number, with its MIT code.</summary>
internal readonly record struct Annotation(long Sample, int Code)
{
    public const int FlutterStart = 32;
    public const int FlutterEnd = 33;

    /// <summary>Every kind of QRS complex. Flutter waves (31) are not beats.</summary>
    public bool IsBeat => Code is (>= 1 and <= 13) or 25 or 30 or 34 or 35 or 38 or 41;
}

/// <summary>Reads MIT-format annotation files such as <c>.atr</c>.</summary>
internal static class WfdbAnnotations
{
    private const int Skip = 59;
    private const int Text = 63;

    public static List<Annotation> Read(string path)
    {
        byte[] bytes = File.ReadAllBytes(path);
        var annotations = new List<Annotation>();
        long sample = 0;
        int at = 0;

        // Each word is a 6-bit code and a 10-bit step. Codes from 59 up are not labels but modify one.
        for (int word = Next(); word != 0; word = Next())
        {
            int code = word >> 10;
            int step = word & 0x3FF;
            if (code == Skip)
            {
                sample += (Next() << 16) | Next();
            }
            else if (code == Text)
            {
                at += step + (step % 2);
            }
            else if (code < Skip)
            {
                sample += step;
                annotations.Add(new Annotation(sample, code));
            }
        }

        return annotations;

        int Next() =>
            (at += 2) <= bytes.Length
                ? BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(at - 2))
                : throw new ExplainedException(
                    $"{path} ends in the middle of its annotations. Copy or download it again."
                );
    }
}
