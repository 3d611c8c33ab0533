namespace DbmKernel.Tests;

public sealed class WarmUpTests
{
    [Fact]
    public async Task ItMayRunBesideOtherWork()
    {
        Task warming = Task.Run(WarmUp.Run);
        Twin twin = Twin.Random(new Dice(1), 90, 400);
        twin.VerifyMatrix(twin.Distances!, DistanceMatrix.Close(twin.System).Value);
        await warming.ConfigureAwait(true);
    }
}
