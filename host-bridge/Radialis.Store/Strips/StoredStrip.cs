using Radialis.Core;

namespace Radialis.Store.Strips;

/// <summary>Where a strip of ECG is in the store, and when it was taken.</summary>
/// <param name="Device">Whose log has it.</param>
/// <param name="Seqs">From its first record to its last. Beats and events lie between them.</param>
/// <param name="PressS">When the button was pressed, in seconds since 1970.</param>
/// <param name="TimeQuality">How sure that is.</param>
internal sealed record StoredStrip(StoredDevice Device, SeqRange Seqs, double PressS, TimeQuality TimeQuality);
