using System.Text.Json.Nodes;
using CustomBidding;
using MicrogridMarket;
using MicrogridMarket.Cluster;
using MicrogridMarket.Scenarios;

if (args is not [var scenario, var folder])
{
    Console.Error.WriteLine("Give a scenario and a results folder.");
    return 2;
}

var catalog = Catalog.Default
    .WithBiddingRule<ShadowPricing>("shadow")
    .WithStrategy<CautiousStrategy>("cautious");
try
{
    var summary = JsonNode.Parse(await Study.RunAsync(scenario, folder, new StudyOptions { Catalog = catalog }))!;
    foreach (var microgrid in summary["microgrids"]!.AsArray())
    {
        Console.WriteLine($"{microgrid!["name"]}: {microgrid["profit"]!["mean"]}");
    }

    return 0;
}
catch (InputException error)
{
    Console.Error.WriteLine(error.Message);
    return 2;
}
