namespace DbmKernel.Tests;

public sealed class LayerTests
{
    private const string Engine =
        "namespace DbmKernel; public class Engine { public static int Open; internal static int Hidden; }";

    [Fact]
    public void EachFolderUsesOnlyThoseBelowIt()
    {
        string source = Path.Join(Folders.Root, "src");
        IEnumerable<string> paths = Directory
            .GetFiles(source, "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(source, path).Replace('\\', '/'));
        string[] written = [.. paths.Where(path => path.Split('/')[1] is not ("bin" or "obj"))];
        Assert.Contains("DbmKernel/Kernels/FloydWarshall.cs", written);
        Assert.Equal(
            "",
            string.Join(
                '\n',
                Layers.Breaches(written.Select(path => (path, File.ReadAllText(Path.Join(source, path)))))
            )
        );
    }

    [Theory]
    [InlineData("Sequencing", "namespace DbmKernel.Sequencing; class User { int X = Engine.Hidden; }", "")]
    [InlineData("Closure", "namespace DbmKernel.Closure; class User { int X = Engine.Open; }", "")]
    [InlineData(
        "Closure",
        "namespace DbmKernel.Closure; class User { int X = Engine.Hidden; }",
        "DbmKernel/Closure/User.cs uses Hidden, which is internal to DbmKernel/Live"
    )]
    [InlineData(
        "Graph",
        "namespace DbmKernel.Graph; class User { Engine X; }",
        "DbmKernel/Graph/User.cs uses Engine from DbmKernel/Live, which is above it"
    )]
    [InlineData("Graph", "namespace DbmKernel; class User { }", "User belongs in the namespace DbmKernel.Graph")]
    [InlineData("Extras", "namespace DbmKernel.Extras; class User { }", "DbmKernel/Extras has no layer")]
    public void ABreachIsFound(string folder, string text, string expected) =>
        Assert.Equal(
            expected,
            string.Join(
                '\n',
                Layers.Breaches([("DbmKernel/Live/Engine.cs", Engine), ($"DbmKernel/{folder}/User.cs", text)])
            )
        );

    [Fact]
    public void TwoEnginesMayNotUseEachOther()
    {
        (string, string) one = ("DbmKernel/Live/One.cs", "namespace DbmKernel; public class One { Other X; }");
        (string, string) other = ("DbmKernel/Closure/Other.cs", "namespace DbmKernel; public class Other { One X; }");
        Assert.Contains("DbmKernel/Live and DbmKernel/Closure use each other", Layers.Breaches([one, other]));
    }
}
