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
}
