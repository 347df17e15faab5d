using System.Globalization;
using CsCheck;
using Radialis.Recordings.Text;

namespace Radialis.Tests.Recordings;

public sealed class NumberParserTests
{
    [Fact]
    public void The_quick_way_of_parsing_agrees_with_the_framework()
    {
        Gen<string> cells = Gen.Char["01234567890123456789.-"].Array[1, 18].Select(text => new string(text));

        cells.Check(AssertAgreesWithFramework, cases: 20_000);
    }

    private static void AssertAgreesWithFramework(string cell)
    {
        bool expectsNumber = double.TryParse(
            cell,
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out double expected
        );

        bool isNumber = new NumberParser().TryParse(cell, out double value) && !double.IsNaN(value);

        Assert.Equal(expectsNumber, isNumber);
        Assert.True(!isNumber || expected == value, cell);
    }
}
