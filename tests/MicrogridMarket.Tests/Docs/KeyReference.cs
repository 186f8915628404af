using System.Globalization;
using System.Text;
using MicrogridMarket.Cluster.Remote;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Files.TimeSeries;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Tests.Docs;

/// <summary>Writes the reference page from the one declaration of each key.</summary>
internal sealed class KeyReference
{
    private readonly StringBuilder page = new();
    private readonly Queue<(string Title, Type Type)> pending = [];
    private readonly Dictionary<Type, string> titles = new() { [typeof(UncertainSeries)] = "An uncertain series" };

    public string Write()
    {
        page.Append(
            "# Scenario keys\n\nThis page is generated from the keys' declarations. "
                + "[Scenarios](scenarios.md) explains the file and its series.\n"
        );
        pending.Enqueue(("The scenario", typeof(Scenario)));
        WritePending();
        pending.Enqueue(("A series from a file", typeof(FileSeries)));
        pending.Enqueue((titles[typeof(UncertainSeries)], typeof(UncertainSeries)));
        WritePending();
        pending.Enqueue(("A history from a file", typeof(FileHistory)));
        pending.Enqueue(("The cluster file", typeof(ClusterFile)));
        WritePending();
        return page.ToString();
    }

    private static string Range(KeyAttribute key) =>
        (key.Min > -1e9, key.Max < 1e5) switch
        {
            (true, true) => $", {key.Min.Show()} to {key.Max.Show()}",
            (true, false) => key.AboveMin ? $", above {key.Min.Show()}" : $", {key.Min.Show()} or more",
            _ => "",
        };

    private static string Show(object value) =>
        value switch
        {
            null or ScenarioPart => "",
            Series series => series[0].Show(),
            bool or Enum => $"`{KeyInfo.SnakeCase(value.ToString())}`",
            System.Collections.IEnumerable list and not string =>
                $"[{string.Join(", ", list.Cast<object>().Select(Show))}]",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };

    private void WritePending()
    {
        while (pending.TryDequeue(out var section))
        {
            page.Append("\n## ").Append(section.Title).Append('\n');
            if (!section.Type.IsAbstract)
            {
                WriteTable(section.Type);
                continue;
            }

            foreach (var kind in Catalog.Default.KindsOf(section.Type))
            {
                page.Append("\n### ").Append(Catalog.KindKey(section.Type)).Append(": ").Append(kind.Name).Append('\n');
                WriteTable(kind.Type);
            }
        }
    }

    private void WriteTable(Type type)
    {
        var keys = KeyInfo.Of(type);
        var blank = Activator.CreateInstance(type);
        page.Append(
            keys.Length == 0
                ? "\nIt has no other keys.\n"
                : "\n| Key | Value | Default | Meaning |\n|---|---|---|---|\n"
        );
        foreach (var key in keys)
        {
            var declared = key.Declaration;
            var fallback = key.IsRequired ? "**required**" : declared.Default ?? Show(key.Property.GetValue(blank));
            var unit = declared.Unit.Length > 0 ? $", {declared.Unit}" : "";
            var value = $"{Describe(key.Type, key.Name)}{unit}{Range(declared)}";
            page.Append(
                CultureInfo.InvariantCulture,
                $"| `{key.Name}` | {value} | {fallback} | {declared.Meaning} |\n"
            );
        }
    }

    private string Describe(Type type, string key)
    {
        if (type.IsAssignableTo(typeof(ScenarioPart)))
        {
            if (titles.TryAdd(type, key))
            {
                pending.Enqueue((key, type));
            }

            var label = type == typeof(UncertainSeries) ? "uncertain series" : "mapping";
            return $"[{label}](#{titles[type].ToLowerInvariant().Replace(' ', '-')})";
        }

        return KeyInfo.ItemType(type) is { } item ? $"list of {Describe(item, key)}"
            : type.IsEnum ? string.Join(" or ", Enum.GetNames(type).Select(name => $"`{KeyInfo.SnakeCase(name)}`"))
            : type == typeof(PastErrors) ? "[mapping](#a-history-from-a-file) or list"
            : type == typeof(Series) ? "series"
            : type == typeof(double) ? "number"
            : type == typeof(int) || type == typeof(long) ? "whole number"
            : type == typeof(bool) ? "`true` or `false`"
            : type == typeof(DateTimeOffset) ? "time"
            : type == typeof(string) ? "text"
            : "mapping";
    }
}
