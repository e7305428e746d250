using WaveletCodec.Cli;

using var interruption = new Interruption();
return Tool.Run(RawNames.Restore(args), Terminal.OfProcess(), interruption.Token);
