using System.Runtime.CompilerServices;

namespace MfRisFunctional.Conic.LinearAlgebra;

/// <summary>Work in parts that write to disjoint memory, so that it does not matter which thread runs which.</summary>
internal interface IParallelWork
{
    /// <summary>Runs one part. The worker's number picks its scratch memory.</summary>
    void Run(int part, int worker);
}

/// <summary>
/// A team that shares out parts with no allocation. The caller works too, and never waits for a helper that has not
/// claimed a part. Helpers start at the first large job, spin briefly between jobs, and then sleep.
/// </summary>
internal sealed class Workers(int count) : IDisposable
{
    private const int SpinsBeforeSleep = 4000;

    private readonly List<Thread> helpers = [];
    private readonly object gate = new();
    private IParallelWork? work;
    private int unclaimed;
    private int unfinished;
    private int sleepers;
    private volatile bool disposed;

    public int Count { get; } = count;

    /// <summary>
    /// Whether a job of so many multiplications is worth sharing, and no other job is under way. A smaller one fits one
    /// core's cache, and loses more by moving between cores than it gains.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public bool ShouldShare(long multiplications) => Count > 1 && multiplications >= 10_000_000 && work is null;

    public void Run(IParallelWork job, int parts)
    {
        while (helpers.Count < Count - 1)
        {
            StartHelper(helpers.Count + 1);
        }

        work = job;
        unfinished = parts;
        Interlocked.Exchange(ref unclaimed, parts);
        if (Volatile.Read(ref sleepers) > 0)
        {
            Wake();
        }

        Drain(0);
        for (SpinWait wait = default; Volatile.Read(ref unfinished) > 0;)
        {
            wait.SpinOnce(sleep1Threshold: -1);
        }

        work = null;
    }

    public void Dispose()
    {
        disposed = true;
        Wake();
    }

    private void StartHelper(int worker)
    {
        helpers.Add(new Thread(() => Help(worker)) { IsBackground = true, Name = "Conic solver" });
        helpers[^1].Start();
    }

    private void Wake()
    {
        lock (gate)
        {
            Monitor.PulseAll(gate);
        }
    }

    private void Drain(int worker)
    {
        for (int left; (left = Volatile.Read(ref unclaimed)) > 0;)
        {
            if (Interlocked.CompareExchange(ref unclaimed, left - 1, left) == left)
            {
                work!.Run(left - 1, worker);
                Interlocked.Decrement(ref unfinished);
            }
        }
    }

    private void Help(int worker)
    {
        while (!disposed)
        {
            Drain(worker);
            for (int spin = 0; spin < SpinsBeforeSleep && Volatile.Read(ref unclaimed) == 0 && !disposed; spin++)
            {
                Thread.SpinWait(2);
            }

            lock (gate)
            {
                Interlocked.Increment(ref sleepers);
                if (Volatile.Read(ref unclaimed) == 0 && !disposed)
                {
                    Monitor.Wait(gate);
                }

                Interlocked.Decrement(ref sleepers);
            }
        }
    }
}
