namespace Radialis.Core;

/// <summary>The device could not be reached, or no longer can. Trying again may work.</summary>
internal sealed class LinkLostException(string message, Exception? cause = null) : ExplainedException(message, cause);
