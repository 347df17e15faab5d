using System.Globalization;
using System.Text;
using Radialis.Recordings.Edf;

namespace Radialis.Recordings.Writing;

/// <summary>
/// Writes continuous EDF+, a frame to each data record. EDF has no code for a missing sample, so one repeats the last
/// value and is annotated.
/// </summary>
internal sealed class EdfWriter
{
    // Room for one annotation list. A record has one for its onset, and at most one for each channel.
    private const int AnnotationListBytes = 64;

    private readonly BinaryWriter _writer;
    private readonly FramedRecording _recording;
    private readonly EdfScale[] _scales;
    private readonly double _recordS;
    private readonly double[] _lastValues;
    private readonly byte[] _annotationBytes;

    private EdfWriter(BinaryWriter writer, FramedRecording recording, EdfScale[] scales, double recordS)
    {
        _writer = writer;
        _recording = recording;
        _scales = scales;
        _recordS = recordS;
        _lastValues = [.. scales.Select(scale => scale.Middle)];
        _annotationBytes = new byte[AnnotationListBytes * (recording.Channels.Length + 1)];
    }

    public static void Write(FramedRecording recording, string path, Action<double> progress)
    {
        EdfScale[] scales =
        [
            .. recording.Channels.Select(channel => EdfScale.For(channel.Name, channel.Measure(recording.Frames))),
        ];
        double recordS = EdfScale.RoundToField(recording.FrameS, MidpointRounding.ToEven);

        using var file = new OutputFile(path);
        var stream = new BufferedStream(file.Writer.BaseStream);
        using var writer = new BinaryWriter(stream, Encoding.ASCII, leaveOpen: true);
        var edf = new EdfWriter(writer, recording, scales, recordS);
        edf.WriteFileFields();
        edf.WriteSignalFields();
        for (long frame = 0; frame < recording.Frames; frame++)
        {
            edf.WriteDataRecord(frame);
            progress((double)frame / recording.Frames);
        }

        writer.Flush();
        file.Commit();
    }

    private static string Whole(long number) => number.ToString(CultureInfo.InvariantCulture);

    private void WriteFileFields()
    {
        // The annotations are a signal too.
        int signalCount = _recording.Channels.Length + 1;
        string equipment = _recording.IsSimulated ? "Radialis simulated" : "Radialis";

        // X is how EDF+ says "unknown", and 1985 is its earliest year.
        WriteField(EdfField.Version, "0");
        WriteField(EdfField.PatientIdentification, "X X X X");
        WriteField(EdfField.RecordingIdentification, $"Startdate X X X {equipment}");
        WriteField(EdfField.StartDate, "01.01.85");
        WriteField(EdfField.StartTime, "00.00.00");
        WriteField(EdfField.HeaderBytes, Whole(EdfField.BlockBytes * (signalCount + 1)));
        WriteField(EdfField.Reserved, "EDF+C");
        WriteField(EdfField.DataRecords, Whole(_recording.Frames));
        WriteField(EdfField.RecordDuration, EdfScale.FieldText(_recordS));
        WriteField(EdfField.SignalCount, Whole(signalCount));
    }

    private void WriteSignalFields()
    {
        EdfSignal[] signals = [.. _recording.Channels.Zip(_scales, DescribeChannel), DescribeAnnotations()];

        void WriteForEach(EdfField field, Func<EdfSignal, string> text)
        {
            foreach (EdfSignal signal in signals)
            {
                WriteField(field, text(signal));
            }
        }

        WriteForEach(EdfField.Label, signal => signal.Label);
        WriteForEach(EdfField.TransducerType, _ => "");
        WriteForEach(EdfField.PhysicalDimension, signal => signal.PhysicalDimension);
        WriteForEach(EdfField.PhysicalMinimum, signal => EdfScale.FieldText(signal.PhysicalMinimum));
        WriteForEach(EdfField.PhysicalMaximum, signal => EdfScale.FieldText(signal.PhysicalMaximum));
        WriteForEach(EdfField.DigitalMinimum, signal => EdfScale.FieldText(signal.DigitalMinimum));
        WriteForEach(EdfField.DigitalMaximum, signal => EdfScale.FieldText(signal.DigitalMaximum));
        WriteForEach(EdfField.Prefiltering, _ => "");
        WriteForEach(EdfField.SamplesPerRecord, signal => Whole(signal.SamplesPerRecord));
        WriteForEach(EdfField.SignalReserved, _ => "");
    }

    private static EdfSignal DescribeChannel(FramedChannel channel, EdfScale scale) =>
        new(
            Label: channel.Name,
            PhysicalDimension: channel.Unit,
            PhysicalMinimum: scale.PhysicalMinimum,
            PhysicalMaximum: scale.PhysicalMaximum,
            DigitalMinimum: EdfScale.DigitalMinimum,
            DigitalMaximum: scale.DigitalMaximum,
            SamplesPerRecord: channel.SamplesPerFrame
        );

    private EdfSignal DescribeAnnotations() =>
        new(
            Label: EdfAnnotations.EdfLabel,
            PhysicalDimension: "",
            PhysicalMinimum: -1,
            PhysicalMaximum: 1,
            DigitalMinimum: short.MinValue,
            DigitalMaximum: short.MaxValue,
            SamplesPerRecord: _annotationBytes.Length / EdfHeader.EdfSampleBytes
        );

    private void WriteField(EdfField field, string text) =>
        _writer.Write(Encoding.ASCII.GetBytes(text.PadRight(field.Width)[..field.Width]));

    private void WriteDataRecord(long frame)
    {
        double onsetS = frame * _recordS;
        var annotations = new StringBuilder(EdfAnnotations.TimeKeeping(onsetS));
        for (int index = 0; index < _recording.Channels.Length; index++)
        {
            FramedChannel channel = _recording.Channels[index];
            double[] values = channel.Read(frame);
            WriteSamples(index, values);
            annotations.Append(AnnotateMissing(channel, values, onsetS));
        }

        Array.Clear(_annotationBytes);
        Encoding.ASCII.GetBytes(annotations.ToString(), _annotationBytes);
        _writer.Write(_annotationBytes);
    }

    private void WriteSamples(int index, double[] values)
    {
        EdfScale scale = _scales[index];
        foreach (double value in values)
        {
            if (double.IsFinite(value))
            {
                _lastValues[index] = value;
            }

            _writer.Write(scale.ToDigital(_lastValues[index]));
        }
    }

    /// <returns>One annotation from the record's first missing sample to its last, or nothing.</returns>
    private string AnnotateMissing(FramedChannel channel, double[] values, double recordOnsetS)
    {
        int first = Array.FindIndex(values, double.IsNaN);
        if (first < 0)
        {
            return "";
        }

        int last = Array.FindLastIndex(values, double.IsNaN);
        double periodS = _recordS / values.Length;
        string label = string.Concat(channel.Name.Take(EdfField.Label.Width));
        return EdfAnnotations.Event(
            onsetS: recordOnsetS + (first * periodS),
            durationS: (last + 1 - first) * periodS,
            text: $"Missing: {label}"
        );
    }
}
