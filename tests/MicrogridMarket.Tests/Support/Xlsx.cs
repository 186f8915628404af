using System.IO.Compression;

namespace MicrogridMarket.Tests.Support;

/// <summary>Writes the least that makes a workbook. Its sheets are named S1, S2 and so on.</summary>
internal static class Xlsx
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Package = "http://schemas.openxmlformats.org/package/2006/relationships";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static void Write(string path, params string[] sheets)
    {
        using var zip = ZipFile.Open(path, ZipArchiveMode.Create);
        void Add(string name, string xml)
        {
            using var writer = new StreamWriter(zip.CreateEntry(name).Open());
            writer.Write(xml);
        }

        string Each(Func<int, string> part) => string.Concat(Enumerable.Range(1, sheets.Length).Select(part));
        var list = Each(k => $"<sheet name='S{k}' sheetId='{k}' r:id='r{k}'/>");
        var links = Each(k =>
            $"<Relationship Id='r{k}' Type='{Relations}/worksheet' Target='worksheets/sheet{k}.xml'/>"
        );
        Add("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets>{list}</sheets></workbook>");
        Add("xl/_rels/workbook.xml.rels", $"<Relationships xmlns='{Package}'>{links}</Relationships>");
        foreach (var (index, rows) in sheets.Index())
        {
            Add(
                $"xl/worksheets/sheet{index + 1}.xml",
                $"<worksheet xmlns='{Main}'><sheetData>{rows}</sheetData></worksheet>"
            );
        }
    }
}
