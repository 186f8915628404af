using MicrogridMarket.Cli;
using MicrogridMarket.Cli.Terminal;

StartupProfile.Use(args);
using var watch = HeapWatch.Start();
return await Tool.Run(args, Streams.Standard());
