namespace System;

/// <summary>nanoFramework's own span, which .NET lacks.</summary>
public readonly struct SpanByte(byte[] array, int start, int length)
{
    public int Length => length;

    public byte this[int index]
    {
        get => array.AsSpan(start, length)[index];
        set => array.AsSpan(start, length)[index] = value;
    }

    public static implicit operator SpanByte(byte[] array) => new(array, 0, array.Length);
}
