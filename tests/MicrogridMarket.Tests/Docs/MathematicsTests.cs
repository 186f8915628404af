using System.Text.RegularExpressions;

namespace MicrogridMarket.Tests.Docs;

public partial class MathematicsTests
{
    private static readonly string Page = File.ReadAllText(Paths.InRepository("docs/mathematics.md"));
    private static readonly List<string> Labels = [.. Tag().Matches(Page).Select(match => match.Groups[1].Value)];

    [Fact]
    public void Each_equation_leads_to_a_file_that_cites_it()
    {
        var places = IndexRow()
            .Matches(Page)
            .SelectMany(
                row => row.Groups[1].Value.Split(", "),
                (row, label) => (Label: label, File: row.Groups[2].Value)
            )
            .ToList();

        Assert.Contains("A5", Labels);
        Assert.Equal(Labels.Order(), places.Select(place => place.Label).Distinct().Order());
        Assert.All(places, place =>
            Assert.Contains(
                $"({place.Label})",
                File.ReadAllText(Paths.InRepository($"src/MicrogridMarket/{place.File}"))
            )
        );
    }

    [Fact]
    public void The_code_cites_no_equation_that_the_page_lacks()
    {
        var cited = Directory
            .GetFiles(Paths.InRepository("src/MicrogridMarket"), "*.cs", SearchOption.AllDirectories)
            .SelectMany(file => Citation().Matches(File.ReadAllText(file)))
            .Select(match => match.Groups[1].Value);
        Assert.Equal(Labels.Order(), cited.Distinct().Order());
    }

    [GeneratedRegex(@"\\tag\{(\w+)\}")]
    private static partial Regex Tag();

    [GeneratedRegex(@"^\| ([A-Z]\d[\w, ]*) \| `(.*\.cs)` \|$", RegexOptions.Multiline)]
    private static partial Regex IndexRow();

    [GeneratedRegex(@" \(([A-Z]\d+)\)")]
    private static partial Regex Citation();
}
