using System.Buffers.Binary;
using System.Numerics;
using Radialis.Core;
using static System.FormattableString;

namespace Radialis.Recordings.Writing;

/// <summary>
/// Writes a WFDB header and its signal file: in format 16 if that loses nothing, and otherwise in format 24.
/// Each of the recording's frames is cut into as many equal slices as all channels allow, and a slice is written as one
/// WFDB frame. So channels of one rate have one sample a frame.
/// </summary>
internal sealed class WfdbWriter
{
    // Codes that no value is given: the one for a missing sample, and room for rounding at both ends.
    private const int SpareCodes = 4;

    // The baseline is a 32-bit number, which limits how fine a step far from zero can be.
    private const double LargestBaseline = 2e9;

    private readonly FramedRecording _recording;
    private readonly Signal[] _signals;

    // The number of either format is its bits.
    private readonly int _bits;
    private readonly int _slicesPerFrame;
    private readonly byte[] _sampleBytes = new byte[sizeof(int)];
    private long _slicesWritten;

    private WfdbWriter(FramedRecording recording, Levels[] levels)
    {
        bool fits16Bits = levels.All(range => range.StepWithin(UsableCodes(16)) == range.Step);
        _recording = recording;
        _bits = fits16Bits ? 16 : 24;
        _slicesPerFrame = GreatestCommonDivisor(recording.Channels.Select(channel => channel.SamplesPerFrame));
        _signals = [.. recording.Channels.Zip(levels, ScaleSignal)];
    }

    /// <summary>The header and the signal file that a name stands for.</summary>
    public static string[] PathsOf(string path)
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        string stem = extension is ".hea" or ".dat" ? path[..^extension.Length] : path;
        string recordName = Path.GetFileName(stem);
        if (recordName.Length == 0 || !recordName.All(IsAllowedInRecordName))
        {
            throw new ExplainedException(
                $"A WFDB record's name takes only letters, digits, _ and -, which '{recordName}' does not keep to. "
                    + "Name it as in --out day_1.hea."
            );
        }

        return [stem + ".hea", stem + ".dat"];
    }

    public static void Write(FramedRecording recording, string path, Action<double> progress)
    {
        string[] paths = PathsOf(path);
        string headerPath = paths[0];
        string signalPath = paths[1];
        Levels[] levels = [.. recording.Channels.Select(channel => channel.Measure(recording.Frames))];
        var wfdb = new WfdbWriter(recording, levels);

        using var headerFile = new OutputFile(headerPath);
        using var signalFile = new OutputFile(signalPath);
        var stream = new BufferedStream(signalFile.Writer.BaseStream);
        for (long frame = 0; frame < recording.Frames; frame++)
        {
            wfdb.WriteFrame(stream, frame);
            progress((double)frame / recording.Frames);
        }

        stream.Flush();

        // The header comes last, as it gives the length and the checksums.
        wfdb.WriteHeader(headerFile.Writer, Path.GetFileNameWithoutExtension(headerPath), Path.GetFileName(signalPath));
        signalFile.Commit();
        headerFile.Commit();
    }

    private static bool IsAllowedInRecordName(char character) =>
        char.IsAsciiLetterOrDigit(character) || character is '_' or '-';

    private static int UsableCodes(int bits) => (1 << bits) - SpareCodes;

    private static int GreatestCommonDivisor(IEnumerable<int> numbers) =>
        numbers.Aggregate(0, (divisor, number) => (int)BigInteger.GreatestCommonDivisor(divisor, number));

    /// <summary>Chooses the gain that loses least, and the baseline that puts the middle of the range at 0.</summary>
    private Signal ScaleSignal(FramedChannel channel, Levels levels)
    {
        double largestValue = Math.Max(Math.Abs(levels.Low), Math.Abs(levels.High));
        double gain = Math.Min(1 / levels.StepWithin(UsableCodes(_bits)), LargestBaseline / largestValue);
        long baseline = -(long)Math.Round((levels.Low + levels.High) / 2 * gain);
        return new Signal(channel, gain, baseline, SamplesPerSlice: channel.SamplesPerFrame / _slicesPerFrame);
    }

    private void WriteFrame(BufferedStream stream, long frame)
    {
        double[][] values = [.. _signals.Select(signal => signal.Channel.Read(frame))];
        bool isLastFrame = frame + 1 == _recording.Frames;
        int slices = isLastFrame ? SlicesUpToLastValue(values) : _slicesPerFrame;
        for (int slice = 0; slice < slices; slice++)
        {
            for (int index = 0; index < _signals.Length; index++)
            {
                Signal signal = _signals[index];
                int first = slice * signal.SamplesPerSlice;
                for (int i = first; i < first + signal.SamplesPerSlice; i++)
                {
                    int digital = ToDigital(signal, values[index][i]);
                    if (frame == 0 && i == 0)
                    {
                        signal.InitialValue = digital;
                    }

                    signal.Sum += digital;
                    BinaryPrimitives.WriteInt32LittleEndian(_sampleBytes, digital);
                    stream.Write(_sampleBytes, 0, _bits / 8);
                }
            }

            _slicesWritten++;
        }
    }

    /// <summary>The recording may end part of the way through its last frame. At least one slice is written.</summary>
    private int SlicesUpToLastValue(double[][] values)
    {
        int slices = 1;
        for (int index = 0; index < _signals.Length; index++)
        {
            int lastValue = Array.FindLastIndex(values[index], double.IsFinite);
            slices = Math.Max(slices, (lastValue / _signals[index].SamplesPerSlice) + 1);
        }

        return slices;
    }

    private int ToDigital(Signal signal, double value)
    {
        // The format's lowest code marks a missing sample.
        int missing = -1 << (_bits - 1);
        return double.IsFinite(value) ? (int)(Math.Round(value * signal.Gain) + signal.Baseline) : missing;
    }

    private void WriteHeader(StreamWriter header, string recordName, string signalFileName)
    {
        double frameRateHz = _slicesPerFrame / _recording.FrameS;
        header.WriteLine(Invariant($"{recordName} {_signals.Length} {frameRateHz:G12} {_slicesWritten}"));
        foreach (Signal signal in _signals)
        {
            header.WriteLine(SignalLine(signal, signalFileName));
        }

        if (_recording.IsSimulated)
        {
            header.WriteLine("# Simulated data.");
        }
    }

    private string SignalLine(Signal signal, string fileName)
    {
        const int AdcZero = 0;
        const int BlockSize = 0;

        string format = signal.SamplesPerSlice > 1 ? $"{_bits}x{signal.SamplesPerSlice}" : $"{_bits}";

        // Without a unit a reader would assume mV, so WFDB's "normalised units" stand in.
        string unit = signal.Channel.Unit.Length > 0 ? signal.Channel.Unit.Replace(' ', '_') : "NU";
        string gain = Invariant($"{signal.Gain:G12}({signal.Baseline})/{unit}");
        short checksum = (short)signal.Sum;
        string description = signal.Channel.Name;
        return Invariant(
            $"{fileName} {format} {gain} {_bits} {AdcZero} {signal.InitialValue} {checksum} {BlockSize} {description}"
        );
    }

    /// <summary>A channel's scale, and what the header must say of the samples written.</summary>
    private sealed record Signal(FramedChannel Channel, double Gain, long Baseline, int SamplesPerSlice)
    {
        public int InitialValue { get; set; }

        /// <summary>May wrap, as the checksum is only its lowest 16 bits.</summary>
        public int Sum { get; set; }
    }
}
