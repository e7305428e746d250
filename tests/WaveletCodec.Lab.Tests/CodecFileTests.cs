using System.Text;
using System.Text.Json.Nodes;
using WaveletCodec.Lab.Codecs;

namespace WaveletCodec.Lab.Tests;

public class CodecFileTests : SweepTest
{
    private const string Valid = """
        { "name": "mine", "extension": "bin", "settings": [1, 2], "encode": ["e", "{input}", "{coded}", "{setting}"], "decode": ["d", "{coded}", "{output}"] }
        """;

    [Fact]
    public void The_peers_are_known() =>
        Assert.Equal(["openjpeg", "openjph", "jpeg", "webp", "avif", "jxl", "avif-iq", "avif-ssim"], Codec.Peers.Select(peer => peer.Name));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void A_byte_order_mark_comments_and_a_last_comma_are_fine(string encoding)
    {
        File.WriteAllText(PathOf("codecs.json"), $"// Mine.\r\n[{Valid},]", Encoding.GetEncoding(encoding));

        Assert.Equal("mine", Assert.Single(Codec.Load(PathOf("codecs.json"))).Name);
    }

    [Fact]
    public void A_code_page_is_refused_and_not_misread()
    {
        File.WriteAllText(PathOf("codecs.json"), Valid.Replace("mine", "café"), Encoding.Latin1);

        Assert.Contains("UTF-8", Assert.Throws<InvalidDataException>(() => Codec.Load(PathOf("codecs.json"))).Message);
    }

    [Theory]
    [InlineData("encode", "\"e {input} {coded}\"", "list of arguments, since no shell")]
    [InlineData("encode", "[\"e\", \"{input}\", \"{coded}\"]", "{setting}")]
    [InlineData("decode", "[\"d\", null]", "\"decode\" must list")]
    [InlineData("lossless", "[\"e\", \"{input}\"]", "\"lossless\" must list")]
    [InlineData("name", "null", "\"name\" has the wrong form")]
    [InlineData("extension", "\"../x\"", "letters and digits")]
    [InlineData("settings", "[1]", "at least two")]
    [InlineData("settings", "[1, 1e999]", "\"settings")]
    [InlineData("control", "\"bpp\"", "no use with the control bpp")]
    [InlineData("search", "{\"from\": 5, \"to\": 1}", "smaller to a larger")]
    [InlineData("setings", "[]", "\"setings\" is not a field")]
    public void A_wrong_field_is_named(string field, string value, string named)
    {
        var codec = JsonNode.Parse(Valid);
        codec[field] = JsonNode.Parse(value);

        Assert.Contains(named, Refusal(codec.ToJsonString()));
    }

    [Theory]
    [InlineData("", "not valid JSON, at line 1")]
    [InlineData("[]", "empty")]
    [InlineData("[1]", "JSON object")]
    [InlineData("{}", "lacks \"name\"")]
    [InlineData($"[{Valid},{Valid}]", "same name")]
    public void A_wrong_file_says_why(string json, string named) => Assert.Contains(named, Refusal(json));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_search_finds_the_nearest_size_in_few_encodes(bool sizesRise)
    {
        var scale = new QualityScale([], new SearchRange(1, 100).Steps());
        for (int best = -5; best <= 105; best++)
        {
            int encodes = 0;

            double found = scale.Nearest(1.01 * Size(best), setting =>
            {
                encodes++;
                return Size(setting);
            });

            Assert.Equal(Math.Clamp(best, 1, 100), found);
            Assert.InRange(encodes, 2, 8);
        }

        long Size(double setting) => (long)(1e6 * Math.Pow(1.05, sizesRise ? setting : -setting));
    }

    private string Refusal(string json) => Assert.Throws<InvalidDataException>(() => Codec.Load(Text("codecs.json", json))).Message;
}
