namespace MfRisFunctional.Conic.InteriorPoint;

/// <summary>
/// A least-weight vertex cover of a bipartite graph, by augmenting paths. The nodes that a failed search reaches can
/// never gain flow, so they are closed for good: the cover is the open left nodes and the closed right ones.
/// </summary>
internal sealed class VertexCover
{
    private const int Closed = int.MaxValue;

    private readonly List<int>?[] links;
    private readonly int[] room;

    /// <summary>For each right node, the flow that it takes from each left node.</summary>
    private readonly Dictionary<int, int>?[] inflows;
    private readonly (int Search, int From)[] leftVisits;
    private readonly (int Search, int From)[] rightVisits;
    private readonly List<int> queue = [];
    private int search;

    /// <summary>Gives up, with a cover that is valid but not least, once the least weight is known to exceed a limit.</summary>
    public VertexCover(int[] leftWeights, int[] rightWeights, List<int>?[] links, int limit)
    {
        (this.links, room) = (links, rightWeights);
        inflows = new Dictionary<int, int>?[room.Length];
        (leftVisits, rightVisits) = (new (int, int)[links.Length], new (int, int)[room.Length]);
        for (int left = 0, total = 0; left < links.Length && total <= limit; left++)
        {
            for (int supply = leftWeights[left]; supply > 0 && leftVisits[left].Search != Closed;)
            {
                int sent = FindPath(left) is int right ? Send(left, right, supply) : Close();
                (supply, total) = (supply - sent, total + sent);
            }
        }
    }

    public bool HasLeft(int node) => leftVisits[node].Search != Closed;

    public bool HasRight(int node) => rightVisits[node].Search == Closed;

    /// <summary>The nearest right node with room, going right along links and left against flow.</summary>
    private int? FindPath(int start)
    {
        queue.Clear();
        queue.Add(start);
        leftVisits[start] = (++search, -1);
        for (int next = 0; next < queue.Count; next++)
        {
            foreach (int right in links[queue[next]] ?? [])
            {
                if (rightVisits[right].Search >= search)
                {
                    continue;
                }

                rightVisits[right] = (search, queue[next]);
                if (room[right] > 0)
                {
                    return right;
                }

                foreach ((int left, int flow) in inflows[right]!)
                {
                    if (flow > 0 && leftVisits[left].Search < search)
                    {
                        leftVisits[left] = (search, right);
                        queue.Add(left);
                    }
                }
            }
        }

        return null;
    }

    private int Send(int start, int end, int supply)
    {
        int amount = Math.Min(supply, room[end]);
        for (int left = rightVisits[end].From; left != start; left = rightVisits[leftVisits[left].From].From)
        {
            amount = Math.Min(amount, inflows[leftVisits[left].From]![left]);
        }

        room[end] -= amount;
        for (int right = end; right >= 0;)
        {
            int left = rightVisits[right].From;
            Dictionary<int, int> inflow = inflows[right] ??= [];
            inflow[left] = inflow.GetValueOrDefault(left) + amount;
            right = leftVisits[left].From;
            if (right >= 0)
            {
                inflows[right]![left] -= amount;
            }
        }

        return amount;
    }

    private int Close()
    {
        foreach (int left in queue)
        {
            leftVisits[left].Search = Closed;
            links[left]?.ForEach(right => rightVisits[right].Search = Closed);
        }

        return 0;
    }
}
