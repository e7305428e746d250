namespace WaveletCodec.Source.Tests;

public sealed class FolderTests
{
    public static TheoryData<string> Projects => [.. Project.Names];

    [Theory]
    [MemberData(nameof(Projects))]
    public void Folders_depend_one_way(string project)
    {
        string[] circular = [.. FolderGraph.Of(new Project(project)).Circular()];

        Assert.True(circular.Length == 0, string.Join('\n', circular));
    }

    [Fact]
    public void One_use_against_the_grain_is_found_with_the_uses_that_close_the_circle()
    {
        var graph = FolderGraph.Of(new Project("WaveletCodec"));

        graph.Add("Simd", "Pipeline", "planted");

        Assert.Contains("Simd -> Pipeline: planted", graph.Circular());
        Assert.Contains(graph.Circular(), use => use.StartsWith("Pipeline -> Transforms:", StringComparison.Ordinal));
    }
}
