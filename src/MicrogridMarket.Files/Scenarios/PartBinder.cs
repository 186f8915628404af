using MicrogridMarket.Files.Documents;
using MicrogridMarket.Files.TimeSeries;
using MicrogridMarket.Networks;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Files.Scenarios;

/// <summary>
/// Fills scenario parts from nodes, by their declared keys. It reports each problem and carries on, and returns null
/// for what it cannot read.
/// </summary>
internal sealed class PartBinder(Catalog catalog, SeriesFiles? files)
{
    private readonly SeriesBinder series = new(files);
    private int parts;

    /// <param name="place">The mapping.</param>
    /// <param name="type">A part, or a family of kinds from the catalog.</param>
    /// <param name="seriesRange">
    /// The limits of the series inside, if they come from the key that holds this part.
    /// </param>
    public object? BindPart(Place place, Type type, KeyAttribute? seriesRange = null)
    {
        if (++parts > Limits.Parts)
        {
            throw new InputException(
                $"{place.Node.Origin}: the scenario holds more than "
                    + $"{Limits.Parts} mappings, counting each use of an alias"
            );
        }

        var kindKey = type.IsAbstract ? Catalog.KindKey(type) : null;
        if (
            AsMapping(place, type, kindKey) is not { } mapping
            || (kindKey is null ? type : KindOf(place with { Node = mapping }, type, kindKey)) is not { } kind
        )
        {
            return null;
        }

        var errorsBefore = place.Problems.ErrorCount;
        var keys = KeyInfo.Of(kind);
        if (Array.Exists(keys, key => key.Declaration.MayBeTable) && mapping == place.Node)
        {
            if (TableBinder.WithTablesRead(place, mapping, keys, files) is not { } withRows)
            {
                return null;
            }

            place = place with { Node = mapping = withRows };
        }

        RefuseStrangeKeys(
            place,
            mapping,
            [.. keys.Select(key => key.Name), .. kindKey is null ? Array.Empty<string>() : [kindKey]]
        );
        var part = (ScenarioPart)Activator.CreateInstance(kind)!;
        var failed = new List<KeyInfo>();
        foreach (var key in keys)
        {
            var node = mapping.Child(key.Name);
            if (node is null or Scalar { IsNull: true } && !key.IsRequired)
            {
                continue;
            }

            var value = node is null or Scalar { IsNull: true }
                ? (place with { Node = mapping }).Refuse($"the key {key.Name} is required")
                : Bind(
                    mapping == place.Node || kindKey is not null ? place.Inside(key.Name, node) : place,
                    key.Type,
                    key,
                    seriesRange
                );
            if (value is null)
            {
                failed.Add(key);
            }
            else
            {
                key.Property.SetValue(part, value);
            }
        }

        if (failed.Exists(key => key.IsRequired))
        {
            return null;
        }

        // A key that could not be read has its default, so a rule that speaks of it would mislead.
        foreach (
            var problem in part.Validate()
                .Where(problem =>
                    !failed.Exists(key => $"{problem.Key} {problem.Rule}".Contains(key.Name, StringComparison.Ordinal))
                )
        )
        {
            place.Report(problem);
        }

        // The time and a file's options are acted on at once, so they must be sound. The time is declared before any
        // series.
        var isSound = place.Problems.ErrorCount == errorsBefore;
        if (part is TimeSettings time && isSound)
        {
            series.Timeline = time.Timeline;
        }

        if (part is NetworkSettings { File: not null } network && isSound)
        {
            return NetworkBinder.WithFileRead(place, network, files);
        }

        return isSound || part is not (FileSource or UncertainSeries or ErrorModel) ? part : null;
    }

    private static Mapping? AsMapping(Place place, Type type, string? kindKey)
    {
        var keys = KeyInfo.Of(type);
        var shorthand = kindKey ?? Array.Find(keys, key => key.Declaration.Shorthand)?.Name;

        // A series from a file is a mapping too, but stands for the forecast.
        var isSeries =
            type == typeof(UncertainSeries)
            && (place.Node.Child("file") ?? place.Node.Child("column")) is not null
            && place.Node.Child("forecast") is null;
        return place.Node is Mapping mapping && !isSeries ? mapping
            : shorthand is not null
                ? new Mapping(place.Node.Origin, [new Entry(shorthand, place.Node.Origin, place.Node)])
            : (Mapping?)
                place.Refuse(
                    $"must be a mapping with keys such as {string.Join(", ", keys.Take(4).Select(key => key.Name))}"
                );
    }

    private static void RefuseStrangeKeys(Place place, Mapping mapping, string[] known)
    {
        var seen = new HashSet<string>();
        foreach (var entry in mapping.Entries)
        {
            var here = place.Inside(entry.Key, new Mapping(entry.Origin, []));
            _ =
                !known.Contains(entry.Key) ? here.Refuse($"unknown key; {UserText.Suggest(entry.Key, known)}")
                : !seen.Add(entry.Key) ? here.Refuse("this key is given twice")
                : null;
        }
    }

    private static object? BindNumbersByName(Place place, KeyInfo key)
    {
        if (place.Node is not Mapping mapping)
        {
            return place.Refuse("must map each name to a number");
        }

        var numbers = new SortedDictionary<string, double>(StringComparer.Ordinal);
        foreach (var entry in mapping.Entries)
        {
            var here = place.Inside(entry.Key, entry.Value);
            if (ScalarBinder.Number(here, key.Declaration) is { } number && !numbers.TryAdd(entry.Key, number))
            {
                here.Refuse("this key is given twice");
            }
        }

        return numbers;
    }

    private Type? KindOf(Place place, Type family, string kindKey)
    {
        var kinds = catalog.KindsOf(family).ToList();
        var names = kinds.Select(kind => kind.Name);
        if (place.Node.Child(kindKey) is not Scalar scalar)
        {
            return (Type?)place.Refuse($"the key {kindKey} is required: one of {string.Join(", ", names)}");
        }

        var found = kinds.Find(kind => kind.Name == scalar.Text)
            ?? kinds.Find(kind => kind.Name.Equals(scalar.Text, StringComparison.OrdinalIgnoreCase));
        return found?.Type
            ?? (Type?)
                place.Inside(kindKey, scalar).Refuse($"unknown {kindKey}; {UserText.Suggest(scalar.Text, names)}");
    }

    private object? Bind(Place place, Type type, KeyInfo key, KeyAttribute? seriesRange)
    {
        if (place.Node is Scalar { Text: "", IsQuoted: false })
        {
            return place.Refuse("has no value; give one, or leave the key out");
        }

        if (type == typeof(Series))
        {
            return series.Bind(place, seriesRange ?? key.Declaration, spec =>
                (FileSeries?)BindPart(spec, typeof(FileSeries))
            );
        }

        if (type == typeof(PastErrors))
        {
            return place.Node is not Mapping ? HistoryBinder.FromList(place, series.Timeline, key.Declaration)
                : BindPart(place, typeof(FileHistory)) is FileHistory spec
                    ? HistoryBinder.FromFile(place, spec, series.Timeline, files)
                : null;
        }

        if (type.IsAssignableTo(typeof(ScenarioPart)))
        {
            return BindPart(place, type, type == typeof(UncertainSeries) ? key.Declaration : null);
        }

        if (type == typeof(IReadOnlyDictionary<string, string>))
        {
            return
                place.Node is Mapping mapping
                && mapping.Entries.All(entry => entry.Value is Scalar)
                && mapping.Entries.DistinctBy(entry => entry.Key).Count() == mapping.Entries.Count
                ? mapping.Entries.ToDictionary(entry => entry.Key, entry => ((Scalar)entry.Value).Text)
                : place.Refuse("must map each name to one value, such as {Zone: North}");
        }

        if (type == typeof(IReadOnlyDictionary<string, double>))
        {
            return BindNumbersByName(place, key);
        }

        return KeyInfo.ItemType(type) is { } itemType
            ? BindList(place, itemType, key)
            : ScalarBinder.Bind(place, type, key);
    }

    private object? BindList(Place place, Type itemType, KeyInfo key)
    {
        // One value stands for a list of one.
        var isOneValue = place.Node is Scalar && !itemType.IsAssignableTo(typeof(ScenarioPart));
        if ((isOneValue ? new Sequence(place.Node.Origin, [place.Node]) : place.Node) is not Sequence sequence)
        {
            return place.Refuse("must be a list");
        }

        var isWhole = true;
        var items = Array.CreateInstance(itemType, sequence.Items.Count);
        foreach (var (index, node) in sequence.Items.Index())
        {
            var item = Bind(place.Item(index, node), itemType, key, null);
            items.SetValue(item, index);
            isWhole &= item is not null;
        }

        return isWhole ? items : null;
    }
}
