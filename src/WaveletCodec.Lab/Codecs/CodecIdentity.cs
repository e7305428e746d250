namespace WaveletCodec.Lab.Codecs;

/// <summary>What a reader needs to repeat a codec's results.</summary>
/// <param name="Name">What tables and plots call it.</param>
/// <param name="Version">As the codec reports it.</param>
/// <param name="Encode">The encoder's arguments, with their placeholders.</param>
/// <param name="Decode">The decoder's arguments.</param>
/// <param name="Fingerprint">Changes with anything that could change a result, a new build of the same version too.</param>
/// <param name="IsPeer">Whether it is another codec than this library.</param>
internal sealed record CodecIdentity(string Name, string Version, string[] Encode, string[] Decode, string Fingerprint, bool IsPeer);
