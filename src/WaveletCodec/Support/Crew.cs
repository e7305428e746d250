using System.Diagnostics;

namespace WaveletCodec.Support;

/// <summary>
/// The pool's threads that help one caller, as its workers from 1 on. They come when there is a job and go when there is none.
/// The caller never depends on them: it takes any item that they have not.
/// </summary>
internal sealed class Crew(int workers)
{
    // Waking a thread takes about this long, and the next job seldom does.
    private static readonly long SpinTicks = Stopwatch.Frequency / 10_000;

    private readonly List<Job> jobs = [];
    private readonly bool[] isPresent = new bool[workers];
    private int jobsAdded;

    /// <summary>Waits a moment without giving up the processor, and says whether that was long enough.</summary>
    public static bool SpinUntil(Func<bool> condition)
    {
        for (long end = Stopwatch.GetTimestamp() + SpinTicks; !condition(); Thread.SpinWait(4))
        {
            if (Stopwatch.GetTimestamp() > end)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Offers a job. An urgent one, for which the caller is about to wait, goes before the others.</summary>
    public void Add(Job job, bool isUrgent)
    {
        lock (jobs)
        {
            jobs.RemoveAll(static old => old.Open == 0);
            jobs.Insert(isUrgent ? 0 : jobs.Count, job);
            jobsAdded++;
            for (int worker = 1, wanted = jobs.Sum(static each => each.Open) - (isUrgent ? 1 : 0); worker < workers && worker <= wanted; worker++)
            {
                if (!isPresent[worker])
                {
                    isPresent[worker] = ThreadPool.QueueUserWorkItem(Help, worker, preferLocal: false);
                }
            }
        }
    }

    private void Help(int worker)
    {
        for (bool mayStay = true; ;)
        {
            var (job, seen) = Find(worker, mayStay);
            if (job is null && !mayStay)
            {
                return;
            }

            job?.TryRun(worker);
            mayStay = job is not null || SpinUntil(() => Volatile.Read(ref jobsAdded) != seen);
        }
    }

    // A worker leaves under the lock, so that no job comes unseen between its last look and its leaving.
    private (Job? Job, int JobsAdded) Find(int worker, bool mayStay)
    {
        lock (jobs)
        {
            Job? job = jobs.Find(each => each.Admits(worker));
            isPresent[worker] = job is not null || mayStay;
            return (job, jobsAdded);
        }
    }
}
