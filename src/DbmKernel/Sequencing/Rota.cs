using DbmKernel.Sequencing.Shops;

namespace DbmKernel.Sequencing;

/// <summary>
/// Gives searchers turns on one thread. The next is the one that has had least for its share, and a turn that finds a
/// better plan counts for less.
/// </summary>
internal sealed class Rota(Standing standing, Budget budget)
{
    private const long ShortestTurn = 30_000;
    private const long LongestTurn = 3_000_000;
    private const int RewardForSuccess = 8;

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
            Plan? best = standing.Best;
            member.Searcher.RunUntil(before + Math.Clamp(before / 8, ShortestTurn, LongestTurn));
            budget.Spend(1000);
            double reward = ReferenceEquals(best, standing.Best) ? 1 : RewardForSuccess;
            member.Had += (budget.Spent - before) / member.Share / reward;
            afterTurn();
        }
    }

    private sealed class Member(double share, Func<ISearcher> make)
    {
        public double Share => share;

        public ISearcher Searcher => field ??= make();

        public double Had { get; set; }
    }
}
