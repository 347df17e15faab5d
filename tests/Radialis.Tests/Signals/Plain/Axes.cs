namespace Radialis.Tests.Signals.Plain;

/// <summary>A vector of integers, which the firmware has to write out an axis at a time.</summary>
internal readonly record struct Axes(long X, long Y, long Z)
{
    public static Axes operator +(Axes a, Axes b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Axes operator -(Axes a, Axes b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Axes operator *(Axes a, long factor) => new(a.X * factor, a.Y * factor, a.Z * factor);

    public static Axes operator /(Axes a, long divisor) => new(a.X / divisor, a.Y / divisor, a.Z / divisor);

    public static Axes operator >>(Axes a, int bits) => new(a.X >> bits, a.Y >> bits, a.Z >> bits);

    public Axes Cross(Axes b) => new((Y * b.Z) - (Z * b.Y), (Z * b.X) - (X * b.Z), (X * b.Y) - (Y * b.X));

    public long SquaredLength() => (X * X) + (Y * Y) + (Z * Z);

    /// <summary>As a block of samples holds it, with junk in the 16 bits that mean nothing.</summary>
    public long ToWord() => (X & 0xFFFF) | ((Y & 0xFFFF) << 16) | ((Z & 0xFFFF) << 32) | ((X ^ Z) << 48);
}
