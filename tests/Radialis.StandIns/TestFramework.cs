using System;

namespace nanoFramework.TestFramework;

[AttributeUsage(AttributeTargets.Class)]
public sealed class TestClassAttribute : Attribute { }

[AttributeUsage(AttributeTargets.Method)]
public sealed class TestMethodAttribute : Attribute { }

public static class Assert
{
    public static void AreEqual(int expected, int actual, string message = "") =>
        AreEqual((long)expected, actual, message);

    public static void AreEqual(long expected, long actual, string message = "") =>
        IsTrue(expected == actual, $"Expected {expected}, found {actual}. {message}");

    public static void IsTrue(bool condition, string message = "")
    {
        if (!condition)
        {
            throw new InvalidOperationException(message);
        }
    }
}
