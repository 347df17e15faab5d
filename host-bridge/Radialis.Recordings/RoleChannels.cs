using Radialis.Core;

namespace Radialis.Recordings;

/// <summary>Makes a file's channels what their roles promise: fast enough, in the role's unit, and the right way up.</summary>
internal static class RoleChannels
{
    public static Dictionary<ChannelRole, Channel> Prepare(
        IEnumerable<(ChannelRole Role, Channel? Channel)> found,
        ReadOptions options,
        Source source
    )
    {
        var channels = new Dictionary<ChannelRole, Channel>();
        foreach ((ChannelRole role, Channel? channel) in found)
        {
            if (channel is null)
            {
                continue;
            }

            if (
                role is ChannelRole.Ecg or ChannelRole.Ppg or ChannelRole.Abp
                && channel.RateHz < Limits.LowestRateHz * 0.99
            )
            {
                string cause =
                    $"'{channel.Name}' has {channel.RateHz:G4} samples a second, and a waveform needs {Limits.LowestRateHz}";
                source.Notes.Add(
                    role == ChannelRole.Abp
                        ? $"{cause}, so it is not used."
                        : throw new ExplainedException(
                            $"{source.Paths[0]}: {cause}. If a time column is in milliseconds, give --time-unit ms or head it time_ms."
                        )
                );
                continue;
            }

            channels[role] =
                role == ChannelRole.Ppg
                    ? Upright(channel, options.PpgPolarity, source.Notes)
                    : InUnit(channel, role, source.Notes);
        }

        return channels;
    }

    private static Channel InUnit(Channel channel, ChannelRole role, List<string> notes)
    {
        string unit = Units.Of(role);
        double? factor = Units.Factor(channel.Unit, unit);
        if (factor is null && role != ChannelRole.Ecg && unit.Length > 0 && channel.Unit.Length > 0)
        {
            notes.Add(
                $"'{channel.Name}' is in '{channel.Unit}', which cannot be turned into {unit}. Its numbers are taken as they stand."
            );
        }

        return factor is null or 1 ? channel : new ConvertedChannel(channel, unit, factor.Value);
    }

    private static Channel Upright(Channel ppg, Polarity given, List<string> notes)
    {
        Polarity polarity = given == Polarity.Auto ? PulseDirection.Find(ppg) : given;
        if (given == Polarity.Auto && polarity != Polarity.Up)
        {
            notes.Add(
                polarity == Polarity.Down
                    ? $"The pulses of '{ppg.Name}' point down, so it was turned over. To leave it, give --ppg-polarity up."
                    : $"It is not clear which way the pulses of '{ppg.Name}' point, so it was left as it is. If they point down, give --ppg-polarity down."
            );
        }

        return polarity == Polarity.Down ? new ConvertedChannel(ppg, ppg.Unit, -1) : ppg;
    }
}
