using DbmKernel.Shops;

namespace DbmKernel.Ordering;

/// <summary>
/// Gives searchers turns on one thread. The next is the one that has had least for its share, and a turn that finds a
/// better plan counts for less, as do the next few.
/// </summary>
internal sealed class TimeSharing(Incumbent incumbent, Budget budget)
{
    private const long ShortestTurn = 30_000;
    private const long LongestTurn = 3_000_000;
    private const int RewardForSuccess = 8;
    private const double Fading = 0.7;

    private readonly List<Member> _members = [];

    /// <summary>Adds a searcher, which is made when its first turn comes.</summary>
    /// <param name="share">Its share of the work, relative to the others'.</param>
    /// <param name="make">Makes it.</param>
    /// <param name="setUp">Roughly the steps that this takes, for which it waits.</param>
    public void Add(double share, Func<ISearcher> make, long setUp = 0) =>
        _members.Add(new Member(share, make) { Had = setUp / share });

    public void RunWhile(Func<bool> goesOn, Action afterTurn)
    {
        while (_members.Count > 0 && goesOn())
        {
            budget.Check();
            Member member = _members.MinBy(member => member.Had)!;
            long before = budget.Spent;
            Candidate? best = incumbent.Best;
            incumbent.NoteTurnOf(member.Searcher.Method);
            member.Searcher.RunUntil(before + Math.Clamp(before / 8, ShortestTurn, LongestTurn));
            budget.Spend(1000);
            member.Reward = ReferenceEquals(best, incumbent.Best)
                ? Math.Max(1, member.Reward * Fading)
                : RewardForSuccess;
            member.Had += (budget.Spent - before) / member.Share / member.Reward / member.Searcher.Weight;
            _members.RemoveAll(other => other == member && member.Searcher.IsDone);
            afterTurn();
        }
    }

    private sealed class Member(double share, Func<ISearcher> make)
    {
        public double Share => share;

        public ISearcher Searcher => field ??= make();

        public double Had { get; set; }

        public double Reward { get; set; } = 1;
    }
}
