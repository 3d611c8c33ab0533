using System.Collections;

namespace DbmKernel.Sequencing;

/// <summary>
/// An id for each pair of a machine's tasks, made when it is asked for: (0, 1), (0, 2), ..., (1, 2), ...
/// </summary>
internal sealed class PairIds(ConstraintId[] tasks) : IReadOnlyList<ConstraintId>
{
    public int Count => checked((int)((long)tasks.Length * (tasks.Length - 1) / 2));

    public ConstraintId this[int index]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfNegative(index);
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, (long)tasks.Length * (tasks.Length - 1) / 2);
            int first = 0;
            while (index >= tasks.Length - 1 - first)
            {
                index -= tasks.Length - 1 - first++;
            }

            return tasks[first] with
            {
                Partner = tasks[first + 1 + index].Row,
            };
        }
    }

    public IEnumerator<ConstraintId> GetEnumerator() =>
        tasks
            .SelectMany((one, place) => tasks.Skip(place + 1).Select(other => one with { Partner = other.Row }))
            .GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
