using WaveletCodec.Cli;

WiderBuild.TakeOver(args);
using var interruption = new Interruption();
return Tool.Run(args, Terminal.OfProcess(), interruption.Token);
