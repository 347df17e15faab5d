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
    // Each 16-bit word is a 6-bit code above a 10-bit number. For a label, that is the samples since the last.
    private const int NumberBits = 10;
    private const int NumberMask = (1 << NumberBits) - 1;
    private const int EndOfFile = 0;

    // Codes from SKIP up are not labels. SKIP has a 32-bit interval after it, and AUX so many bytes of text.
    private const int Skip = 59;
    private const int Aux = 63;

    public static List<Annotation> Read(string path)
    {
        byte[] bytes = File.ReadAllBytes(path);
        int position = 0;

        int NextWord()
        {
            if (position + sizeof(ushort) > bytes.Length)
            {
                throw new ExplainedException(
                    $"{path} ends in the middle of its annotations. Copy or download it again."
                );
            }

            int word = BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(position));
            position += sizeof(ushort);
            return word;
        }

        var annotations = new List<Annotation>();
        long sample = 0;
        for (int word = NextWord(); word != EndOfFile; word = NextWord())
        {
            int code = word >> NumberBits;
            int number = word & NumberMask;
            if (code == Skip)
            {
                int highWord = NextWord();
                int lowWord = NextWord();
                sample += (highWord << 16) | lowWord;
            }
            else if (code == Aux)
            {
                // The text is padded to a whole word.
                position += number + (number % 2);
            }
            else if (code < Skip)
            {
                sample += number;
                annotations.Add(new Annotation(sample, code));
            }
        }

        return annotations;
    }
}
