namespace WaveletCodec.Cli.Tests.Support;

/// <summary>Cannot seek, and gives a few bytes at a time.</summary>
internal sealed class Pipe(byte[] content) : MemoryStream(content)
{
    public override bool CanSeek => false;

    public override int Read(byte[] buffer, int offset, int count) => base.Read(buffer, offset, Math.Min(count, 7));
}

/// <summary>Runs an action before each write, to fail it.</summary>
internal sealed class FailingStream(Action fail) : MemoryStream
{
    public override void Write(byte[] buffer, int offset, int count) => fail();
}
