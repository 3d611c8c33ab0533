using DbmKernel.Formats.Numbers;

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
            var scaled = new (int, Fraction)[factor.Sign == 0 ? 0 : terms.Length];
            for (int index = 0; index < scaled.Length; index++)
            {
                scaled[index] = (terms[index].Vertex, terms[index].Factor * factor);
            }

            return new Sum(scaled, constant * factor);
        }

        public Sum Plus(Sum other) => Merge(other, isNegated: false);

        public Sum Minus(Sum other) => Merge(other, isNegated: true);

        public override bool Equals(object? obj) =>
            obj is Sum other && constant == other.Constant && terms.AsSpan().SequenceEqual(other.Terms);

        public override int GetHashCode() => terms.Aggregate(constant.GetHashCode(), HashCode.Combine);

        private Sum Merge(Sum other, bool isNegated)
        {
            Fraction total = constant + (isNegated ? -other.Constant : other.Constant);
            if (other.Terms.Length == 0)
            {
                return new Sum(terms, total);
            }

            var merged = new (int, Fraction)[terms.Length + other.Terms.Length];
            int count = 0;
            int own = 0;
            foreach ((int vertex, Fraction written) in other.Terms)
            {
                while (own < terms.Length && terms[own].Vertex < vertex)
                {
                    merged[count++] = terms[own++];
                }

                Fraction factor = isNegated ? -written : written;
                if (own < terms.Length && terms[own].Vertex == vertex)
                {
                    factor += terms[own++].Factor;
                }

                if (factor.Sign != 0)
                {
                    merged[count++] = (vertex, factor);
                }
            }

            terms.AsSpan(own).CopyTo(merged.AsSpan(count));
            Array.Resize(ref merged, count + terms.Length - own);
            return new Sum(merged, total);
        }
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
