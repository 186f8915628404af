using System.Text;
using System.Text.Json.Nodes;
using Apache.Arrow;
using Apache.Arrow.Ipc;
using Apache.Arrow.Types;
using MicrogridMarket.Files.Results;

namespace MicrogridMarket.Cli.Pipe;

/// <summary>One message between the tool and the program that started it.</summary>
/// <param name="Header">Its <c>kind</c> says what it is.</param>
internal sealed record PipeMessage(JsonObject Header)
{
    /// <summary>Actions on the way in, and profits on the way out.</summary>
    public double[] Values { get; init; } = [];

    public float[] Observations { get; init; } = [];

    public string Kind => Header["kind"]?.ToString() ?? "";

    public static PipeMessage Of(string kind, JsonObject? header = null)
    {
        header ??= [];
        header["kind"] = kind;
        return new PipeMessage(header);
    }
}

/// <summary>
/// Carries messages over two pipes. The tool first writes one line of text with its versions. Each direction is then an
/// Arrow IPC stream, in which a message is a batch of one row.
/// </summary>
internal sealed class ArrowChannel : IDisposable
{
    /// <summary>It rises with every change that an older Python package could misread.</summary>
    public const int ProtocolVersion = 1;

    private const int BufferSize = 1 << 16;

    private static readonly Schema Layout = new(
        [
            new Field("header", StringType.Default, nullable: true),
            new Field("values", new ListType(DoubleType.Default), nullable: true),
            new Field("observations", new ListType(FloatType.Default), nullable: true),
        ],
        metadata: null
    );

    private readonly ArrowStreamReader reader;
    private readonly ArrowStreamWriter writer;
    private readonly BufferedStream output;
    private readonly Lock gate = new();

    public ArrowChannel(Stream input, Stream output)
    {
        this.output = new BufferedStream(output, BufferSize);

        // A launcher such as `dotnet run` may have printed part of a line before.
        this.output.Write(Encoding.ASCII.GetBytes($"\nmgmarket-pipe {ProtocolVersion} {Summary.ProductVersion}\n"));
        writer = new ArrowStreamWriter(this.output, Layout);
        writer.WriteStart();
        this.output.Flush();
        reader = new ArrowStreamReader(new BufferedStream(input, BufferSize));
    }

    /// <summary>Waits for the next message. It is null once the other end has closed its pipe.</summary>
    public PipeMessage? Receive()
    {
        using var batch = reader.ReadNextRecordBatch();
        if (batch is null)
        {
            return null;
        }

        var header = JsonNode.Parse(((StringArray)batch.Column("header")).GetString(0))!.AsObject();
        var values = (DoubleArray)((ListArray)batch.Column("values")).Values;
        return new PipeMessage(header) { Values = values.Values.ToArray() };
    }

    /// <summary>Any thread may call it.</summary>
    public void Send(PipeMessage message)
    {
        IArrowArray[] columns =
        [
            new StringArray.Builder().Append(message.Header.ToJsonString()).Build(),
            ListOf(new DoubleArray.Builder().Append(message.Values).Build()),
            ListOf(new FloatArray.Builder().Append(message.Observations).Build()),
        ];
        using var batch = new RecordBatch(Layout, columns, length: 1);
        lock (gate)
        {
            writer.WriteRecordBatch(batch);
            output.Flush();
        }
    }

    public void Dispose()
    {
        writer.Dispose();
        reader.Dispose();
    }

    private static ListArray ListOf(IArrowArray items)
    {
        var offsets = new ArrowBuffer.Builder<int>().Append(0).Append(items.Length).Build();
        return new ListArray(new ListType(items.Data.DataType), length: 1, offsets, items, ArrowBuffer.Empty);
    }
}
