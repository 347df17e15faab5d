using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Radialis.Reporting;

/// <summary>How figures are written as JSON, for the terminal and for pages.</summary>
internal static class Json
{
    public static readonly JsonSerializerOptions Compact = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Converters = { new FigureConverter(), new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
    };

    public static readonly JsonSerializerOptions Indented = new(Compact) { WriteIndented = true };

    /// <summary>JSON has no NaN, and nobody needs 17 digits.</summary>
    private sealed class FigureConverter : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            if (double.IsFinite(value))
            {
                writer.WriteNumberValue(Shorten(value));
            }
            else
            {
                writer.WriteNullValue();
            }
        }

        /// <summary>Four decimals, or three digits of a small figure. A tiny one is only rounding error.</summary>
        private static double Shorten(double value)
        {
            bool isSmall = Math.Abs(value) is > 1e-12 and < 0.01;
            return isSmall ? double.Parse($"{value:G3}", CultureInfo.CurrentCulture) : Math.Round(value, 4);
        }
    }
}
