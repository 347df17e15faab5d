using Radialis.Core;
using Radialis.Recordings.Text;

namespace Radialis.Recordings.Cuff;

/// <summary>A cuff reading on a recording's clock, with the line it stood on.</summary>
internal readonly record struct CuffRow(double TimeS, double Sbp, double Dbp, int Line);

/// <summary>Reads the <c>time_s,sbp,dbp</c> file that goes with a recording.</summary>
internal static class CuffTable
{
    public static List<CuffRow> Read(string path)
    {
        var numbers = new NumberParser();
        return
        [
            .. CuffSheet
                .Read(path)
                .Select(row =>
                {
                    // A clock's time would say nothing without the recording's own.
                    bool isNumber = numbers.TryParse(row.When, out double number) && !double.IsNaN(number);
                    numbers.RequireOneMark(path, row.Line);
                    return
                        isNumber
                        && TimeColumn.Find(row.Layout.Headings, path) is { } time
                        && time.TryParse(row.When, [], numbers, out double timeS)
                        ? new CuffRow(timeS, row.Sbp, row.Dbp, row.Line)
                        : throw new ExplainedException(
                            $"{path} line {row.Line}: '{row.When}' is not a time in the recording. Give seconds, under the headings time_s,sbp,dbp."
                        );
                })
                .OrderBy(row => row.TimeS),
        ];
    }
}
