using Extensions;
using Extensions.Biogas;
using MicrogridMarket;
using MicrogridMarket.Cluster;
using Orleans.TestingHost;
using static System.FormattableString;

var catalog = Catalog.Default.WithAsset<BiogasEngine>("biogas").WithMarketDesign<RevenueCap>("revenue_cap");

// Two silos in this process stand in for two machines. StudyRunner.InProcess(catalog) gives the same without Orleans.
var builder = new InProcessTestClusterBuilder(initialSilosCount: 2);
builder.Options.ConfigureFileLogging = false;
builder.ConfigureSilo((_, silo) => silo.AddMicrogridMarket(catalog, cores: 1));
builder.ConfigureClient(client => client.AddMicrogridMarket());
await using var cluster = builder.Build();
await cluster.DeployAsync();

await using var runner = await GrainRunner.ConnectAsync(cluster.Client, catalog);
var results = await runner.RunAsync(Valley.Build());

foreach (var microgrid in results.Microgrids)
{
    Console.WriteLine(
        Invariant($"{microgrid.Name} earns {microgrid.Profit.Mean:F2}, with an sd of {microgrid.Profit.Sd:F2}.")
    );
}

Console.WriteLine(Invariant($"The operator keeps {results.Runs.Average(run => run.OperatorSurplus):F2}."));

var engine = results["farm"].Dispatch("engine");
foreach (var (t, start) in results.Periods.Index())
{
    var price = results.RealTime[0][t].EnergyPrice;
    Console.WriteLine(
        Invariant($"At {start:HH:mm} the price is {price:F0}, and the engine gives {engine[t].Power:F1} MW.")
    );
}
