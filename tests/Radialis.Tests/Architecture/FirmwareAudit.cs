using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Radialis.Tests.Architecture;

internal enum Rule
{
    Generic,
    MultidimensionalArray,
    Pointer,
    DefaultInterfaceMethod,
    Unsigned,
    FloatingPoint,
    Checked,
    Division,
    StaticInitialiser,
    HiddenMethod,
    EnumText,
    NulInString,
    SystemRandom,
    Allocation,
}

internal sealed record Violation(Rule Rule, string Type, string Where);

/// <summary>
/// Reads optimised IL for what compiles against nanoFramework and then fails or gives other answers on it.
/// </summary>
internal sealed class FirmwareAudit
{
    private readonly ModuleDefinition _module;
    private readonly HashSet<Violation> _found = [];

    private FirmwareAudit(ModuleDefinition module) => _module = module;

    public int MethodsRead { get; private set; }

    public IReadOnlyCollection<Violation> Violations => _found;

    public static FirmwareAudit Of(string assemblyPath)
    {
        using var resolver = new DefaultAssemblyResolver();
        foreach (string folder in resolver.GetSearchDirectories())
        {
            resolver.RemoveSearchDirectory(folder);
        }

        resolver.AddSearchDirectory(Path.GetDirectoryName(assemblyPath));
        using ModuleDefinition module = ModuleDefinition.ReadModule(
            assemblyPath,
            new ReaderParameters { AssemblyResolver = resolver }
        );
        Assert.Equal(
            new Version(1, 17, 11, 0),
            module.AssemblyReferences.Single(name => name.Name == "mscorlib").Version
        );
        var audit = new FirmwareAudit(module);
        foreach (TypeDefinition type in module.GetTypes())
        {
            audit.Read(type);
        }

        return audit;
    }

    private static IEnumerable<Instruction> Code(MethodDefinition method) =>
        method.HasBody ? method.Body.Instructions : [];

    private static TypeDefinition Outermost(TypeDefinition type) =>
        type.DeclaringType is null ? type : Outermost(type.DeclaringType);

    private static IEnumerable<TypeDefinition> Ancestors(TypeDefinition type) =>
        type.BaseType?.Resolve() is { } parent ? Ancestors(parent).Prepend(parent) : [];

    private static bool SameSignature(MethodReference a, MethodReference b) =>
        a.Name.Split('.')[^1] == b.Name.Split('.')[^1]
        && a.Parameters.Select(p => p.ParameterType.FullName)
            .SequenceEqual(b.Parameters.Select(p => p.ParameterType.FullName));

    private static Rule? RuleFor(TypeReference type) =>
        type switch
        {
            GenericInstanceType or GenericParameter => Rule.Generic,
            ArrayType { Rank: > 1 } => Rule.MultidimensionalArray,
            PointerType or PinnedType or FunctionPointerType => Rule.Pointer,
            TypeSpecification wrapper => RuleFor(wrapper.ElementType),
            { FullName: "System.UInt32" or "System.UInt64" or "System.UIntPtr" } => Rule.Unsigned,
            { FullName: "System.Single" or "System.Double" } => Rule.FloatingPoint,
            { FullName: "System.Random" } => Rule.SystemRandom,
            _ => null,
        };

    private static Rule? RuleFor(Instruction step) =>
        step.OpCode.Name switch
        {
            string name when name.Contains(".ovf", StringComparison.Ordinal) => Rule.Checked,
            "conv.u4" or "conv.u8" => Rule.Unsigned,
            "conv.r4" or "conv.r8" or "conv.r.un" or "ldc.r4" or "ldc.r8" => Rule.FloatingPoint,
            "localloc" or "calli" => Rule.Pointer,
            "div" or "rem" when FollowsMinusOne(step) => Rule.Division,
            "box" or "constrained." when ((TypeReference)step.Operand).Resolve() is { IsEnum: true } => Rule.EnumText,
            "ldstr" when ((string)step.Operand).Contains('\0', StringComparison.Ordinal) => Rule.NulInString,
            _ => null,
        };

    private static bool FollowsMinusOne(Instruction step)
    {
        Instruction constant = step.Previous.OpCode == OpCodes.Conv_I8 ? step.Previous.Previous : step.Previous;
        return constant.OpCode == OpCodes.Ldc_I4_M1;
    }

    private static bool Allocates(Instruction step) =>
        step.OpCode == OpCodes.Newobj
        || step.OpCode == OpCodes.Newarr
        || step.OpCode == OpCodes.Box
        || (
            step.Operand is MethodReference called
            && called.ReturnType.FullName == "System.String"
            && !called.IsDefinition
        );

    private void Read(TypeDefinition type)
    {
        Report(type.HasGenericParameters ? Rule.Generic : null, type, type.Name);
        TypeReference[] usedTypes =
        [
            .. type.Fields.Select(field => field.FieldType),
            .. type.Interfaces.Select(implemented => implemented.InterfaceType),
            type.BaseType ?? type,
        ];
        foreach (TypeReference used in usedTypes)
        {
            Report(RuleFor(used), type, used.FullName);
        }

        foreach (MethodDefinition method in type.Methods)
        {
            MethodsRead++;
            ReadSignature(method);
            ReadBody(method);
            if (method is { IsConstructor: true, IsStatic: true })
            {
                ReadInitialiser(method);
            }
            else if (method.Name == "RunPass")
            {
                ReadLoop(method);
            }
        }
    }

    private void ReadSignature(MethodDefinition method)
    {
        TypeDefinition type = method.DeclaringType;
        Report(method.HasGenericParameters ? Rule.Generic : null, type, method.Name);
        Report(type.IsInterface && method.HasBody ? Rule.DefaultInterfaceMethod : null, type, method.Name);
        bool hides =
            !method.IsConstructor
            && (!method.IsVirtual || method.IsNewSlot)
            && Ancestors(type)
                .SelectMany(parent => parent.Methods)
                .Any(other => other.IsVirtual && SameSignature(other, method));
        Report(hides ? Rule.HiddenMethod : null, type, method.Name);
        IEnumerable<TypeReference> locals = method.HasBody
            ? method.Body.Variables.Select(local => local.VariableType)
            : [];
        IEnumerable<TypeReference> parameters = method.Parameters.Select(parameter => parameter.ParameterType);
        foreach (TypeReference used in parameters.Append(method.ReturnType).Concat(locals))
        {
            Report(RuleFor(used), type, method.Name);
        }
    }

    private void ReadBody(MethodDefinition method)
    {
        foreach (Instruction step in Code(method))
        {
            bool storedSigned =
                step.Next?.OpCode == OpCodes.Stfld
                && ((FieldReference)step.Next.Operand).FieldType.FullName is "System.Int32" or "System.Int64";
            Rule?[] rules = step.Operand switch
            {
                GenericInstanceMethod => [Rule.Generic],
                MethodReference called =>
                [
                    RuleFor(called.DeclaringType),
                    RuleFor(called.ReturnType) is var rule && rule == Rule.Unsigned && storedSigned ? null : rule,
                ],
                FieldReference field => [RuleFor(field.DeclaringType), RuleFor(field.FieldType)],
                TypeReference used => [RuleFor(used)],
                _ => [],
            };
            foreach (Rule? rule in rules.Append(RuleFor(step)))
            {
                Report(rule, method.DeclaringType, $"{method.Name}: {step}");
            }
        }
    }

    // Initialisers all run before Main in the order of their names, so another class's statics may not be set yet.
    private void ReadInitialiser(MethodDefinition initialiser)
    {
        foreach (Instruction step in Reachable(initialiser).SelectMany(Code))
        {
            bool isStaticAccess = step.OpCode.Name is "ldsfld" or "ldsflda" or "stsfld";
            bool foreign =
                isStaticAccess
                && ((FieldReference)step.Operand).DeclaringType.FullName != initialiser.DeclaringType.FullName;
            Report(foreign ? Rule.StaticInitialiser : null, initialiser.DeclaringType, step.ToString());
        }
    }

    private void ReadLoop(MethodDefinition pass)
    {
        foreach (MethodDefinition method in Reachable(pass).Where(method => Code(method).Any(Allocates)))
        {
            Report(Rule.Allocation, method.DeclaringType, method.Name);
        }
    }

    /// <summary>Our own methods that a call may reach, through overrides and interfaces too.</summary>
    private HashSet<MethodDefinition> Reachable(MethodDefinition start)
    {
        MethodDefinition[] virtuals =
        [
            .. _module.GetTypes().SelectMany(type => type.Methods).Where(method => method.IsVirtual),
        ];
        HashSet<MethodDefinition> reached = [start];
        var waiting = new Queue<MethodDefinition>(reached);
        while (waiting.TryDequeue(out MethodDefinition method))
        {
            foreach (MethodDefinition called in Code(method).Select(step => step.Operand).OfType<MethodDefinition>())
            {
                IEnumerable<MethodDefinition> targets = virtuals
                    .Where(other => called.IsVirtual && SameSignature(other, called))
                    .Append(called);
                foreach (MethodDefinition target in targets.Where(reached.Add))
                {
                    waiting.Enqueue(target);
                }
            }
        }

        return reached;
    }

    private void Report(Rule? rule, TypeDefinition type, string where)
    {
        if (rule is { } broken)
        {
            _found.Add(new Violation(broken, Outermost(type).Name, where));
        }
    }
}
