using System.Globalization;
using Radialis.Cli;

namespace Radialis.Tests.Support;

/// <summary>One run of <c>radialis</c>, in this process.</summary>
internal sealed record Command(int Exit, string Out, string Error)
{
    public static Command Run(params string[] args) => Run(CancellationToken.None, args);

    public static Command Run(CancellationToken cancel, params string[] args)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        return new Command(
            Program.Run(args, new Terminal(output, error, interactive: false, cancel)),
            output.ToString(),
            error.ToString()
        );
    }

    public static Command Succeed(params string[] args)
    {
        Command run = Run(args);
        Assert.True(run.Exit == 0, run.Error);
        return run;
    }

    /// <summary>Rows of a CSV file without quoted cells, by column name.</summary>
    public static List<Dictionary<string, string>> Rows(string csv)
    {
        string[][] lines =
        [
            .. csv.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Select(line => line.Split(',')),
        ];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    public static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    public void AssertFails(int exit, string saying)
    {
        Assert.Contains(saying, Error, StringComparison.Ordinal);
        Assert.DoesNotContain("A fault in this program", Error, StringComparison.Ordinal);
        Assert.Equal(exit, Exit);
    }
}
