using Radialis.Benchmarks.Budget.Examples;

namespace Radialis.Benchmarks.Budget;

internal sealed record Example(string Statement, int Measured, long Metered);

/// <summary>Meters the statements whose cost on the real interpreter is known.</summary>
internal static class MeterCheck
{
    public static Example[] Run()
    {
        (var o, int[] a, byte[] bytes) = (new Statements(), new int[64], new byte[4]);
        Statements.Static(0);
        long empty = Units(Statements.Nothing);
        Example Of(string statement, int measured, Action run) => new(statement, measured, Units(run) - empty);
        return
        [
            Of("x = y", 2, () => Statements.Copy(0, 1)),
            Of("x = y + z", 4, () => Statements.Add(0, 1, 2)),
            Of("x = (int)((long)y * z >> 15)", 10, () => Statements.Scale(0, 1, 2)),
            new("one turn of an empty for", 7, Units(() => Statements.Loop(1)) - Units(() => Statements.Loop(0))),
            Of("x = staticField", 4, () => Statements.Static(0)),
            Of("x = o.field", 5, () => Statements.Read(0, o)),
            Of("o.field = x", 5, () => Statements.Write(0, o)),
            Of("x = a[i]", 5, () => Statements.Element(0, a, 0)),
            Of("x = o.array[i]", 8, () => Statements.FieldElement(0, o, 0)),
            Of("x = F(y)", 12, () => Statements.Call(0, 1)),
            Of("x = o.Virtual(y)", 13, () => Statements.CallVirtual(0, 1, o)),
            Of("x = i.Interface(y)", 16, () => Statements.CallInterface(0, 1, o)),
            Of("x = o.Property", 14, () => Statements.GetProperty(0, o)),
            Of("BitConverter.ToInt32", 18, () => Statements.Convert(0, bytes)),
            Of("Array.Copy, 64 ints", 21, () => Statements.CopyArray(a, a)),
            Of("new byte[20]", 9, () => Statements.NewArray(bytes)),
        ];
    }

    private static long Units(Action run)
    {
        long before = Meter.Units;
        Meter.IsOn = true;
        run();
        Meter.IsOn = false;
        return Meter.Units - before;
    }
}
