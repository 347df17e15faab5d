using System.Buffers;
using System.Text.RegularExpressions;
using nietras.SeparatedValues;
using Radialis.Core;

namespace Radialis.Recordings.Text;

/// <summary>Reads LabVIEW measurement files: segments of rows, each perhaps with a header, in one file or a series.</summary>
internal sealed partial class LvmReader
{
    // A segment's stamp comes from the computer's clock, and the samples' from the acquisition card's.
    private const double StampToleranceS = 0.5;

    private static readonly string[] Keys = ["date", "time", "x0", "deltax", "yunitlabel"];
    private static readonly SearchValues<char> Blanks = SearchValues.Create(" \t;,|\"");

    private readonly Dictionary<string, string[]> _header = [];
    private readonly int[] _wanted;
    private readonly TimedSamples[] _series;
    private readonly string[] _names;
    private NumberParser _numbers = new();
    private Column[] _columns = [];
    private string _path = "";
    private string? _footer;
    private bool _inSpecial;
    private long _row;
    private double _shiftS;
    private double? _stampLessTimeS;

    private LvmReader(string[] names, int[] wanted, TimedSamples[] series) =>
        (_names, _wanted, _series) = (names, wanted, series);

    public static bool Begins(string path) =>
        TextFile.Head(path, 1000).Split('\n', '\r').Any(line => ChannelNames.Key(line) == "labviewmeasurement");

    public static string[] FilesIn(string folder) =>
        Directory.GetFiles(folder, "*.lvm", new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive });

    public static Source Open(IReadOnlyList<string> files)
    {
        // So that run_2 comes before run_10, and run before both.
        string[] paths =
        [
            .. files.OrderBy(
                path => Digits().Replace(Path.ChangeExtension(path, null), number => number.Value.PadLeft(12, '0')),
                StringComparer.Ordinal
            ),
        ];
        if (paths.FirstOrDefault(path => !Begins(path)) is { } other)
        {
            throw new ExplainedException(
                $"{other} is not a LabVIEW file, and only those can be joined into a series. Give one recording."
            );
        }

        (char delimiter, string[] lines, int at) = FindHeadings(paths[0]);
        string[] headings = Delimited.Split(lines[at], delimiter);
        string[] units = lines[..at]
            .Select(line => Delimited.Split(line, delimiter))
            .LastOrDefault(cells => cells is [string key, ..] && ChannelNames.Key(key) == "yunitlabel")
            ?? [];
        int[] places = Places(headings);
        string[] names = [.. places.Select(i => headings[i])];
        string[] labelled =
        [
            .. places.Select(i =>
                units.ElementAtOrDefault(i) is [_, ..] unit && ChannelNames.SplitUnit(headings[i]).Unit.Length == 0
                    ? $"{headings[i]} ({unit})"
                    : headings[i]
            ),
        ];
        Channel?[] OpenChannels(int[] wanted) =>
            TimedSamples.Collect(paths[0], wanted.Select(i => labelled[i]), series =>
                Array.ForEach(paths, new LvmReader(names, wanted, series).Read)
            );
        return new Source(
            paths.Length > 1 ? $"LabVIEW, a series of {paths.Length} files" : "LabVIEW",
            names,
            OpenChannels
        )
        {
            Paths = paths,
        };
    }

    // The header names its separator, but a spreadsheet that saves the file again does not update that.
    private static (char Delimiter, string[] Lines, int At) FindHeadings(string path)
    {
        string[] lines = Delimited.FirstLines(path);
        for (int at = 0; at < lines.Length; at++)
        {
            foreach (
                char delimiter in Delimited.Delimiters.Where(delimiter =>
                    Delimited.Split(lines[at], delimiter) is [string first, _, ..] && IsTime(first)
                )
            )
            {
                return (delimiter, lines, at);
            }
        }

        throw new ExplainedException(
            $"{path} has no row of headings that begins with X_Value. Check that it was saved whole."
        );
    }

    private static bool IsTime(string heading) => ChannelNames.Key(heading) == "xvalue";

    private static int[] Places(string[] headings) =>
        [
            .. Enumerable
                .Range(0, headings.Length)
                .Where(i =>
                    !IsTime(headings[i]) && headings[i].Length > 0 && ChannelNames.Key(headings[i]) != "comment"
                ),
        ];

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    private void Read(string path)
    {
        (_path, _numbers, _columns, _footer, _inSpecial) = (path, new NumberParser(), [], null, false);
        _header.Clear();
        Delimited.Read(path, FindHeadings(path).Delimiter, 0, (row, line, _) =>
        {
            if (_columns.Length > 0 && !_inSpecial && _numbers.TryParse(row[0].Span, out double _))
            {
                TakeSamples(row, line);
            }
            else
            {
                TakeHeader(Delimited.Cells(row), line);
            }
        });
    }

    private void TakeHeader(string[] cells, int line)
    {
        string key = ChannelNames.Key(cells[0]);
        _inSpecial = key == "startspecial" || (_inSpecial && key != "endspecial");
        if (_inSpecial || key == "endspecial")
        {
            return;
        }

        _footer ??=
            $"{_path} line {line}: '{cells[0]}' stands among the samples, and is not a number. Correct or remove it.";
        if (Keys.Contains(key))
        {
            _header[key] = cells;
        }
        else if (IsTime(key))
        {
            int[] places = Places(cells);
            _columns = places.Select(i => cells[i]).SequenceEqual(_names)
                ?
                [
                    .. _wanted.Select(i => new Column(
                        places[i],
                        Array.FindLastIndex(cells, places[i], IsTime),
                        HeaderNumber("x0", places[i]),
                        HeaderNumber("deltax", places[i])
                    )),
                ]
                : throw new ExplainedException(
                    $"{_path} line {line} has other channels than came before. Give the parts one at a time."
                );
            (_row, _footer) = (0, null);
        }
    }

    // With a time column for each channel, a channel's header cell may stand above that.
    private double HeaderNumber(string key, int place) =>
        _header.GetValueOrDefault(key, []).Take(place + 1).LastOrDefault(cell => cell.Length > 0) is { } cell
        && new NumberParser().TryParse(cell, out double value)
            ? value
            : double.NaN;

    private void TakeSamples(SepReader.Row row, int line)
    {
        bool anyValue = false;
        for (int i = 0; i < _columns.Length; i++)
        {
            double value = Number(row, _columns[i].Place, line);
            if (double.IsNaN(value))
            {
                continue;
            }

            double timeS = Number(row, _columns[i].TimePlace, line) is not double.NaN and var given
                ? given
                : _columns[i].FirstS + (_row * _columns[i].StepS);
            if (_row == 0 && !anyValue)
            {
                PlaceSegment(timeS, i, line);
            }

            anyValue = true;
            _numbers.RequireOneMark(_path, line);
            if (_footer is not null || !_series[i].TryAdd(timeS + _shiftS, value))
            {
                throw new ExplainedException(
                    _footer
                        ?? $"{_path} line {line}: the time is missing, or not after the row before. Check X0 and Delta_X, or split the file there."
                );
            }
        }

        // A sample that is written as NaN takes its turn, and an empty row does not.
        _row += anyValue || row.Span.ContainsAnyExcept(Blanks) ? 1 : 0;
    }

    private double Number(SepReader.Row row, int place, int line) =>
        place >= row.ColCount ? double.NaN
        : _numbers.TryParse(row[place].Span, out double value) ? value
        : throw new ExplainedException(
            $"{_path} line {line}: '{row[place].ToString()}' is not a number. Correct it, or leave the cell empty."
        );

    /// <summary>Times may run on from the last segment, or start again. Then only the segment's stamp says where it belongs.</summary>
    private void PlaceSegment(double firstS, int channel, int line)
    {
        string? Text(string key) => _header.GetValueOrDefault(key, []).Skip(1).FirstOrDefault(cell => cell.Length > 0);
        double? stampS =
            DateText.Parse($"{Text("date")} {Text("time")}") is { IsPlain: true, TimeS: { } clockS } stamp
            && stamp.Date(DateOrder.Ymd) is { } date
                ? (date.ToDateOnly().DayNumber * 86_400.0) + clockS
                : null;
        double lastS = _series[channel].LastS;
        if (firstS + _shiftS <= lastS)
        {
            double nextS = lastS + _columns[channel].StepS;
            double lateS = (stampS - _stampLessTimeS - nextS) ?? double.NaN;
            _shiftS =
                lateS > -StampToleranceS
                    ? nextS + (lateS < StampToleranceS ? 0 : lateS) - firstS
                    : throw new ExplainedException(
                        $"{_path} line {line}: time starts again, and the header's date and time do not follow what came before. Give the parts one at a time."
                    );
        }

        _stampLessTimeS = stampS - (firstS + _shiftS);
    }

    private readonly record struct Column(int Place, int TimePlace, double FirstS, double StepS);
}
