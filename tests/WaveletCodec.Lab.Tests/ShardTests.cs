namespace WaveletCodec.Lab.Tests;

public class ShardTests : SweepTest
{
    private readonly string[] images;
    private readonly SweepOptions options;

    public ShardTests()
    {
        images = [Image("a"), Image("b"), Text("cut", "no"), Image("c"), Image("d")];
        options = Options(new ToyCodec("anchor"), new ToyCodec("small") { Scale = 0.9 });
    }

    [Theory]
    [InlineData(2, true)]
    [InlineData(3, false)]
    [InlineData(7, true)]
    public void Merged_shards_give_the_files_of_one_run(int count, bool shareFolder)
    {
        Sweep.Run(images, options with { Folder = PathOf("whole") });
        string[] folders = [.. Enumerable.Range(0, count).Select(shard => PathOf(shareFolder ? "shards" : $"shard{shard}"))];
        Parallel.For(0, count, shard => Sweep.RunShard(images, options with { Folder = folders[shard] }, shard + 1, count));
        Array.ForEach(images, File.Delete);

        Sweep.Merge(folders, PathOf("out"));

        string[] files = Directory.GetFiles(PathOf("whole"));
        Assert.Equal(10, files.Length);
        Assert.All(files, file => Assert.Equal(File.ReadAllText(file), Output(Path.GetFileName(file))));
    }

    [Fact]
    public void Missing_shards_are_named()
    {
        Sweep.RunShard(images, options, 2, 3);

        Assert.Equal("Of 3 shards, these have not finished: 1, 3.", MergeError());
    }

    [Fact]
    public void A_shard_that_was_started_again_and_stopped_is_not_finished()
    {
        Sweep.RunShard(images, options, 1, 2);
        Sweep.RunShard(images, options, 2, 2);
        Assert.ThrowsAny<OperationCanceledException>(() => Sweep.RunShard(images, options, 2, 2, new CancellationToken(canceled: true)));

        Assert.EndsWith("not finished: 2.", MergeError());
    }

    [Fact]
    public void Shards_of_different_sweeps_are_refused()
    {
        Sweep.RunShard(images, options, 1, 2);

        Assert.EndsWith("their images.", After(images[1..], options));
        Assert.EndsWith("their rates.", After(images, options with { Rates = [1, 2] }));
        Assert.EndsWith("the codecs that ran.", After(images, Options(new ToyCodec("anchor"))));
        Assert.EndsWith("arguments of small.", After(images, Options(new ToyCodec("anchor"), new ToyCodec("small") { Build = "2" })));

        string After(string[] others, SweepOptions changed)
        {
            Sweep.RunShard(others, changed, 2, 2);
            return MergeError();
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("null")]
    [InlineData("{\"number\":1,\"count\":1}")]
    public void A_damaged_shard_is_named(string content)
    {
        Sweep.RunShard(images, options, 1, 1);
        Text("out/shard-1-of-1.json", content);

        Assert.Contains("shard-1-of-1.json is damaged", MergeError());
    }

    private string MergeError() => Assert.Throws<SweepException>(() => Sweep.Merge([options.Folder], options.Folder)).Message;
}
