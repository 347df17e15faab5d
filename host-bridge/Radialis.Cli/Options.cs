using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using NodaTime;
using Radialis.Analysis.Pressure;
using Radialis.Core;

namespace Radialis.Cli;

/// <summary>Options, and kinds of option, that several commands share.</summary>
internal static class Options
{
    public static Option<bool> Json() => new("--json") { Description = "Print the figures as JSON." };

    public static Option<string?> Store(
        string description = "The store. By default, radialis.db in your data folder."
    ) => File("--db", description);

    public static Option<string?> Device() =>
        new("--device")
        {
            Description = "Which device. By default, the one that is paired.",
            HelpName = "NAME|ADDRESS|tcp://127.0.0.1:PORT",
        };

    public static Option<DateTimeZone?> Zone(string description) =>
        new("--zone")
        {
            Description = description,
            HelpName = "Europe/Berlin",
            CustomParser = ParseZone,
        };

    public static Option<string?> At(string description = "When the cuff finished, if not now.") =>
        new("--at") { Description = description, HelpName = "14:05|2030-01-31T14:05" };

    /// <summary>It may stand without a name, and then it has no value.</summary>
    public static Option<string?> BluetoothCuff(string description) =>
        new("--bluetooth-cuff")
        {
            Description = description,
            HelpName = "NAME",
            Arity = ArgumentArity.ZeroOrOne,
        };

    public static Option<bool> Yes(string otherwise) =>
        new("--yes") { Description = $"Do it. Without this, the command only says {otherwise}." };

    public static Option<bool> Offline() =>
        new("--offline") { Description = "Do not look for the device. It catches up at the next sync." };

    public static Option<string?> Wearer() =>
        new("--wearer") { Description = "Which wearer, if the store has several.", HelpName = "NAME" };

    public static Option<ModelKind?> Model() =>
        new("--model")
        {
            Description = $"How pressure is estimated: {ModelNames()}. The first is the default.",
            HelpName = "NAME",
            CustomParser = ParseModel,
        };

    public static Option<string?> File(string name, string description, bool required = false)
    {
        var option = new Option<string?>(name)
        {
            Description = description,
            HelpName = "FILE",
            Required = required,
        };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: "" }])
            {
                result.AddError($"{name} needs the name of a file.");
            }
        });
        return option;
    }

    /// <summary>A number from <paramref name="low"/> to <paramref name="high"/>, both included.</summary>
    public static Option<double?> Number(string name, string helpName, string description, double low, double high) =>
        new(name)
        {
            Description = description,
            HelpName = helpName,
            CustomParser = result => ParseNumber(result, name, low, high),
        };

    private static DateTimeZone? ParseZone(ArgumentResult result)
    {
        string text = result.Tokens[0].Value;
        DateTimeZone? zone = DateTimeZoneProviders.Tzdb.GetZoneOrNull(text);
        if (zone is null)
        {
            result.AddError($"--zone takes a name such as Europe/Berlin, not '{text}'.");
        }

        return zone;
    }

    private static string ModelNames() =>
        string.Join(", ", Enum.GetValues<ModelKind>().Select(kind => EnumText.Spell(kind)));

    private static ModelKind? ParseModel(ArgumentResult result)
    {
        string name = string.Concat(result.Tokens[0].Value.Split('-', '_'));

        // Enum.TryParse alone would also take a number, or a list of names.
        if (name.All(char.IsLetter) && Enum.TryParse(name, ignoreCase: true, out ModelKind kind))
        {
            return kind;
        }

        result.AddError($"--model takes one of: {ModelNames()}.");
        return null;
    }

    private static double? ParseNumber(ArgumentResult result, string name, double low, double high)
    {
        string text = result.Tokens[0].Value;
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        if (isNumber && value >= low && value <= high)
        {
            return value;
        }

        result.AddError($"{name} takes a number from {low} to {high}, not '{text}'.");
        return null;
    }
}
