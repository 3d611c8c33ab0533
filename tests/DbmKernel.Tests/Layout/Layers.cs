using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DbmKernel.Tests;

/// <summary>The rule of the layout: which folder may use which.</summary>
internal static class Layers
{
    /// <summary>
    /// From the bottom up. Folders in one entry share a layer, and may use each other's public members only.
    /// </summary>
    private static readonly string[] Order =
    [
        "DbmKernel/Support",
        "DbmKernel/Kernels/Lanes",
        "DbmKernel/Kernels",
        "DbmKernel/Model",
        "DbmKernel/Storage",
        "DbmKernel/Systems",
        "DbmKernel/Graph",
        "DbmKernel/Matrices",
        "DbmKernel/Closure DbmKernel/Projection DbmKernel/Octagons DbmKernel/Live DbmKernel/Zones",
        "DbmKernel/Costs DbmKernel/Execution",
        "DbmKernel/Shops",
        "DbmKernel/Search DbmKernel/Local",
        "DbmKernel/Ordering",
        "DbmKernel/Planning",
        "DbmKernel/Sequencing",
        "DbmKernel/Hosting",
        "DbmKernel.Formats/Text",
        "DbmKernel.Formats/Numbers",
        "DbmKernel.Formats/Documents",
        "DbmKernel.Formats/Tables",
        string.Join(
            ' ',
            "Dbm Csv Xlsx Smt Sch Psplib Jss Airland Stnu Heatlab Saved"
                .Split(' ')
                .Select(format => $"DbmKernel.Formats/{format}")
        ),
        "DbmKernel.Formats",
        "DbmKernel.Cli/Terminals",
        "DbmKernel.Cli/Requests",
        "DbmKernel.Cli/Answers",
        "DbmKernel.Cli/Output",
        "DbmKernel.Cli/Pictures",
        "DbmKernel.Cli/Pages",
        "DbmKernel.Cli/Commands",
        "DbmKernel.Cli",
    ];

    /// <summary>Every breach among some files, whose paths start below <c>src</c>.</summary>
    public static List<string> Breaches(IEnumerable<(string Path, string Text)> files)
    {
        const string implicitUsings =
            "global using System; global using System.IO; global using System.Linq; global using "
            + "System.Collections.Generic; global using System.Threading;";
        SyntaxTree[] trees = [.. files.Select(file => CSharpSyntaxTree.ParseText(file.Text, path: file.Path))];
        var compilation = CSharpCompilation.Create(
            "all",
            [CSharpSyntaxTree.ParseText(implicitUsings), .. trees],
            References()
        );
        List<string> breaches = [];
        List<(string From, string To)> uses = [];
        foreach (SyntaxTree tree in trees)
        {
            SemanticModel model = compilation.GetSemanticModel(tree);
            breaches.AddRange(MisplacedTypes(model));
            breaches.AddRange(WrongUses(model, uses));
        }

        HashSet<(string From, string To)> distinct = [.. uses];
        breaches.AddRange(
            distinct
                .Where(use => distinct.Contains((use.To, use.From)))
                .Select(use => $"{use.From} and {use.To} use each other")
        );
        return [.. breaches.Distinct()];
    }

    private static IEnumerable<MetadataReference> References()
    {
        string[] loaded = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator);
        return loaded
            .Where(path => Path.GetFileName(path).StartsWith("System.", StringComparison.Ordinal))
            .Select(path => MetadataReference.CreateFromFile(path));
    }

    private static string FolderOf(SyntaxTree tree) => tree.FilePath[..tree.FilePath.LastIndexOf('/')];

    private static int LayerOf(string folder) => Array.FindIndex(Order, layer => layer.Split(' ').Contains(folder));

    private static bool IsPublic(ISymbol? symbol) =>
        symbol is null || (symbol.DeclaredAccessibility == Accessibility.Public && IsPublic(symbol.ContainingType));

    private static IEnumerable<string> MisplacedTypes(SemanticModel model)
    {
        string folder = FolderOf(model.SyntaxTree);
        if (LayerOf(folder) < 0)
        {
            yield return $"{folder} has no layer";
        }

        foreach (
            BaseTypeDeclarationSyntax declaration in model
                .SyntaxTree.GetRoot()
                .DescendantNodes()
                .OfType<BaseTypeDeclarationSyntax>()
        )
        {
            INamedTypeSymbol type = model.GetDeclaredSymbol(declaration)!;
            string wanted = IsPublic(type) ? folder.Split('/')[0] : folder.Replace('/', '.');
            if (type.ContainingType is null && type.ContainingNamespace.ToDisplayString() != wanted)
            {
                yield return $"{type.Name} belongs in the namespace {wanted}";
            }
        }
    }

    private static IEnumerable<string> WrongUses(SemanticModel model, List<(string From, string To)> uses)
    {
        string folder = FolderOf(model.SyntaxTree);
        IEnumerable<SyntaxNode> mentions = model
            .SyntaxTree.GetRoot()
            .DescendantNodes()
            .Where(node => node is SimpleNameSyntax or BaseObjectCreationExpressionSyntax);
        foreach (ISymbol? symbol in mentions.Select(node => model.GetSymbolInfo(node).Symbol))
        {
            bool isOurs = symbol is not (null or INamespaceSymbol) && symbol.ContainingType?.IsTupleType != true;
            if (!isOurs || symbol!.Locations is not [{ SourceTree: SyntaxTree home }, ..] || FolderOf(home) == folder)
            {
                continue;
            }

            string used = FolderOf(home);
            uses.Add((folder, used));
            if (LayerOf(used) > LayerOf(folder))
            {
                yield return $"{model.SyntaxTree.FilePath} uses {symbol.Name} from {used}, which is above it";
            }
            else if (LayerOf(used) == LayerOf(folder) && !IsPublic(symbol))
            {
                yield return $"{model.SyntaxTree.FilePath} uses {symbol.Name}, which is internal to {used}";
            }
        }
    }
}
