namespace Radialis.Core;

/// <summary>
/// A failure the user can act on. The message gives the cause and the next step, and is all they are shown.
/// </summary>
internal class ExplainedException(string message, Exception? cause = null) : Exception(message, cause);
