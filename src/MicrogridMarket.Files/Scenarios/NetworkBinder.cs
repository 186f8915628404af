using System.Globalization;
using MicrogridMarket.Files.Documents;
using MicrogridMarket.Files.Tables;
using MicrogridMarket.Files.TimeSeries;
using MicrogridMarket.Networks;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.Scenarios;

/// <summary>Reads the files that a network names, so that the scenario holds the whole network itself.</summary>
internal static class NetworkBinder
{


    /// <summary>The keys with their file's buses and lines. It is null after a problem has been reported.</summary>
    public static NetworkSettings? WithFileRead(Place place, NetworkSettings keys, SeriesFiles? files)
    {
        var file = place.Inside("file", place.Node.Child("file")!);
        if (files is null)
        {
            return (NetworkSettings?)file.Refuse(TableBinder.NoFiles);
        }

        try
        {
            var network = files.ReadNetwork(keys.File!, place.Problems.Warn);
            if (network.Generators.Length > 0)
            {
                file.Warn(
                    $"its {network.Generators.Length} generators are left out of the study, since plant "
                        + "belongs to microgrids"
                );
            }

            var written = NetworkBuilder.WrittenOut(keys, network);
            var problems = written.Validate().ToList();
            problems.ForEach(place.Report);
            return problems.Count == 0 ? written : null;
        }
        catch (InputException error)
        {
            return (NetworkSettings?)file.Refuse(error.Message);
        }
    }

    /// <summary>
    /// Puts the rows of any tables in place of their names. It is false after a problem has been reported.
    /// </summary>
    public static bool ReadTables(ref Place place, SeriesFiles? files)
    {
        if (place.Node is not Mapping mapping)
        {
            return true;
        }

        var entries = new List<Entry>();
        foreach (var entry in mapping.Entries)
        {
            var isTable = entry is { Key: "buses" or "lines", Value: Mapping or Scalar { IsNull: false } };
            var part = entry.Key == "buses" ? typeof(BusSettings) : typeof(LineSettings);
            if ((isTable ? TableBinder.RowsOf(place.Inside(entry.Key, entry.Value), part, files) : entry.Value) is { } value)
            {
                entries.Add(entry with { Value = value });
            }
        }

        place = place with { Node = new Mapping(mapping.Origin, entries) };
        return entries.Count == mapping.Entries.Count;
    }
}
