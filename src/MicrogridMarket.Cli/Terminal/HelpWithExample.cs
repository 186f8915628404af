using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace MicrogridMarket.Cli.Terminal;

/// <summary>
/// The usual help, and then an example. In this order, the examples make a tour that starts in an empty folder.
/// </summary>
internal sealed class HelpWithExample(HelpAction usual) : SynchronousCommandLineAction
{
    public static OrderedDictionary<string, string> Examples { get; } =
        new()
        {
            ["new"] = "new study",
            ["validate"] = "validate study",
            ["run"] = "run study --out results --runs 200",
            ["report"] = "report results",
            ["schedule"] = "schedule study --microgrid campus",
            ["compare"] = "compare study --out compared --microgrid campus --runs 200",
            ["share"] = "share study --out shared --runs 50",
            ["equilibrium"] = "equilibrium study --out settled --microgrid campus --runs 50",
            ["sweep"] = "sweep study --out swept --vary grid.import_limit=0.5:1.5:0.5 --runs 50",
            ["pareto"] = "pareto study --microgrid campus --points 7 --out front",
            ["optimum"] = "optimum study --run 0",
            ["clear"] = "clear results/bids.csv",
            ["flow"] = "flow ieee33",
            ["series"] = "series results/market.csv --column energy_price --where market=real_time",
            ["reproduce"] = "reproduce kumar2023 --out kumar",
            ["silo"] = "silo --config cluster.json",
            ["cluster"] = "cluster status --config cluster.json",
        };

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var code = usual.Invoke(parseResult);
        var command = parseResult.CommandResult.Command;
        var name = command.Parents.FirstOrDefault() is Command parent and not RootCommand ? parent.Name : command.Name;
        var lines = Examples.TryGetValue(name, out var example)
            ? [example]
            : new[] { Examples["new"], Examples["run"] };
        parseResult.InvocationConfiguration.Output.WriteLine(
            $"Example:\n{string.Concat(lines.Select(line => $"  mgmarket {line}\n"))}"
        );
        return code;
    }
}
