using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Radialis.Benchmarks.Budget;

/// <summary>
/// What nanoFramework's interpreter spends on each instruction, in units of one simple instruction. docs/performance.md
/// gives the source of each.
/// </summary>
internal static class Weights
{
    /// <summary>
    /// An I2C or SPI transfer or a notification, before its time on the wire: 0.4 ms on an ESP32-S3, which is more than
    /// 1 ms on an ESP32.
    /// </summary>
    public const int Transfer = 360;

    /// <summary>
    /// A call into mscorlib or a package, as <c>BitConverter.ToInt32</c> is without its three loads and stores.
    /// </summary>
    private const int LibraryCall = 15;

    // With the callee's ret, these make 9 for a call, 10 for a virtual one and 13 through an interface.
    private const int Call = 8;

    public static int Of(Instruction step) =>
        step.OpCode.Code switch
        {
            Code.Ldfld or Code.Stfld or Code.Ldflda or Code.Ldsfld or Code.Stsfld or Code.Ldsflda => 3,
            Code.Newarr => 7,
            Code.Newobj => step.Operand is MethodReference { DeclaringType.IsValueType: true } ? 44 : 15,
            Code.Call or Code.Callvirt => OfCall((MethodReference)step.Operand),
            _ => IsArrayAccess(step) ? 2 : 1,
        };

    /// <summary>
    /// A struct is a heap object too, but the bus packages take no other buffer, so those are counted apart.
    /// </summary>
    public static bool Allocates(Instruction step) =>
        step.OpCode.Code is Code.Newarr or Code.Box
        || step is { OpCode.Code: Code.Newobj, Operand: MethodReference { DeclaringType.IsValueType: false } };

    private static bool IsArrayAccess(Instruction step) =>
        step.OpCode.Name.StartsWith("ldelem", StringComparison.Ordinal)
        || step.OpCode.Name.StartsWith("stelem", StringComparison.Ordinal);

    private static int OfCall(MethodReference called) =>
        (called.DeclaringType.Name, called.Name) switch
        {
            ("I2cDevice", "Write" or "WriteRead") => Transfer,
            ("SpiDevice", "TransferFullDuplex") => Transfer,
            ("GattLocalCharacteristic", "NotifyValue") => Transfer,
            ("GattWriteRequest", "Respond") => Transfer,
            ("SpanByte", "op_Implicit") => 44 + Call,
            ("Monitor", _) => 20,
            ("Array", _) => 17,
            _ when !called.DeclaringType.FullName.StartsWith("Radialis.", StringComparison.Ordinal) => LibraryCall,
            _ => called.Resolve() switch
            {
                { DeclaringType.IsInterface: true } => Call + 4,
                { IsVirtual: true } => Call + 1,
                _ => Call,
            },
        };
}
