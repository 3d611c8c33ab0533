namespace DbmKernel.Tests;

public sealed class GraphMlKeyTests
{
    /// <summary>The network is not controllable if its first two edges are contingent.</summary>
    [Theory]
    [InlineData("<key id='t' attr.name='Type'><default>contingent</default></key>", "", 1)]
    [InlineData("<key id='t' attr.name='Type' for='all'><default>contingent</default></key>", "", 1)]
    [InlineData("<key id='t' attr.name='TYPE' for='edge'/>", "<data key='t'>contingent</data>", 1)]
    [InlineData(
        "<key id='t' attr.name='Type' for='edge'/><key id='n' attr.name='Type' "
            + "for='node'><default>contingent</default></key>",
        "",
        0
    )]
    [InlineData("<key id='t' attr.name='Type'/><key id='Type' attr.name='line'/>", "<data key='Type'>dashed</data>", 0)]
    [InlineData("<key id='t' attr.name='Type'/><key id='l' attr.name='Label'><default>p</default></key>", "", 2)]
    public void AKeyIsKnownByItsNameAndHoldsForItsDomain(string keys, string data, int code)
    {
        string text =
            $"<graphml><key id='Value' attr.name='weight'/>{keys}<graph edgedefault='directed'><node "
            + "id='Z'/><node id='A'/>"
            + $"<edge source='Z' target='A' directed='1'><data key='Value'>10</data>{data}</edge>"
            + $"<edge source='A' target='Z'><data key='Value'>-2</data>{data}</edge>"
            + "<edge source='Z' target='A'><data key='Value'>5</data><data key='t'>requirement</data></edge>"
            + "</graph></graphml>";
        Assert.Equal(code, Dbm.On(text, "control - --format stnu").Code);
    }
}
