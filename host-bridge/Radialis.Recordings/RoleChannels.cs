using Radialis.Core;

namespace Radialis.Recordings;

/// <summary>
/// Makes a file's channels what their roles promise: fast enough, in the role's unit, and the right way up.
/// </summary>
internal static class RoleChannels
{
    // A rate that was worked out from rounded times may fall just short of the limit.
    private const double SlowestWaveformHz = Limits.LowestRateHz * 0.99;

    public static Dictionary<ChannelRole, Channel> Prepare(
        IEnumerable<(ChannelRole Role, Channel? Channel)> opened,
        ReadOptions options,
        Source source
    )
    {
        var channels = new Dictionary<ChannelRole, Channel>();
        foreach ((ChannelRole role, Channel? channel) in opened)
        {
            if (channel is null)
            {
                continue;
            }

            bool isWaveform = role is ChannelRole.Ecg or ChannelRole.Ppg or ChannelRole.Abp;
            if (isWaveform && channel.RateHz < SlowestWaveformHz)
            {
                ReportTooSlow(channel, role, source);
            }
            else if (role == ChannelRole.Ppg)
            {
                channels[role] = Upright(channel, options.PpgPolarity, source.Notes);
            }
            else
            {
                channels[role] = InUnit(channel, role, source.Notes);
            }
        }

        return channels;
    }

    /// <summary>A slow ECG or PPG is refused. A slow arterial pressure is only left out, with a note.</summary>
    private static void ReportTooSlow(Channel channel, ChannelRole role, Source source)
    {
        string cause =
            $"'{channel.Name}' has {channel.RateHz:G4} samples a second, and a waveform needs {Limits.LowestRateHz}";
        if (role != ChannelRole.Abp)
        {
            throw new ExplainedException(
                $"{source.Paths[0]}: {cause}. "
                    + "If a time column is in milliseconds, give --time-unit ms or head it time_ms."
            );
        }

        source.Notes.Add($"{cause}, so it is not used.");
    }

    private static Channel InUnit(Channel channel, ChannelRole role, List<string> notes)
    {
        string unit = Units.Of(role);
        if (Units.Factor(channel.Unit, unit) is { } factor)
        {
            return factor == 1 ? channel : new ConvertedChannel(channel, unit, factor);
        }

        bool scaleMatters = role != ChannelRole.Ecg && unit.Length > 0;
        if (scaleMatters && channel.Unit.Length > 0)
        {
            notes.Add(
                $"'{channel.Name}' is in '{channel.Unit}', which cannot be turned into {unit}. "
                    + "Its numbers are taken as they stand."
            );
        }

        return channel;
    }

    private static Channel Upright(Channel ppg, Polarity stated, List<string> notes)
    {
        Polarity polarity = stated == Polarity.Auto ? DetectPolarity(ppg, notes) : stated;
        return polarity == Polarity.Down ? new ConvertedChannel(ppg, ppg.Unit, factor: -1) : ppg;
    }

    private static Polarity DetectPolarity(Channel ppg, List<string> notes)
    {
        Polarity polarity = PulseDirection.Find(ppg);
        if (polarity == Polarity.Down)
        {
            notes.Add(
                $"The pulses of '{ppg.Name}' point down, so it was turned over. To leave it, give --ppg-polarity up."
            );
        }
        else if (polarity == Polarity.Auto)
        {
            notes.Add(
                $"It is not clear which way the pulses of '{ppg.Name}' point, so it was left as it is. "
                    + "If they point down, give --ppg-polarity down."
            );
        }

        return polarity;
    }
}
