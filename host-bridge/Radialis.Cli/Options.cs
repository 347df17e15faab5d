using System.CommandLine;
using System.Globalization;
using NodaTime;
using Radialis.Analysis.Pressure;
using Radialis.Core;
using Radialis.Store;

namespace Radialis.Cli;

/// <summary>Options that several commands share.</summary>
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
            CustomParser = result =>
            {
                DateTimeZone? zone = DateTimeZoneProviders.Tzdb.GetZoneOrNull(result.Tokens[0].Value);
                if (zone is null)
                {
                    result.AddError($"--zone takes a name such as Europe/Berlin, not '{result.Tokens[0].Value}'.");
                }

                return zone;
            },
        };

    public static Option<string?> At() =>
        new("--at") { Description = "When the cuff finished, if not now.", HelpName = "14:05|2030-01-31T14:05" };

    public static Option<bool> Offline() =>
        new("--offline") { Description = "Do not look for the device. It catches up at the next sync." };

    public static Option<string?> Wearer() =>
        new("--wearer") { Description = "Which wearer, if the store has several.", HelpName = "NAME" };

    public static Option<ModelKind?> Model()
    {
        string names = string.Join(", ", Enum.GetValues<ModelKind>().Select(kind => EnumText.Spell(kind)));
        return new("--model")
        {
            Description = $"How pressure is estimated: {names}. The first is the default.",
            HelpName = "NAME",
            CustomParser = result =>
            {
                if (
                    result
                        .Tokens[0]
                        .Value.Replace("-", "", StringComparison.Ordinal)
                        .Replace("_", "", StringComparison.Ordinal)
                        is [> '9', ..] name
                    && name.All(char.IsLetter)
                    && Enum.TryParse(name, ignoreCase: true, out ModelKind kind)
                )
                {
                    return kind;
                }

                result.AddError($"--model takes one of: {names}.");
                return null;
            },
        };
    }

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

    public static Option<double?> Number(string name, string helpName, string description, double low, double high) =>
        new(name)
        {
            Description = description,
            HelpName = helpName,
            CustomParser = result =>
            {
                if (
                    double.TryParse(
                        result.Tokens[0].Value,
                        NumberStyles.Float,
                        CultureInfo.InvariantCulture,
                        out double value
                    )
                    && value >= low
                    && value <= high
                )
                {
                    return value;
                }

                result.AddError($"{name} takes a number from {low} to {high}, not '{result.Tokens[0].Value}'.");
                return null;
            },
        };

    public static Command Command(string name, string description, string example, params Option[] options)
    {
        var command = new Command(name, $"{description}\nExample: radialis {name} {example}".TrimEnd());
        Array.ForEach(options, command.Options.Add);
        return command;
    }

    public static Database OpenStore(string? path, bool create) => Database.Open(path ?? Database.DefaultPath, create);

    public static bool IsSameFile(string? a, string? b) =>
        a is not null
        && b is not null
        && string.Equals(
            Resolve(a),
            Resolve(b),
            OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase
        );

    /// <summary>Stops an output from replacing something the command reads.</summary>
    public static void KeepApart(string? output, params string?[] inputs)
    {
        if (inputs.Any(input => IsSameFile(output, input)))
        {
            throw new ExplainedException(
                $"The output would replace {output}, which this command uses. Name another file."
            );
        }
    }

    private static string Resolve(string path) =>
        System.IO.File.Exists(path)
        && System.IO.File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true) is { } target
            ? target.FullName
            : Path.GetFullPath(path);
}
