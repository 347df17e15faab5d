using NodaTime;
using NodaTime.Text;

namespace Radialis.Core;

/// <summary>A time as files and JSON give it: ISO 8601 to the millisecond, with its offset.</summary>
internal static class IsoTime
{
    private static readonly OffsetDateTimePattern Pattern = OffsetDateTimePattern.CreateWithInvariantCulture(
        "uuuu'-'MM'-'dd'T'HH':'mm':'ss'.'fffo<+HH:mm>"
    );

    public static string? Format(OffsetDateTime? time) => time is { } known ? Pattern.Format(known) : null;
}
