namespace Radialis.Core;

/// <summary>An option is wrong in a way the command line's parser cannot see.</summary>
internal sealed class UsageException(string message) : Exception(message);
