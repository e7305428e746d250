using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;

namespace WaveletCodec.Files.Formats.Jpeg;

/// <summary>XMP in JPEG segments. A packet that passes one gives its largest properties to an extension (XMP, part 3, section 1.1.3.1).</summary>
internal static partial class JpegXmp
{
    private const string Rdf = "http://www.w3.org/1999/02/22-rdf-syntax-ns#", Note = "http://ns.adobe.com/xmp/note/";
    private const int DigestLength = 32, MostDepth = 64;

    public static ReadOnlySpan<byte> MainName => "http://ns.adobe.com/xap/1.0/\0"u8;

    public static ReadOnlySpan<byte> ExtensionName => "http://ns.adobe.com/xmp/extension/\0"u8;

    private static int MostMainBytes => JpegSegment.MostContentBytes - MainName.Length - 2;

    /// <summary>The contents of the segments, or null for a packet that is too long for one and cannot be split.</summary>
    public static List<byte[]>? Segments(ReadOnlyMemory<byte> packet)
    {
        if (packet.Length <= JpegSegment.MostContentBytes - MainName.Length)
        {
            return [[.. MainName, .. packet.Span]];
        }

        if (Parse(packet) is not { } main || main.DescendantsAndSelf(XName.Get("RDF", Rdf)).FirstOrDefault() is not { } descriptions)
        {
            return null;
        }

        byte[] extension = MoveLargestOut(main, descriptions, out var digest);
        digest.Value = Convert.ToHexString(Md5.Of(extension));
        int most = JpegSegment.MostContentBytes - ExtensionName.Length - DigestLength - 8;
        var parts = extension.Chunk(most).Select<byte[], byte[]>((part, index) =>
            [.. ExtensionName, .. Encoding.ASCII.GetBytes(digest.Value), .. ByteOrder.Big(extension.Length, 4), .. ByteOrder.Big((long)index * most, 4), .. part]);
        return Wrapped(main) is var first && first.Length <= MostMainBytes ? [[.. MainName, .. first], .. parts] : null;
    }

    /// <summary>Removes a phone's notes on the video or gain map that followed the picture, which viewers would otherwise look for.</summary>
    public static ReadOnlyMemory<byte> WithoutAppendedItems(ReadOnlyMemory<byte> packet) =>
        Encoding.Latin1.GetBytes(AppendedItem().Replace(Encoding.Latin1.GetString(packet.Span), ""));

    private static byte[] MoveLargestOut(XElement main, XElement descriptions, out XAttribute digest)
    {
        var moved = new XElement(XName.Get("Description", Rdf), new XAttribute(XName.Get("about", Rdf), ""));
        var prefixes = main.DescendantsAndSelf().Attributes().Where(attribute => attribute.IsNamespaceDeclaration).DistinctBy(attribute => attribute.Name);
        var extension = new XElement(XName.Get("xmpmeta", "adobe:ns:meta/"), prefixes, new XElement(descriptions.Name, moved));
        digest = new(XName.Get("HasExtendedXMP", Note), new string('0', DigestLength));
        descriptions.Elements().Attributes(digest.Name).Remove();
        descriptions.Elements().Elements(digest.Name).Remove();

        XObject[] properties =
        [
            .. descriptions.Elements().Attributes().Where(attribute => !attribute.IsNamespaceDeclaration && attribute.Name.NamespaceName != Rdf),
            .. descriptions.Elements().Elements(),
        ];
        descriptions.Add(new XElement(moved.Name, moved.FirstAttribute, new XAttribute(XNamespace.Xmlns + "xmpNote", Note), digest));

        // Measuring the packet is slow, so it is done again only when the properties that have left it should suffice.
        long excess = Wrapped(main).Length - MostMainBytes;
        foreach (var (property, size) in properties.Select(property => (property, Size: property.ToString()!.Length)).OrderByDescending(entry => entry.Size))
        {
            (property as XAttribute)?.Remove();
            (property as XElement)?.Remove();
            if (property is XAttribute attribute)
            {
                moved.SetAttributeValue(attribute.Name, attribute.Value);
            }
            else
            {
                moved.Add(property);
            }

            if ((excess -= size) <= 0 && (excess = Wrapped(main).Length - MostMainBytes) <= 0)
            {
                break;
            }
        }

        return Encoding.UTF8.GetBytes(extension.ToString(SaveOptions.DisableFormatting));
    }

    private static XElement? Parse(ReadOnlyMemory<byte> packet)
    {
        XmlReader Open() => XmlReader.Create(new MemoryStream(packet.Span.TrimEnd((byte)0).ToArray()), new() { IgnoreWhitespace = true, IgnoreComments = true });
        try
        {
            using (var first = Open())
            {
                while (first.Read())
                {
                    if (first.Depth > MostDepth)
                    {
                        return null;
                    }
                }
            }

            using var reader = Open();
            return XDocument.Load(reader).Root;
        }
        catch (XmlException)
        {
            return null;
        }
    }

    private static byte[] Wrapped(XElement main) =>
        Encoding.UTF8.GetBytes($"<?xpacket begin=\"\uFEFF\" id=\"W5M0MpCehiHzreSzNTczkc9d\"?>{main.ToString(SaveOptions.DisableFormatting)}<?xpacket end=\"w\"?>");

    [GeneratedRegex("""
        \s(G?Camera:(MotionPhoto|MicroVideo)\w*|hdrgm:Version)\s*=\s*("[^"]*"|'[^']*')
        |<(?<name>G?Camera:(MotionPhoto|MicroVideo)\w*|hdrgm:Version|G?Container:Directory)>.*?(</\k<name>>|\z)
        """, RegexOptions.Singleline | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex AppendedItem();
}
