using MicrogridMarket.Scenarios;
using static System.FormattableString;

namespace MicrogridMarket.Networks;

/// <summary>The rules that a network's keys must keep, before any network can be built from them.</summary>
internal static class NetworkKeyRules
{
    public static IEnumerable<KeyProblem> Broken(NetworkSettings keys)
    {
        if (OfSource(keys).ToList() is [_, ..] unusable)
        {
            return unusable;
        }

        // A file's network is tested once it has been read.
        if (keys.File is not null)
        {
            return [];
        }

        var written = keys.Preset is { } preset ? NetworkBuilder.WrittenOut(keys, NetworkPresets.Find(preset)!) : keys;
        return [.. OfBuses(written), .. OfLines(written), .. OfLimits(written)];
    }

    private static IEnumerable<KeyProblem> OfSource(NetworkSettings keys)
    {
        if (new object?[] { keys.File, keys.Preset, keys.Buses }.Count(source => source is not null) != 1)
        {
            yield return new("", "needs exactly one of file, preset and buses");
        }

        if (keys.Preset is { } preset && NetworkPresets.Find(preset) is null)
        {
            yield return new("preset", $"must be {string.Join(" or ", NetworkPresets.Names)}");
        }

        (string Key, object? Value)[] ofWrittenNetworks =
        [
            ("lines", keys.Lines),
            ("slack", keys.Slack),
            ("kilovolts", keys.Kilovolts),
            ("base_mva", keys.BaseMva),
        ];
        foreach (var (key, _) in ofWrittenNetworks.Where(each => each.Value is not null && keys.Buses is null))
        {
            yield return new(key, "is only for a network that is written out with buses");
        }

        if (keys.Buses?.Count is 0 or > NetworkSettings.MaxBuses)
        {
            yield return new("buses", Invariant($"must hold 1 to {NetworkSettings.MaxBuses} buses"));
        }
    }

    private static IEnumerable<KeyProblem> OfBuses(NetworkSettings keys)
    {
        var names = new HashSet<string>();
        foreach (var (index, bus) in keys.Buses!.Index())
        {
            if (!names.Add(bus.Name))
            {
                yield return new(Invariant($"buses.{index}.name"), "must differ from the names of the other buses");
            }
        }

        if (keys.Slack is null || !names.Contains(keys.Slack))
        {
            yield return new("slack", "must name the one of the buses at which the grid connects");
        }

        var needsKilovolts = keys is { BaseMva: null, Kilovolts: null, Lines.Count: > 0 };
        if (needsKilovolts && keys.Buses!.FirstOrDefault(bus => bus.Kilovolts is null) is { } bare)
        {
            yield return new(
                "kilovolts",
                $"is needed for ohms, and bus {bare.Name} has none; for per unit, give base_mva"
            );
        }

        var squeezed = keys.Buses!.FirstOrDefault(bus =>
            bus.Name != keys.Slack && (keys.MinVoltage ?? bus.MinVoltage) > (keys.MaxVoltage ?? bus.MaxVoltage)
        );
        if (squeezed is not null)
        {
            yield return new("min_voltage", $"must be at most max_voltage, which it is not at bus {squeezed.Name}");
        }
    }

    private static IEnumerable<KeyProblem> OfLines(NetworkSettings keys)
    {
        var names = keys.Buses!.Select(bus => bus.Name).ToHashSet();
        foreach (var (index, line) in (keys.Lines ?? []).Index())
        {
            var (key, rule) =
                !names.Contains(line.From) ? ("from", "there is no such bus")
                : !names.Contains(line.To) ? ("to", "there is no such bus")
                : line.From == line.To ? ("to", "must differ from its first end")
                : line.OpenAt is { } end && end != line.From && end != line.To ? ("open_at", "must be one of its ends")
                : line is { Reactance: 0, Resistance: 0 }
                    ? ("reactance", "this line has no impedance; make its two buses one")
                : line.Reactance == 0 && keys.Model == FlowModel.Dc
                    ? ("reactance", $"must not be 0 under model: dc, as it is for {line.From}-{line.To}")
                : ("", null);
            if (rule is not null)
            {
                yield return new(Invariant($"lines.{index}.{key}"), rule);
            }
        }
    }

    private static IEnumerable<KeyProblem> OfLimits(NetworkSettings keys)
    {
        var lines = (keys.Lines ?? []).Select(NetworkBuilder.NamesOf).ToList();
        var limited = new HashSet<string[]>();
        foreach (var name in keys.Limits?.Keys ?? [])
        {
            var line = lines.Find(names => names.Contains(name));
            if (line is null)
            {
                var example = lines is [var first, ..] ? $"; name one by its ends, such as {first[0]}" : "";
                yield return new($"limits.{name}", $"no line in service has these ends{example}");
            }
            else if (!limited.Add(line))
            {
                yield return new($"limits.{name}", "this line has a limit already, from its other end");
            }
        }
    }
}
