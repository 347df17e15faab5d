using System;

namespace Radialis.AuditSamples;

// A type named Rule_Case breaks that rule, and a type named Good_Case breaks none.

internal sealed class Generic_Class<T>
{
    public T? Value { get; set; }
}

internal static class Generic_Method
{
    public static T Same<T>(T value) => value;
}

internal static class Generic_Delegate
{
    public static int Call(Func<int> source) => source();
}

internal static class MultidimensionalArray_Local
{
    public static object Make() => new int[2, 2];
}

internal static class Pointer_Fixed
{
    public static unsafe int First(int[] values)
    {
        fixed (int* first = values)
        {
            return *first;
        }
    }
}

internal static class Pointer_Stackalloc
{
    public static unsafe int Scratch(int count)
    {
        int* values = stackalloc int[count];
        return values[0];
    }
}

internal static class DefaultInterfaceMethod_Body
{
    internal interface IWithBody
    {
        int One() => 1;
    }
}

internal static class Unsigned_Parameter
{
    public static int Shift(uint value) => (int)value >> 2;
}

internal static class Unsigned_Array
{
    public static object Make() => new ulong[4];
}

internal static class Unsigned_CallResult
{
    public static long Parse(byte[] bytes) => (int)BitConverter.ToUInt32(bytes, 0);
}

internal static class Unsigned_WidenedByte
{
    public static long Scale(ushort small, long large) => (small * large) >> 2;
}

internal static class Unsigned_LongConstant
{
    public static long Rest(long value) => ((1L << 31) - value) >> 4;
}

internal static class Unsigned_Enum
{
    internal enum Wide : uint
    {
        One = 1,
    }
}

internal static class FloatingPoint_Arithmetic
{
    public static int Scale(int value) => (int)(value * 0.3);
}

internal static class FloatingPoint_Field
{
    public static float Gain { get; set; }
}

internal static class Checked_Sum
{
    public static int Add(int a, int b) => checked(a + b);
}

internal static class Division_ByMinusOne
{
    public static int Negate(int value) => value / -1;
}

internal static class StaticInitialiser_Direct
{
    public static readonly int Copy = Good_Statics.Table[0];
}

internal static class StaticInitialiser_ThroughCall
{
    public static readonly int Copy = Good_Statics.First();
}

internal sealed class HiddenMethod_Public : Good_Base
{
    public new int Value() => base.Value() + 1;
}

internal sealed class HiddenMethod_Private : Good_Base
{
    public int Other() => Value();

    private new int Value() => base.Value() + 1;
}

internal static class EnumText_ToString
{
    public static string Name(DayOfWeek day) => day.ToString();
}

internal static class EnumText_Interpolated
{
    public static string Name(DayOfWeek day) => $"It is {day} on day {1}";
}

internal static class NulInString_Literal
{
    public static string Text() => "a\0b";
}

internal static class SystemRandom_Seeded
{
    public static int Next() => new Random(1).Next();
}

internal sealed class Allocation_InLoop
{
    private readonly Good_Base _part = new Part();

    public int RunPass() => _part.Value();

    private sealed class Part : Good_Base
    {
        public override int Value() => new int[base.Value()].Length;
    }
}

internal class Good_Base
{
    public virtual int Value() => 1;
}

internal static class Good_Statics
{
    public static readonly int[] Table = { 1, 2, 3 };

    public static int First() => Table[0];
}

internal sealed class Good_Loop : Good_Base
{
    private readonly byte[] _bytes = new byte[8];
    private long _stored;

    public override int Value() => 2;

    public long RunPass()
    {
        // Storing an unsigned value in a signed field is the one safe way to take it.
        _stored = (long)BitConverter.ToUInt64(_bytes, 0);
        int widened = _bytes[1];
        return (_stored + widened) >> 2;
    }
}
