using System.Text.Json;

namespace Radialis.Core;

internal static class EnumText
{
    /// <summary>How an enum value, or a set of flags, is spelled for users: <c>no_pulse|ppg_off</c>.</summary>
    public static string Spell(Enum value)
    {
        string[] names = value.ToString().Split(", ");
        return string.Join('|', names.Select(JsonNamingPolicy.SnakeCaseLower.ConvertName));
    }
}
