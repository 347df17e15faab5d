using System.Buffers;
using nietras.SeparatedValues;
using Radialis.Core;

namespace Radialis.Recordings.Text;

/// <summary>Reads the rows of LabVIEW files, one file after another, and puts all segments on one clock.</summary>
/// <param name="names">The channels that every segment must have.</param>
/// <param name="wanted">Those to read, as indices into the names.</param>
/// <param name="samples">Takes the samples of each of those.</param>
internal sealed class LvmSegments(string[] names, int[] wanted, TimedSamples[] samples)
{
    // A segment's stamp comes from the computer's clock, and the samples' from the acquisition card's.
    private const double StampToleranceS = 0.5;

    // The keys of ***Start_Special*** and ***End_Special***. What lies between them is passed over.
    private const string StartSpecialTag = "startspecial";
    private const string EndSpecialTag = "endspecial";

    private static readonly SearchValues<char> Blanks = SearchValues.Create(" \t;,|\"");

    // Of the present file.
    private string _path = "";
    private NumberParser _numbers = new();
    private LvmHeader _header = new();
    private bool _inSpecialBlock;

    // What is wrong with the first row of words since the headings. It is an error only if samples follow.
    private string? _footerProblem;

    // Of the present segment. There are no columns until the file's first row of headings.
    private ChannelColumn[] _columns = [];
    private long _rowInSegment;

    // What is added to the segment's times to put them on the recording's clock.
    private double _shiftS;

    // The stamp that time 0 on the recording's clock would have, going by the latest segment.
    private double? _stampAtZeroS;

    public void Read(string path, char delimiter)
    {
        _path = path;
        _numbers = new NumberParser();
        _header = new LvmHeader();
        _inSpecialBlock = false;
        _footerProblem = null;
        _columns = [];
        Delimited.Read(path, delimiter, skippedLines: 0, (row, line, _) =>
        {
            // A row of samples begins with its time, or with an empty cell.
            if (_columns.Length > 0 && !_inSpecialBlock && _numbers.TryParse(row[0].Span, out double _))
            {
                TakeSamples(row, line);
            }
            else
            {
                TakeWords(Delimited.Cells(row), line);
            }
        });
    }

    private void TakeWords(string[] cells, int line)
    {
        string tag = ChannelNames.Key(cells[0]);
        if (tag is StartSpecialTag or EndSpecialTag)
        {
            _inSpecialBlock = tag == StartSpecialTag;
            return;
        }

        if (_inSpecialBlock)
        {
            return;
        }

        if (LvmHeader.IsXValue(cells[0]))
        {
            StartSegment(cells, line);
            return;
        }

        _header.Take(tag, cells);
        _footerProblem ??=
            $"{_path} line {line}: '{cells[0]}' stands among the samples, and is not a number. Correct or remove it.";
    }

    private void StartSegment(string[] headings, int line)
    {
        int[] channelColumns = LvmHeader.ChannelColumns(headings);
        if (!channelColumns.Select(column => headings[column]).SequenceEqual(names))
        {
            throw new ExplainedException(
                $"{_path} line {line} has other channels than came before. Give the parts one at a time."
            );
        }

        _columns = [.. wanted.Select(index => DescribeColumn(headings, channelColumns[index]))];
        _rowInSegment = 0;
        _footerProblem = null;
    }

    /// <summary>A channel's times are in the nearest X_Value column to its left.</summary>
    private ChannelColumn DescribeColumn(string[] headings, int column) =>
        new(
            ValueColumn: column,
            TimeColumn: Array.FindLastIndex(headings, column, LvmHeader.IsXValue),
            X0: _header.X0(column),
            DeltaX: _header.DeltaX(column)
        );

    private void TakeSamples(SepReader.Row row, int line)
    {
        bool hasValue = false;
        for (int channel = 0; channel < _columns.Length; channel++)
        {
            ref readonly ChannelColumn column = ref _columns[channel];
            double value = Number(row, column.ValueColumn, line);
            if (double.IsNaN(value))
            {
                continue;
            }

            double timeS = Number(row, column.TimeColumn, line);
            if (double.IsNaN(timeS))
            {
                timeS = column.X0 + (_rowInSegment * column.DeltaX);
            }

            if (_rowInSegment == 0 && !hasValue)
            {
                PlaceSegment(timeS, channel, line);
            }

            hasValue = true;
            _numbers.RequireOneMark(_path, line);
            if (_footerProblem is not null)
            {
                throw new ExplainedException(_footerProblem);
            }

            if (!samples[channel].TryAdd(timeS + _shiftS, value))
            {
                throw new ExplainedException(
                    $"{_path} line {line}: the time is missing, or not after the row before. "
                        + "Check X0 and Delta_X, or split the file there."
                );
            }
        }

        // A sample that is written as NaN takes its turn, and an empty row does not.
        if (hasValue || row.Span.ContainsAnyExcept(Blanks))
        {
            _rowInSegment++;
        }
    }

    /// <returns>NaN for a cell that is empty, or that the row lacks.</returns>
    private double Number(SepReader.Row row, int column, int line)
    {
        if (column >= row.ColCount)
        {
            return double.NaN;
        }

        if (!_numbers.TryParse(row[column].Span, out double value))
        {
            throw new ExplainedException(
                $"{_path} line {line}: '{row[column].ToString()}' is not a number. Correct it, or leave the cell empty."
            );
        }

        return value;
    }

    /// <summary>
    /// Times may run on from the last segment, or start again. If they start again, only the segment's stamp says
    /// where it belongs.
    /// </summary>
    private void PlaceSegment(double firstS, int channel, int line)
    {
        double? stampS = _header.StampS();
        double lastS = samples[channel].LastS;
        bool startsAgain = firstS + _shiftS <= lastS;
        if (startsAgain)
        {
            double dueS = lastS + _columns[channel].DeltaX;

            // NaN without both stamps and Delta_X, and then it is refused as an early one is.
            double lateS = (stampS - _stampAtZeroS - dueS) ?? double.NaN;
            if (!(lateS > -StampToleranceS))
            {
                throw new ExplainedException(
                    $"{_path} line {line}: time starts again, and the header's date and time do not follow "
                        + "what came before. Give the parts one at a time."
                );
            }

            double gapS = lateS < StampToleranceS ? 0 : lateS;
            _shiftS = dueS + gapS - firstS;
        }

        _stampAtZeroS = stampS - (firstS + _shiftS);
    }

    /// <summary>Where a channel's cells are. X0 and Delta_X give the time of a row that has none.</summary>
    private readonly record struct ChannelColumn(int ValueColumn, int TimeColumn, double X0, double DeltaX);
}
