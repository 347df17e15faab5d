using System.CommandLine;
using NodaTime;
using Radialis.Analysis.Pressure;
using Radialis.Bridge.Bluetooth;
using Radialis.Core;
using Radialis.Store;
using Radialis.Store.Calibration;

namespace Radialis.Cli.Commands.Calibrate;

internal sealed class CalibrateCommand(Terminal terminal)
{
    private readonly Argument<string?> _reading = new("reading")
    {
        Description = "SBP/DBP in mmHg, just measured.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string?> _at = Options.At();
    private readonly Option<string?> _bluetoothCuff = Options.BluetoothCuff("Take the reading from a Bluetooth cuff.");
    private readonly Option<string?> _from = Options.File(
        "--from",
        "Import readings from a cuff app's export, Apple Health's, or a sheet."
    );
    private readonly Option<string?> _dateOrder = new Option<string?>("--date-order")
    {
        Description = "The order of that file's dates, if they do not show it.",
    }.AcceptOnlyFromAmong("dmy", "mdy", "ymd");
    private readonly Option<DateTimeZone?> _zone = Options.Zone(
        "The time zone of --from and --at, if not this computer's."
    );
    private readonly Option<bool> _armRaise = new("--arm-raise")
    {
        Description =
            "Be guided through three arm poses, which measure your own response to height. It takes two minutes.",
    };
    private readonly Option<bool> _list = new("--list") { Description = "Show the readings." };
    private readonly Option<long?> _remove = new("--remove")
    {
        Description = "Remove a reading, by its number in the list.",
        HelpName = "N",
    };
    private readonly ConfirmOption _confirm = new();
    private readonly Option<ModelKind?> _model = Options.Model();
    private readonly Option<double?> _heightCm = Options.Number(
        "--height-cm",
        "CM",
        "The wearer's height, which only the gesche model uses.",
        low: 100,
        high: 250
    );
    private readonly Option<bool> _offline = Options.Offline();
    private readonly Option<string?> _device = Options.Device();
    private readonly Option<string?> _wearer = Options.Wearer();
    private readonly Option<string?> _store = Options.Store();
    private readonly Option<bool> _json = Options.Json();

    public Command Create() =>
        CommandBuilder.Build(
            "calibrate",
            "Add, list, confirm or remove cuff readings, which pressure is estimated from.",
            example: "122/78",
            [
                _reading,
                _at,
                _bluetoothCuff,
                _from,
                _dateOrder,
                _zone,
                _armRaise,
                _list,
                _remove,
                _confirm.Option,
                _model,
                _heightCm,
                _offline,
                _device,
                _wearer,
                _store,
                _json,
            ],
            Run
        );

    private void Run(ParseResult parsed)
    {
        CheckUsage(parsed);

        // The reading comes before the arm raise, as it describes the moments just past.
        if (CountActions(parsed) > 0 || ChangesSettings(parsed))
        {
            UpdateCalibration(parsed);
        }

        if (parsed.GetValue(_armRaise))
        {
            RaiseArm(parsed);
        }
    }

    private void CheckUsage(ParseResult parsed)
    {
        int actions = CountActions(parsed);
        bool raisesArm = parsed.GetValue(_armRaise);
        bool addsReading = HasTypedReading(parsed) || UsesBluetoothCuff(parsed);

        bool asksNothing = actions == 0 && !ChangesSettings(parsed) && !raisesArm;
        bool hasTimeWithoutReading = parsed.GetValue(_at) is not null && !HasTypedReading(parsed);
        bool rulesOutArmRaise = parsed.GetValue(_offline) || (actions > 0 && !addsReading);
        if (actions > 1 || asksNothing || hasTimeWithoutReading || (raisesArm && rulesOutArmRaise))
        {
            throw new UsageException(
                "Give one of: a reading such as 122/78 (perhaps with --at or --arm-raise), --arm-raise, "
                    + "--bluetooth-cuff, --from, --list, --remove, --confirm or --model."
            );
        }
    }

    /// <summary>Counts the things asked of the list of readings, which exclude one another.</summary>
    private int CountActions(ParseResult parsed)
    {
        bool[] actions =
        [
            HasTypedReading(parsed),
            UsesBluetoothCuff(parsed),
            parsed.GetValue(_from) is not null,
            parsed.GetValue(_list),
            parsed.GetValue(_remove) is not null,
            ConfirmsStored(parsed),
        ];
        return actions.Count(isAsked => isAsked);
    }

    private bool HasTypedReading(ParseResult parsed) => TypedReading(parsed) is not null;

    private string? TypedReading(ParseResult parsed) => parsed.GetValue(_reading) ?? _confirm.TypedReading(parsed);

    private bool ConfirmsStored(ParseResult parsed)
    {
        bool adds = HasTypedReading(parsed) || UsesBluetoothCuff(parsed) || parsed.GetValue(_from) is not null;
        return _confirm.IsGiven(parsed) && (!adds || _confirm.Id(parsed) is not null);
    }

    // The option may stand without a name, and then it has no value.
    private bool UsesBluetoothCuff(ParseResult parsed) => parsed.GetResult(_bluetoothCuff) is not null;

    private bool ChangesSettings(ParseResult parsed) =>
        parsed.GetValue(_model) is not null || parsed.GetValue(_heightCm) is not null;

    private void UpdateCalibration(ParseResult parsed)
    {
        using var connector = new DeviceConnector(terminal.Cancel);
        CalibrationRequest request = ReadRequest(parsed, connector);

        // This comes first, since it holds whatever becomes of the reading.
        if (request.Reading is { } reading && ReadingAdvice.IfVeryHigh(reading) is { } advice)
        {
            terminal.Say(advice);
        }

        using Database database = UserFiles.OpenStore(terminal, parsed.GetValue(_store), create: request.AddsReadings);
        using var device = new OptionalDevice(terminal, database);
        bool onlyLists = parsed.GetValue(_list) && !ChangesSettings(parsed);
        if (!parsed.GetValue(_offline) && !onlyLists)
        {
            device.TryConnect(connector, parsed.GetValue(_device));
        }

        var editor = new CalibrationEditor(database, device, held => CuffReadingInput.AskIfRight(terminal, held));
        Print(parsed, editor.Apply(request));
    }

    private CalibrationRequest ReadRequest(ParseResult parsed, DeviceConnector connector)
    {
        DateTimeZone zone = parsed.GetValue(_zone) ?? Clocks.SystemZone;
        IReadOnlyList<DatedCuffReading>? imported = parsed.GetValue(_from) is { } path
            ? CuffReadingInput.FromFile(terminal, path, zone, parsed.GetValue(_dateOrder))
            : null;
        CuffReading? reading = ReadNewReading(parsed, connector);
        return new CalibrationRequest
        {
            Wearer = parsed.GetValue(_wearer),
            Reading = reading,
            ReadingUtc = parsed.GetValue(_at) is { } at ? TypedTime.Past(at, zone) : DateTimeOffset.UtcNow,
            IsJustTaken = parsed.GetValue(_at) is null,
            Imported = imported,
            RemoveId = parsed.GetValue(_remove),
            Confirms = _confirm.IsGiven(parsed),
            ConfirmId = _confirm.Id(parsed),
            Model = parsed.GetValue(_model),
            HeightCm = parsed.GetValue(_heightCm),
        };
    }

    private CuffReading? ReadNewReading(ParseResult parsed, DeviceConnector connector)
    {
        if (TypedReading(parsed) is { } typed)
        {
            return CuffReadingText.Parse(typed);
        }

        return UsesBluetoothCuff(parsed)
            ? CuffReadingInput.FromBluetooth(terminal, connector, parsed.GetValue(_bluetoothCuff))
            : null;
    }

    private void Print(ParseResult parsed, CalibrationOutcome outcome)
    {
        var printer = new CalibrationPrinter(terminal, outcome);
        printer.SayConsequences();
        if (parsed.GetValue(_json))
        {
            // Standard output holds one JSON document, and an arm raise prints its own.
            if (!parsed.GetValue(_armRaise))
            {
                printer.PrintJson();
            }
        }
        else if (parsed.GetValue(_list))
        {
            printer.PrintList();
        }
        else
        {
            printer.PrintSummary();
        }
    }

    private void RaiseArm(ParseResult parsed)
    {
        using var link = new DeviceLink(terminal, parsed.GetValue(_device));
        using Database database = UserFiles.OpenStore(terminal, parsed.GetValue(_store), create: true);
        HeightResponse response = link.CreateCoach(database).RaiseArm();
        double mmHgPerMs = Hydrostatics.MmHgPerMs(response);
        terminal.Report(
            parsed.GetValue(_json),
            new { MsPerCm = response.SlopeMs, MmhgPerMs = mmHgPerMs },
            $"Your pulse comes {response.SlopeMs:F2} ms later for each cm that the wrist rises, "
                + $"which is {mmHgPerMs:F2} mmHg for each ms. The calibration now uses it."
        );
    }
}
