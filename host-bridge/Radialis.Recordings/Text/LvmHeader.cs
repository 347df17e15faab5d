using Radialis.Core;

namespace Radialis.Recordings.Text;

/// <summary>
/// The header fields of a LabVIEW file that are used, each as it was last given. A field is a row: its tag, and then a
/// value above each channel.
/// </summary>
internal sealed class LvmHeader
{
    // Tags and headings are given as keys: Y_Unit_Label is "yunitlabel".
    public const string YUnitLabelTag = "yunitlabel";

    private const string DateTag = "date";
    private const string TimeTag = "time";
    private const string X0Tag = "x0";
    private const string DeltaXTag = "deltax";
    private const string XValueHeading = "xvalue";
    private const string CommentHeading = "comment";

    private const double DayS = 86_400;

    private readonly Dictionary<string, string[]> _fields = [];

    /// <summary>Whether a cell heads a column of times. A segment's row of headings begins with one.</summary>
    public static bool IsXValue(string heading) => ChannelNames.Key(heading) == XValueHeading;

    /// <summary>The columns, in a row of headings, that hold channels.</summary>
    public static int[] ChannelColumns(string[] headings)
    {
        static bool IsChannel(string heading) =>
            heading.Length > 0 && ChannelNames.Key(heading) is not (XValueHeading or CommentHeading);

        return [.. Enumerable.Range(0, headings.Length).Where(column => IsChannel(headings[column]))];
    }

    /// <summary>Keeps the row if it is one of the fields.</summary>
    public void Take(string tag, string[] cells)
    {
        if (tag is DateTag or TimeTag or X0Tag or DeltaXTag)
        {
            _fields[tag] = cells;
        }
    }

    /// <summary>The time of a channel's first sample, or NaN.</summary>
    public double X0(int column) => Number(X0Tag, column);

    /// <summary>The time between a channel's samples, or NaN.</summary>
    public double DeltaX(int column) => Number(DeltaXTag, column);

    /// <summary>The Date and Time fields, in seconds since the year 1. Null if they do not give one instant.</summary>
    public double? StampS()
    {
        DateText? stamp = DateText.Parse($"{FirstValue(DateTag)} {FirstValue(TimeTag)}");
        if (stamp is not { IsPlain: true, TimeS: { } clockS } || stamp.Date(DateOrder.Ymd) is not { } date)
        {
            return null;
        }

        return (date.ToDateOnly().DayNumber * DayS) + clockS;
    }

    private string[] Field(string tag) => _fields.GetValueOrDefault(tag, []);

    private string? FirstValue(string tag) => Field(tag).Skip(1).FirstOrDefault(cell => cell.Length > 0);

    private double Number(string tag, int column)
    {
        // With a time column for each channel, a channel's value may stand above that, to its left.
        string? cell = Field(tag).Take(column + 1).LastOrDefault(text => text.Length > 0);
        return cell is not null && new NumberParser().TryParse(cell, out double value) ? value : double.NaN;
    }
}
