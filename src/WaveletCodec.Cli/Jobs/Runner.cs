using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;

namespace WaveletCodec.Cli.Jobs;

/// <summary>Runs a plan and reports on it. In a batch, files run side by side and a bad one does not stop the rest.</summary>
internal sealed class Runner(Invocation invocation, string activity, bool printsJson, Func<Job, Outcome> work)
{
    /// <summary>Returns the exit code.</summary>
    public int Run(Plan plan, int threads) => plan.IsBatch ? RunBatch(plan, threads) : RunOne(plan.Jobs[0] with { Threads = threads });

    private static void Write(Utf8JsonWriter json, Job job, Outcome? outcome, string? error = null)
    {
        json.WriteStartObject();
        json.WriteString("input", RawNames.Printable(job.Input));
        if (outcome is null)
        {
            json.WriteString("error", RawNames.Printable(error ?? ""));
        }
        else
        {
            json.WriteString("output", RawNames.Printable(job.Output));
            outcome.WriteProperties(json);
        }

        json.WriteEndObject();
    }

    private int RunOne(Job job)
    {
        Outcome outcome;
        using (var bar = invocation.StartProgress(activity))
        {
            outcome = Attempt(job with { Progress = bar });
        }

        if (printsJson)
        {
            invocation.PrintJson(json => Write(json, job, outcome));
        }
        else
        {
            invocation.Summarize($"{job.OutputName}: {outcome}");
        }

        return ExitCode.Done;
    }

    private int RunBatch(Plan plan, int threads)
    {
        long start = Stopwatch.GetTimestamp();
        foreach (var failure in plan.Unreadable)
        {
            invocation.Terminal.Complain(failure.Message);
        }

        var results = AttemptAll(plan.Jobs, threads == 0 ? Environment.ProcessorCount : threads);
        var done = results.Select(result => result.Outcome).OfType<Outcome>().ToList();
        int failed = results.Length - done.Count + plan.Unreadable.Count;
        var (read, written) = (done.Sum(outcome => outcome.InputBytes), done.Sum(outcome => outcome.OutputBytes));
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        if (printsJson)
        {
            invocation.PrintJson(json =>
            {
                json.WriteStartObject();
                json.WriteNumber("done", done.Count);
                json.WriteNumber("failed", failed);
                json.WriteNumber("skipped", plan.Skipped);
                json.WriteNumber("inputBytes", read);
                json.WriteNumber("bytes", written);
                json.WriteNumber("seconds", seconds);
                json.WriteStartArray("files");
                foreach (var (job, (outcome, error)) in plan.Jobs.Zip(results))
                {
                    Write(json, job, outcome, error);
                }

                json.WriteEndArray();
                json.WriteEndObject();
            });
        }
        else
        {
            invocation.Summarize($"{done.Count} done, {failed} failed, {plan.Skipped} skipped: {read:N0} bytes became {written:N0} in {seconds:0.00} s");
        }

        return failed == 0 ? ExitCode.Done : ExitCode.Failed;
    }

    private (Outcome? Outcome, string? Error)[] AttemptAll(IReadOnlyList<Job> jobs, int threads)
    {
        var results = new (Outcome?, string?)[jobs.Count];
        var options = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = invocation.Cancellation };
        using var bar = invocation.StartProgress($"{activity} {jobs.Count} files");
        int finished = 0;

        // One at a time to each thread, because files differ widely in size.
        Parallel.ForEach(Partitioner.Create(jobs, EnumerablePartitionerOptions.NoBuffering), options, (job, _, index) =>
        {
            try
            {
                Failure.About(job.OutputName, () => FileSystem.Current.CreateFolder(Path.GetDirectoryName(job.Output) is [_, ..] folder ? folder : "."));
                var outcome = Attempt(job with { Threads = Math.Max(1, threads / jobs.Count) });
                results[index] = (outcome, null);
                if (!printsJson)
                {
                    invocation.Summarize($"{job.OutputName}: {outcome}");
                }
            }
            catch (Failure failure)
            {
                results[index] = (null, failure.Message);
                invocation.Terminal.Complain(failure.Message);
            }
            catch (OperationCanceledException) when (invocation.Cancellation.IsCancellationRequested)
            {
                // The loop throws for all of its threads.
            }

            bar.Report((double)Interlocked.Increment(ref finished) / jobs.Count);
        });
        invocation.Cancellation.ThrowIfCancellationRequested();
        return results;
    }

    private Outcome Attempt(Job job)
    {
        long start = Stopwatch.GetTimestamp();
        InputFile.CheckDistinct(job.Input, job.Output);
        if (job.Output == InputFile.Standard && invocation.Terminal.OutputIsScreen)
        {
            throw new UsageException("Standard output is a terminal; redirect it, or name a file as OUT.");
        }

        return Failure.About(job.InputName, () => work(job)) with { Time = Stopwatch.GetElapsedTime(start) };
    }
}
