using System.Text.Json.Nodes;
using MicrogridMarket.Scenarios;
using static MicrogridMarket.Files.JsonOutput;

namespace MicrogridMarket.Files.Results;

/// <summary>What <c>reproduce</c> found for one paper.</summary>
/// <param name="paper">Its short name.</param>
/// <param name="folder">
/// Its scenarios, and <c>figures.csv</c> with its printed figures and their independent recomputation.
/// </param>
internal sealed class Reproduction(string paper, string folder)
{
    private readonly ILookup<string, (double? Paper, double? Recomputed, double? Tolerance)> known = ReadFigures(
        folder
    );

    public string Folder => folder;

    public string Citation { get; set; } = "";

    /// <summary>The inputs that the paper does not give, and that are invented here.</summary>
    public string StandIns { get; set; } = "none";

    public List<Figure> Figures { get; } = [];

    public List<(string Name, bool Holds, string Note)> Relations { get; } = [];

    public List<(
        string Chart,
        string XLabel,
        string YLabel,
        string Series,
        (double X, double Y)[] Points
    )> Curves { get; } = [];

    public bool Holds =>
        Figures.TrueForAll(figure => figure.Holds != false) && Relations.TrueForAll(relation => relation.Holds);

    /// <summary>The names in <c>figures.csv</c> for which nothing has been computed.</summary>
    public IEnumerable<string> Uncomputed =>
        known.Select(stored => stored.Key).Except(Figures.Select(figure => figure.Name));

    /// <summary>Sets our values beside the stored ones of that name.</summary>
    /// <param name="name">It ends in its unit.</param>
    /// <param name="note">Why the paper's figure differs, if it does.</param>
    /// <param name="isStandIn">Whether ours rests on invented inputs.</param>
    /// <param name="ours">One value or several.</param>
    /// <exception cref="InvalidOperationException">That many values are not stored under that name.</exception>
    public void Add(string name, string note, bool isStandIn, params IEnumerable<double> ours)
    {
        var values = ours.ToList();
        var stored = known[name].ToList();
        if (stored.Count == 0 || stored.Count != values.Count)
        {
            throw new InvalidOperationException(
                $"figures.csv has {stored.Count} values for {name}, not {values.Count}."
            );
        }

        foreach (var (index, (printed, recomputed, tolerance)) in stored.Index())
        {
            Figures.Add(new Figure(name, index, printed, values[index], recomputed, tolerance, isStandIn, note));
        }
    }

    /// <summary>Reports values that rest on invented inputs, and that have nothing to be compared with.</summary>
    public void AddForInformation(string name, string note, params IEnumerable<double> ours)
    {
        foreach (var (index, value) in ours.Index())
        {
            Figures.Add(
                new Figure(name, index, Paper: null, value, Recomputed: null, Tolerance: null, IsStandIn: true, note)
            );
        }
    }

    /// <summary>Notes whether a relation holds, with what was found. The parts of the note are joined.</summary>
    public void Require(string name, bool holds, params FormattableString[] note) =>
        Relations.Add((name, holds, InvariantText.Join(note)));

    public void Draw(
        string chart,
        string xLabel,
        string yLabel,
        string series,
        IEnumerable<(double X, double Y)> points
    ) => Curves.Add((chart, xLabel, yLabel, series, [.. points]));

    public JsonObject ToJson()
    {
        var json = ResultKind.Reproduce.Head([]);
        json["paper"] = paper;
        json["citation"] = Citation;
        json["stand_ins"] = StandIns;
        json["holds"] = Holds;
        json["figures"] = List(
            Figures.Select(figure => new JsonObject
            {
                ["name"] = figure.Name,
                ["index"] = figure.Index,
                ["paper"] = figure.Paper,
                ["ours"] = Number(figure.Ours),
                ["recomputed"] = figure.Recomputed,
                ["tolerance"] = figure.Tolerance,
                ["holds"] = figure.Holds,
                ["stand_in"] = figure.IsStandIn,
                ["note"] = figure.Note,
            })
        );
        json["relations"] = List(
            Relations.Select(relation => new JsonObject
            {
                ["name"] = relation.Name,
                ["holds"] = relation.Holds,
                ["note"] = relation.Note,
            })
        );
        json["curves"] = List(
            Curves.Select(curve => new JsonObject
            {
                ["chart"] = curve.Chart,
                ["series"] = curve.Series,
                ["x_label"] = curve.XLabel,
                ["y_label"] = curve.YLabel,
                ["x"] = Numbers(curve.Points.Select(point => point.X)),
                ["y"] = Numbers(curve.Points.Select(point => point.Y)),
            })
        );
        return json;
    }

    public void Write(ResultsFolder results)
    {
        var figures = new CsvFile(
            results.Create("figures.csv"),
            "name,index,paper,ours,recomputed,tolerance,holds,stand_in,note"
        );
        Figures.ForEach(each =>
            figures
                .Add(each.Name)
                .Add(each.Index)
                .Add(each.Paper)
                .Add(each.Ours)
                .Add(each.Recomputed)
                .Add(each.Tolerance)
                .Add(each.Holds)
                .Add(each.IsStandIn)
                .Add(each.Note)
                .EndRow()
        );
        var relations = new CsvFile(results.Create("relations.csv"), "name,holds,note");
        Relations.ForEach(each => relations.Add(each.Name).Add(each.Holds).Add(each.Note).EndRow());
        var curves = new CsvFile(results.Create("curves.csv"), "chart,series,x_label,y_label,x,y");
        Curves.ForEach(each =>
            Array.ForEach(each.Points, point =>
                curves
                    .Add(each.Chart)
                    .Add(each.Series)
                    .Add(each.XLabel)
                    .Add(each.YLabel)
                    .Add(point.X)
                    .Add(point.Y)
                    .EndRow()
            )
        );
        results.Summarise(ToJson());
    }

    private static ILookup<string, (double?, double?, double?)> ReadFigures(string folder)
    {
        using var rows = ResultReader.OfCsv(Path.Combine(folder, "figures.csv"));
        var all = new List<(string Name, (double?, double?, double?) Values)>();
        while (rows.Next())
        {
            all.Add((rows.Text("name"), (rows.Number("paper"), rows.Number("recomputed"), rows.Number("tolerance"))));
        }

        return all.ToLookup(each => each.Name, each => each.Values);
    }

    internal sealed record Figure(
        string Name,
        int Index,
        double? Paper,
        double Ours,
        double? Recomputed,
        double? Tolerance,
        bool IsStandIn,
        string Note
    )
    {
        /// <summary>Null where there is nothing to test against.</summary>
        public bool? Holds => Recomputed is null ? null : Math.Abs(Ours - Recomputed.Value) <= Tolerance;
    }
}
