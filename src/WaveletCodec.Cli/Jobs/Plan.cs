namespace WaveletCodec.Cli.Jobs;

/// <summary>The jobs that the paths of a command line ask for.</summary>
internal sealed class Plan
{
    private readonly List<Job> jobs = [];
    private readonly List<Failure> unreadable = [];

    private Plan()
    {
    }

    public IReadOnlyList<Job> Jobs => jobs;

    /// <summary>Folders that could not be listed.</summary>
    public IReadOnlyList<Failure> Unreadable => unreadable;

    /// <summary>Whether outputs are named after many inputs, and their folders are made as needed.</summary>
    public bool IsBatch { get; private init; }

    /// <summary>How many files in the folders are not of the wanted kind.</summary>
    public int Skipped { get; private set; }

    /// <summary>Reads <c>IN</c>, <c>IN OUT</c> or <c>IN... FOLDER</c>.</summary>
    /// <param name="paths">As they were typed.</param>
    /// <param name="extension">The extension of outputs that take their name from an input.</param>
    /// <param name="isWanted">Picks the files of a folder.</param>
    public static Plan For(string[] paths, string extension, Func<string, bool> isWanted)
    {
        switch (paths)
        {
            case [var input] when !FileSystem.Current.IsFolder(input):
                return new() { jobs = { new(input, input == InputFile.Standard ? input : Rename(input, extension), MayReplace: false) } };
            case [var input, var output] when !FileSystem.Current.IsFolder(input) && !IsFolder(output):
                return new() { jobs = { new(input, output, MayReplace: true) } };
            case [.. var inputs, _] when inputs.Contains(InputFile.Standard):
                throw new UsageException("Standard input has no name to give its output; name one file as OUT.");
            case [_, .., var last] when !IsFolder(last) && IsFile(last):
                throw new UsageException($"Many files need a folder to go to, but the last name, {last}, is a file's.");
            default:
                var plan = new Plan { IsBatch = true };
                plan.AddAll(paths is [_] ? paths : paths[..^1], paths[^1], extension, isWanted, mayReplace: paths.Length > 1);
                return plan.jobs.Count + plan.unreadable.Count > 0 ? plan : throw new Failure(paths[0], "It holds no files that this command reads.");
        }
    }

    private static bool IsFolder(string path) => path != InputFile.Standard && (Path.EndsInDirectorySeparator(path) || FileSystem.Current.IsFolder(path));

    private static bool IsFile(string path) =>
        path == InputFile.Standard || FileSystem.Current.Status(path) is not null || Images.HasImageExtension(path) || Images.HasWaveletExtension(path);

    private static string FullPath(string path) => Path.GetFullPath(FileSystem.ForDotNet(path));

    // Only a known extension is replaced, so "scan.001" keeps its number. "a.png.wvl" decodes to "a.png".
    private static string Rename(string path, string extension)
    {
        string stem = Images.HasImageExtension(path) || Images.HasWaveletExtension(path) ? Path.ChangeExtension(path, null) : path;
        return stem.EndsWith(extension, StringComparison.OrdinalIgnoreCase) ? stem : stem + extension;
    }

    private void AddAll(string[] inputs, string folder, string extension, Func<string, bool> isWanted, bool mayReplace)
    {
        var files = inputs
            .SelectMany(input => FileSystem.Current.IsFolder(input) ? Walk(input, folder, isWanted) : [(input, Path.Join(folder, Path.GetFileName(input)))])
            .DistinctBy(file => FullPath(file.Input))
            .ToList();

        // Case is ignored everywhere, because the disk may ignore it on any system. No output may take an input's place either.
        var wishes = files.CountBy(file => Rename(file.Twin, extension), StringComparer.OrdinalIgnoreCase).ToDictionary(StringComparer.OrdinalIgnoreCase);
        var taken = files.Select(file => FullPath(file.Input)).ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (var (input, twin) in files)
        {
            string wish = Rename(twin, extension);
            wish = wishes[wish] > 1 && Images.HasImageExtension(twin) ? twin + extension : wish;
            string output = wish;
            for (int number = 2; !taken.Add(FullPath(output)); number++)
            {
                output = $"{Path.ChangeExtension(wish, null)}-{number}{extension}";
            }

            jobs.Add(new(input, output, mayReplace));
        }
    }

    /// <summary>Each wanted file under a folder, with the path that it would have under the twin folder.</summary>
    private List<(string Input, string Twin)> Walk(string folder, string twinFolder, Func<string, bool> isWanted)
    {
        var found = new List<(string, string)>();
        foreach (string name in List(folder).Order(StringComparer.Ordinal))
        {
            var (path, twin) = (Path.Join(folder, name), Path.Join(twinFolder, name));
            var kind = FileSystem.Current.Status(path)?.Kind;
            if (kind == FileKind.Folder && FileSystem.Current.LinkTarget(path) is null)
            {
                found.AddRange(Walk(path, twin, isWanted));
            }
            else if (kind is FileKind.Regular or null && isWanted(path))
            {
                found.Add((path, twin));
            }
            else
            {
                Skipped++;
            }
        }

        return found;
    }

    private List<string> List(string folder)
    {
        try
        {
            return FileSystem.Current.List(folder);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            unreadable.Add(new Failure(folder, Failure.Describe(exception), exception));
            return [];
        }
    }
}
