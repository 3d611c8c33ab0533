namespace DbmKernel.Planning;

/// <summary>What one mode of an activity asks of a resource, and the row of that usage.</summary>
internal readonly record struct Demand(Resource Resource, int Mode, int Amount, int Row);
