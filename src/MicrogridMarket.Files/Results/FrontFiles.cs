using System.Text.Json.Nodes;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Pareto;
using MicrogridMarket.Scenarios;
using static MicrogridMarket.Files.JsonOutput;

namespace MicrogridMarket.Files.Results;

/// <summary>A front, as <c>pareto</c> prints and stores it.</summary>
internal static class FrontFiles
{
    public static JsonObject ToJson(Microgrid microgrid, ParetoStudy study, string? currency)
    {
        var json = ResultKind.Pareto.Head([], currency);
        json["microgrid"] = microgrid.Name;
        json["method"] = KeyInfo.SnakeCase(study.Options.Method.ToString());
        json["points"] = List(study.Points.Zip(study.Memberships, (point, memberships) => new JsonObject
                {
                    ["cost"] = Number(point.Cost),
                    ["emission"] = Number(point.Emission),
                    ["profit"] = Number(point.Schedule.Account.Profit),
                    ["memberships"] = Numbers(memberships),
                    ["gap"] = Number(point.Gap),
                }));
        json["compromise"] = study.Compromise;
        json["hypervolume"] = Number(study.Hypervolume(study.Points));
        if (study.Options.IsSearch)
        {
            json["exact"] = new JsonObject
            {
                ["points"] = List(
                    study.Exact.Select(point => new JsonObject
                    {
                        ["cost"] = Number(point.Cost),
                        ["emission"] = Number(point.Emission),
                    })
                ),
                ["hypervolume"] = Number(study.Hypervolume(study.Exact)),
                ["cost_gap"] = Number(study.Points[0].Cost - study.Exact[0].Cost),
                ["emission_gap"] = Number(study.Points[^1].Emission - study.Exact[^1].Emission),
            };
        }

        return json;
    }

    public static void Write(ResultsFolder folder, MarketSetup setup, Microgrid microgrid, ParetoStudy study)
    {
        var front = new CsvFile(
            folder.Create("front.csv"),
            "point,cost,emission,profit,cost_membership,emission_membership,compromise"
        );
        var schedules = new CsvFile(
            folder.Create("schedules.csv"),
            "point,time,asset,power,heat,reserve,stored_energy,on,unserved,grid_import"
        );
        var memberships = study.Memberships;
        var compromise = study.Compromise;
        foreach (var (k, (cost, emission, _, schedule)) in study.Points.Index())
        {
            front
                .Add(k)
                .Add(cost)
                .Add(emission)
                .Add(schedule.Account.Profit)
                .Add(memberships[k][0])
                .Add(memberships[k][1])
                .Add(k == compromise)
                .EndRow();
            foreach (var (t, position) in schedule.Positions.Index())
            {
                foreach (var (asset, now) in microgrid.Assets.Zip(schedule.Outputs[t]))
                {
                    schedules
                        .Add(k)
                        .Add(setup.Timeline.Starts[t].Show())
                        .Add(asset.Name)
                        .Add(now.Power)
                        .Add(now.Heat)
                        .Add(now.Reserve)
                        .Add(now.StateOfCharge)
                        .Add(now.On)
                        .Add(position.Unserved)
                        .Add(-position.RealTime.Energy)
                        .EndRow();
                }
            }
        }

        folder.Summarise(ToJson(microgrid, study, setup.Currency));
    }
}
