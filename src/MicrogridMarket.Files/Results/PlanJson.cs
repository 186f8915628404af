using System.Text.Json.Nodes;
using MicrogridMarket.Assets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Statistics;
using static MicrogridMarket.Files.JsonOutput;

namespace MicrogridMarket.Files.Results;

/// <summary>A plan as <c>schedule --json</c> prints it.</summary>
internal static class PlanJson
{
    public static JsonObject Of(Timeline timeline, Microgrid microgrid, Plan plan)
    {
        var json = new JsonObject
        {
            ["microgrid"] = microgrid.Name,
            ["profit"] = Number(plan.Profit()),
            ["cost"] = Number(plan.Days.Sum(day => day.RetailRevenue - day.Profit)),
            ["emission"] = Number(plan.Days.Sum(day => day.Emission)),
            ["gap"] = Number(plan.Days.Max(day => day.Gap)),
        };
        AddFindings(json, plan.Days);
        json["time"] = List(timeline.Starts.Take(plan.Energy.Length).Select(start => (JsonNode)start.Show()));
        json["day_ahead_energy"] = Numbers(plan.DayAheadEnergy);
        json["day_ahead_reserve"] = Numbers(
            plan.Reserve.Select(held => microgrid.Markets == Participation.RealTime ? 0 : held)
        );
        if (plan.Curves.Any(curve => curve?.Prices.Length > 1))
        {
            json["day_ahead_curves"] = List(
                plan.Curves.Select(curve =>
                    curve is null
                        ? null
                        : new JsonObject { ["price"] = Numbers(curve.Prices), ["energy"] = Numbers(curve.Energy) }
                )
            );
        }

        json["energy"] = Numbers(plan.Energy);
        json["unserved"] = Numbers(plan.Unserved);
        if (plan.HeatValues.Length > 0)
        {
            var surplus = Weighted.Sum(
                plan.Assets.Select(own => own.Power),
                microgrid.Assets.Select(asset => asset.Conversion.Heat)
            );
            json["unserved_heat"] = Numbers(surplus.Select(heat => Math.Max(0, -heat)));
            json["dumped_heat"] = Numbers(surplus.Select(heat => Math.Max(0, heat)));
        }

        json["assets"] = new JsonObject(
            microgrid.Assets.Zip(plan.Assets, (asset, own) =>
                KeyValuePair.Create(asset.Name, (JsonNode?)Of(own, asset.Conversion))
            )
        );
        if (plan.Days.Length > 1)
        {
            json["days"] = Days(plan);
        }

        return json;
    }

    /// <summary>Each day's profit, and what its strategy found.</summary>
    public static JsonArray Days(Plan plan) =>
        List(plan.Days.Select(day => AddFindings(new JsonObject { ["profit"] = Number(day.Profit) }, [day])));

    /// <summary>Adds the strategy's sums of money over all the days, and its other findings for the first.</summary>
    private static JsonObject AddFindings(JsonObject json, PlanTotals[] days)
    {
        foreach (var name in days[0].Amounts.Keys)
        {
            json[name] = Number(days.Sum(day => day.Amounts[name]));
        }

        foreach (var name in days[0].EstimationCosts.Keys)
        {
            json[name] = Number(days.Sum(day => day.EstimationCosts[name]));
        }

        foreach (var (name, value) in days[0].Diagnostics)
        {
            json[name] = value?.DeepClone();
        }

        return json;
    }

    private static JsonObject Of(AssetPlan plan, ConversionFactors conversion)
    {
        JsonArray Times(double share) => Numbers(plan.Power.Select(output => share * output));
        var json = new JsonObject { ["power"] = Times(conversion.Power), ["reserve"] = Numbers(plan.Reserve) };
        if (conversion.Heat > 0)
        {
            json["heat"] = Times(conversion.Heat);
            json["gas"] = Times(conversion.Gas);
        }

        if (plan.StateOfCharge.Length > 0)
        {
            json["stored_energy"] = Numbers(plan.StateOfCharge);
        }

        if (plan.On.Length > 0)
        {
            json["on"] = Numbers(plan.On.Select(on => on ? 1.0 : 0));
        }

        return json;
    }
}
