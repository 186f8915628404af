namespace MicrogridMarket.Files.Networks;

/// <summary>Finds a network file's buses by their numbers, which may have gaps.</summary>
internal sealed class BusIndex
{
    // It is null for a bus that is out of service.
    private readonly Dictionary<double, int?> places = [];

    public BusIndex(
        IEnumerable<NetworkRow> buses,
        string numberColumn,
        Func<NetworkRow, bool> isInService,
        Action<string> note
    )
    {
        foreach (var bus in buses)
        {
            if (!places.TryAdd(bus[numberColumn], isInService(bus) ? InService.Count : null))
            {
                throw bus.Refuse(numberColumn, "an earlier bus has this number");
            }

            InService.AddRange(isInService(bus) ? [bus] : []);
        }

        if (places.Count > InService.Count)
        {
            note(
                "Buses that are out of service are left out, with their loads and plant: "
                    + $"{places.Count - InService.Count}."
            );
        }
    }

    public List<NetworkRow> InService { get; } = [];

    /// <summary>
    /// The place of the bus that a cell names, among those in service. It is null if that bus is not.
    /// </summary>
    public int? Find(NetworkRow row, string column) =>
        places.TryGetValue(row[column], out var place) ? place : throw row.Refuse(column, "there is no such bus");
}
