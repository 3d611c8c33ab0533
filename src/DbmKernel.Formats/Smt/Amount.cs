namespace DbmKernel.Formats.Smt;

/// <summary>A numeric term: a linear sum, or a choice between two terms.</summary>
internal abstract class Amount : SmtValue
{
    /// <summary>How many sums it chooses among.</summary>
    public abstract int Cases { get; }

    /// <summary>A constant plus multiples of variables, which are in order of vertex and never 0.</summary>
    internal sealed class Sum((int Vertex, Fraction Factor)[] terms, Fraction constant) : Amount
    {
        public (int Vertex, Fraction Factor)[] Terms => terms;

        public Fraction Constant => constant;

        public override int Cases => 1;

        public static Sum OfVertex(int vertex) => new([(vertex, Fraction.One)], Fraction.Zero);

        public Sum Times(Fraction factor)
        {
            (int, Fraction)[] scaled =
                factor.Sign == 0 ? [] : Array.ConvertAll(terms, term => (term.Vertex, term.Factor * factor));
            return new Sum(scaled, constant * factor);
        }

        public Sum Plus(Sum other)
        {
            List<(int Vertex, Fraction Factor)> merged = [.. terms, .. other.Terms];
            merged.Sort((one, next) => one.Vertex.CompareTo(next.Vertex));
            for (int index = merged.Count - 1; index > 0; index--)
            {
                (int vertex, Fraction factor) = merged[index];
                if (merged[index - 1].Vertex == vertex)
                {
                    merged[index - 1] = (vertex, merged[index - 1].Factor + factor);
                    merged.RemoveAt(index);
                }
            }

            merged.RemoveAll(term => term.Factor.Sign == 0);
            return new Sum([.. merged], constant + other.Constant);
        }

        public override bool Equals(object? obj) =>
            obj is Sum other && constant == other.Constant && terms.AsSpan().SequenceEqual(other.Terms);

        public override int GetHashCode() => terms.Aggregate(constant.GetHashCode(), HashCode.Combine);
    }

    internal sealed class Choice(Formula condition, Amount then, Amount otherwise) : Amount
    {
        public Formula Condition => condition;

        public Amount Then => then;

        public Amount Otherwise => otherwise;

        public override int Cases { get; } = then.Cases + otherwise.Cases;

        /// <summary>The helper variable that equals it, once it has one.</summary>
        public Sum? Helper { get; set; }
    }
}
