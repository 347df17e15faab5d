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
        List<CuffRow> rows = CuffSheet.Read(path).ConvertAll(row => ToCuffRow(path, row, numbers));
        return [.. rows.OrderBy(row => row.TimeS)];
    }

    private static CuffRow ToCuffRow(string path, SheetRow row, NumberParser numbers)
    {
        // Only a number will do. A clock's time would say nothing without the recording's own.
        bool isNumber = numbers.TryParse(row.When, out double number) && !double.IsNaN(number);
        numbers.RequireOneMark(path, row.Line);
        TimeColumn? time = TimeColumn.Find(row.Layout.Headings, path);
        if (!isNumber || time is null || !time.TryParse(row.When, dateCell: [], numbers, out double timeS))
        {
            throw new ExplainedException(
                $"{path} line {row.Line}: '{row.When}' is not a time in the recording. "
                    + "Give seconds, under the headings time_s,sbp,dbp."
            );
        }

        return new CuffRow(timeS, row.Sbp, row.Dbp, row.Line);
    }
}
