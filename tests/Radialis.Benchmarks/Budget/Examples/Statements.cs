namespace Radialis.Benchmarks.Budget.Examples;

internal interface IIdentity
{
    int Through(int y);
}

/// <summary>
/// The statements whose cost was measured on nanoCLR, each in a method of its own, to check the meter with.
/// </summary>
internal class Statements : IIdentity
{
    private static readonly int StaticField = Environment.ProcessorCount;

    private readonly int[] _array = new int[64];
    private int _field;

    public int Property => _field;

    public static void Nothing() { }

    public static void Copy(int x, int y) => x = y;

    public static void Add(int x, int y, int z) => x = y + z;

    public static void Scale(int x, int y, int z) => x = (int)((long)y * z >> 15);

    public static void Loop(int turns)
    {
        for (int i = 0; i < turns; i++) { }
    }

    public static void Static(int x) => x = StaticField;

    public static void Read(int x, Statements o) => x = o._field;

    public static void Write(int x, Statements o) => o._field = x;

    public static void Element(int x, int[] a, int i) => x = a[i];

    public static void FieldElement(int x, Statements o, int i) => x = o._array[i];

    public static void Call(int x, int y) => x = Identity(y);

    public static void CallVirtual(int x, int y, Statements o) => x = o.Overridable(y);

    public static void CallInterface(int x, int y, IIdentity o) => x = o.Through(y);

    public static void GetProperty(int x, Statements o) => x = o.Property;

    public static void Convert(int x, byte[] bytes) => x = BitConverter.ToInt32(bytes, 0);

    public static void CopyArray(int[] a, int[] b) => Array.Copy(a, b, 64);

    public static void NewArray(byte[] x) => x = new byte[20];

    public int Through(int y) => y;

    public virtual int Overridable(int y) => y;

    private static int Identity(int y) => y;
}
