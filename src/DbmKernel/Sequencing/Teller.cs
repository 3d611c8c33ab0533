using DbmKernel.Sequencing.Shops;

namespace DbmKernel.Sequencing;

/// <summary>Passes what is new in a standing on to the caller's listeners.</summary>
internal sealed class Teller(Standing standing, SequencerOptions options)
{
    private Int128? _best;
    private Int128? _bound;

    public void Tell()
    {
        if (standing.Goal.IsAnyOrder || standing.Best?.Score is not Int128 best)
        {
            return;
        }

        Int128? bound = standing.Bound;
        if (best != _best && standing.Goal.Objective is not null)
        {
            options.Progress?.Report((long)best);
        }

        if (best != _best || bound != _bound)
        {
            options.Gap?.Report((best, bound));
        }

        _best = best;
        _bound = bound;
    }
}
